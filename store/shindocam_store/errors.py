"""Why the store refuses a request that is well formed."""

from shindocam.errors import InputError


class NotFoundError(InputError):
    """The row does not exist, or is not the caller's to see: the two look alike."""

    def __init__(self, what: str) -> None:
        super().__init__("not_found", f"There is no such {what}: check the address.")


class ConflictError(InputError):
    """The request does not fit the present state."""


class NoRoomError(InputError):
    def __init__(self) -> None:
        super().__init__(
            "storage_full", "The service's disk is full: keep your file and send it again later."
        )
