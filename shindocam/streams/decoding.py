"""What holds wherever a camera's pictures are decoded, which opening a stream does too."""

from shindocam.errors import InputError
from shindocam.video.container import MAX_PIXELS

# A header of a few bytes can ask for gigabytes, in a process that serves other cameras too.
DECODER_OPTIONS = {"max_pixels": str(MAX_PIXELS), "threads": "1"}


def undecodable() -> InputError:
    return InputError(
        "stream_undecodable",
        "The camera's pictures cannot be read; turn off its stream encryption and smart codec.",
    )
