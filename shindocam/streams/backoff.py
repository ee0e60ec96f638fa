"""How long to wait before trying a camera again."""

import random

from shindocam.errors import InputError

FIRST_WAIT_S = 0.25
# Short, because a camera that comes back after a power cut is wanted for the aftershocks.
LONGEST_WAIT_S = 15.0
# Cameras lock an account after a handful of wrong passwords in quick succession.
WRONG_PASSWORD_WAIT_S = 600.0


class Backoff:
    def __init__(self) -> None:
        self._wait_s = FIRST_WAIT_S

    def reset(self) -> None:
        self._wait_s = FIRST_WAIT_S

    def after(self, error: InputError) -> float:
        """The wait doubles, and is scattered so that a recorder's cameras do not call at once."""
        if error.code == "stream_unauthorized":
            return WRONG_PASSWORD_WAIT_S
        wait_s, self._wait_s = self._wait_s, min(2 * self._wait_s, LONGEST_WAIT_S)
        return wait_s * random.uniform(0.5, 1)
