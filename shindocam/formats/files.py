"""Reading a file that a user names on the command line."""

from pathlib import Path

from shindocam.errors import InputError

MEGABYTE = 1_000_000
# NIED's bundle of every K-NET and KiK-net record of a great earthquake is a few hundred megabytes.
MAX_FILE_BYTES = 1000 * MEGABYTE


def read_file(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    data = bytearray()
    try:
        # In pieces, since a pipe states no size.
        with path.open("rb") as file:
            while len(data) <= max_bytes and (piece := file.read(MEGABYTE)):
                data += piece
    except OSError as error:
        raise InputError("unreadable_file", f"{path} cannot be read: {error.strerror}.") from None
    check_size(len(data), max_bytes, str(path))
    return bytes(data)


def check_size(size_bytes: int, max_bytes: int, source: str) -> None:
    if size_bytes > max_bytes:
        raise InputError(
            "file_too_large", f"{source} is larger than {max_bytes / MEGABYTE:g} MB; split it."
        )
