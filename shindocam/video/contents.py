"""What a file holds, from its packets alone: headers lie, and decoding is slow."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
from av.container import InputContainer
from av.video import VideoStream
from numpy.typing import NDArray

from shindocam.errors import InputError
from shindocam.motion import Floats
from shindocam.video.container import not_video, open_video, packets
from shindocam.video.stamps import plausible_hz, repair

# Recorders export by the hour. The count is that of the same time at 60 frames a second.
MAX_DURATION_S = 4 * 3600
MAX_FRAMES = 60 * MAX_DURATION_S
# Bare streams have no stamps. FFmpeg makes some up, at 25 frames a second.
UNSTAMPED_FORMATS = frozenset({"h264", "hevc", "obu", "mjpeg", "mpjpeg", "jpeg_pipe"})
PACKETS_PER_REPORT = 2000


@dataclass(frozen=True, eq=False)
class Contents:
    """One entry for each video packet, in the file's order."""

    times_s: Floats
    sizes: NDArray[np.int64]
    keyframes: NDArray[np.bool_]


def read_contents(path: Path, fps: float | None, alive: Callable[[], None]) -> Contents:
    stamps_s, sizes, keyframes = array("d"), array("q"), array("b")
    with open_video(path) as (container, stream):
        tick_s = seconds_per_tick(container, stream)
        for packet in packets(container, stream):
            stamp = packet.pts if packet.dts is None else packet.dts
            stamps_s.append(np.nan if stamp is None else stamp * tick_s)
            sizes.append(packet.size)
            keyframes.append(packet.is_keyframe)
            if len(sizes) % PACKETS_PER_REPORT == 0:
                alive()
                if len(sizes) > MAX_FRAMES:
                    raise _too_long()
        rate_hz = stated_hz(container, stream)
    # One picture is a photograph.
    if len(sizes) < 2:
        raise not_video()
    times_s = repair(np.array(stamps_s), fps or rate_hz).times_s
    if times_s[-1] > MAX_DURATION_S:
        raise _too_long()
    return Contents(times_s, np.array(sizes), np.array(keyframes, dtype=bool))


def seconds_per_tick(container: InputContainer, stream: VideoStream) -> float:
    """NaN for a stream whose stamps mean nothing."""
    if container.format.name in UNSTAMPED_FORMATS or not stream.time_base:
        return np.nan
    return float(stream.time_base)


def stated_hz(container: InputContainer, stream: VideoStream) -> float | None:
    """The rate in the bitstream, else in the container, if either makes sense."""
    rates: list[Fraction | None] = [stream.codec_context.framerate]
    if container.format.name not in UNSTAMPED_FORMATS:
        rates.append(stream.average_rate)
    return plausible_hz(float(rate) for rate in rates if rate)


def _too_long() -> InputError:
    return InputError(
        "clip_too_long",
        f"The clip is over the limit of {MAX_DURATION_S // 3600} hours or {MAX_FRAMES:,} frames; "
        "export the minutes around the earthquake.",
    )
