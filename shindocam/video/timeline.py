"""When each frame was really taken."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shindocam.measurement import Flag
from shindocam.motion import Floats


@dataclass(frozen=True, eq=False)
class Timeline:
    """The frames that are exposures of their own, and their times."""

    kept: NDArray[np.intp]
    """Their `Frame.index`. Repeats of an earlier picture are left out."""
    times_s: Floats
    """One for each kept frame, rising, from the start of the clip. Dropped frames leave gaps."""
    frame_hz: float
    """The rate at which the camera took pictures."""
    flags: tuple[Flag, ...] = ()

    @classmethod
    def steady(cls, frames: int, frame_hz: float) -> "Timeline":
        return cls(np.arange(frames), np.arange(frames, dtype=np.float64) / frame_hz, frame_hz)

    @property
    def slots(self) -> NDArray[np.intp]:
        """Each kept frame's place on the even grid times_s[0] + n / frame_hz."""
        return np.rint((self.times_s - self.times_s[0]) * self.frame_hz).astype(np.intp)
