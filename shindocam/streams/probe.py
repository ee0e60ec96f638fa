"""The connection test: a few seconds of a stream, and what a camera like this can measure."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import av
import cv2
import numpy as np

from shindocam.measurement import Flag
from shindocam.streams.address import Address
from shindocam.streams.decoding import undecodable
from shindocam.streams.findings import Findings
from shindocam.streams.pull import pull_live
from shindocam.streams.rtsp.relay import Guard
from shindocam.streams.sway import MIN_CORNERS, small_grey, spread_corners
from shindocam.video.container import open_video

# Long enough to tell a camera's true rate from the one that it claims.
PROBE_S = 6.0
# Someone is waiting for the answer.
KEYFRAME_WAIT_S = 20.0
STILL_WIDTH_PX = 1280
# Below this the analysis refuses a clip.
MIN_FRAME_HZ = 4.0
# Mounts ring at 5 to 10 Hz, and a camera sees no more than half its frame rate.
GOOD_FRAME_HZ = 19.5
# Below this a sub-stream's compression erases the motion of moderate shaking.
GOOD_WIDTH_PX = 640


@dataclass(frozen=True)
class Probe:
    findings: Findings
    still_jpeg: bytes


def probe(address: Address, path: Path, guard: Guard | None = None) -> Probe:
    """The footage is left at `path`, for the caller to delete."""
    recording = pull_live(address, PROBE_S, path, guard, keyframe_wait_s=KEYFRAME_WAIT_S)
    with open_video(path) as (clip, video):
        keyframes = [packet.is_keyframe for packet in clip.demux(video) if packet.size]
    with open_video(path) as (clip, video):
        still = _first_picture(clip)
        codec, has_sound = video.codec_context.name, bool(clip.streams.audio)
    frame_hz = (len(keyframes) - 1) / recording.duration_s if recording.duration_s else 0.0
    findings = Findings(
        codec=codec,
        width_px=still.width,
        height_px=still.height,
        frame_hz=frame_hz,
        has_sound=has_sound,
        advice=(*_advise(still, frame_hz, sum(keyframes)), *recording.flags),
    )
    width = min(still.width, STILL_WIDTH_PX)
    small = still.reformat(width, max(still.height * width // still.width, 1), "bgr24")
    return Probe(findings, cv2.imencode(".jpg", np.asarray(small.to_ndarray()))[1].tobytes())


def _first_picture(clip: av.container.InputContainer) -> av.VideoFrame:
    try:
        return next(clip.decode(video=0))
    except (av.FFmpegError, StopIteration):
        raise undecodable() from None


def _advise(still: av.VideoFrame, frame_hz: float, keyframes: int) -> Iterator[Flag]:
    if frame_hz < MIN_FRAME_HZ:
        yield Flag(
            code="stream_too_slow",
            message="Under 4 pictures a second cannot measure shaking; set 20 or more.",
        )
    elif frame_hz < GOOD_FRAME_HZ:
        yield Flag(
            code="stream_rate_low",
            message="This rate measures slow shaking but misses the fastest; set 20 or more.",
        )
    else:
        yield Flag(
            code="stream_rate_good",
            message="The rate is enough for intensity and peak acceleration.",
        )
    if still.width < GOOD_WIDTH_PX:
        yield Flag(
            code="stream_picture_small",
            message="A picture this small shows only strong shaking; use the camera's main stream.",
        )
    if len(spread_corners(small_grey(still))) < 2 * MIN_CORNERS:
        yield Flag(
            code="stream_picture_plain",
            message="The picture has little detail to follow; aim at shelves or walls, with light.",
        )
    if keyframes == 1:
        yield Flag(
            code="stream_keyframes_rare",
            message="Keyframes are far apart, so a break loses more; set one every 2 seconds.",
        )
