"""Whether the whole picture swings to and fro, as it does when the camera's mount is shaken."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

import av
import cv2
import numpy as np
from numpy.typing import NDArray
from scipy.signal import detrend

from shindocam.motion import Floats
from shindocam.streams.cutting import Stretch
from shindocam.streams.decoding import DECODER_OPTIONS

# Enough to see a tenth of a pixel of it, and cheap whatever the camera's resolution.
WIDTH_PX = 480
# A few corners from each cell of a grid, so that a caption or a crowd cannot hold the majority.
GRID = 5
CORNERS_PER_CELL = 3
MIN_CORNERS = 15
# Root mean square at `WIDTH_PX`. Compression alone moves a still picture by a third of this.
MIN_SWAY_PX = 0.1
# This many frames settle that a picture is still, and so end most looks early.
GLANCE_FRAMES = 5
# Two whole swings. A pan, a zoom or a passing lorry turns back once at most.
MIN_REVERSALS = 4
# Of the corners' travel, the share that one shift and roll may leave over. A wide lens leaves half.
MAX_MISFIT = 0.75

Grey = NDArray[np.uint8]


def pictures(stretch: Stretch, start_s: float) -> Iterator[av.VideoFrame]:
    """Decode lazily from the stretch's keyframe, and give the frames from `start_s` on."""
    decoder = cast(av.VideoCodecContext, av.CodecContext.create(stretch.encoding.codec, "r"))
    decoder.options = dict(DECODER_OPTIONS)
    for index, (time_s, stored) in enumerate(stretch.frames):
        packet = av.Packet((b"" if index else stretch.encoding.parameter_sets) + stored.read())
        packet.pts = round((time_s - start_s) * 1000)
        with suppress(av.FFmpegError):  # One damaged frame spoils little.
            yield from (frame for frame in decoder.decode(packet) if (frame.pts or 0) >= 0)


def sways(frames: Iterable[av.VideoFrame]) -> bool:
    greys = map(small_grey, frames)
    first = next(greys, None)
    if first is None or len(corners := spread_corners(first)) < MIN_CORNERS:
        return False
    poses = (_pose_px(first, grey, corners) for grey in greys if grey.shape == first.shape)
    poses_px = [np.zeros(3), *islice(poses, GLANCE_FRAMES - 1)]
    if _spread_px(np.array(poses_px)) < MIN_SWAY_PX:
        return False
    swings_px = detrend(np.array([*poses_px, *poses]), axis=0)
    main_px = swings_px[:, np.argmax(swings_px.std(axis=0))]
    sides = np.sign(main_px[np.abs(main_px) > max(MIN_SWAY_PX, main_px.std() / 4)])
    return bool(np.count_nonzero(np.diff(sides)) >= MIN_REVERSALS)


def spread_corners(grey: Grey) -> NDArray[np.float32]:
    height, width = (side // GRID for side in grey.shape)
    found: list[NDArray[np.float32]] = [np.empty((0, 2), np.float32)]
    for top in range(0, GRID * height, max(height, 1)):
        for left in range(0, GRID * width, max(width, 1)):
            cell = grey[top : top + height, left : left + width]
            # In a blank cell the best corner is noise.
            if cell.size and cell.std() > 3:
                corners = cv2.goodFeaturesToTrack(cell, CORNERS_PER_CELL, 0.1, width / 4)
                if corners is not None:
                    found.append(np.asarray(corners[:, 0] + (left, top), np.float32))
    return np.concatenate(found)


def small_grey(frame: av.VideoFrame) -> Grey:
    width = min(frame.width, WIDTH_PX)
    height = max(frame.height * width // frame.width, 1)
    small = frame.reformat(width, height, "gray", interpolation="AREA", threads=1)
    return np.ascontiguousarray(small.to_ndarray(), dtype=np.uint8)


def _pose_px(first: Grey, grey: Grey, corners: NDArray[np.float32]) -> Floats:
    """The shift of the picture's centre, and its roll as the shift of a typical corner."""
    moved, _, _ = cv2.calcOpticalFlowPyrLK(first, grey, corners, corners.copy(), winSize=(15, 15))
    centre = np.array(first.shape[::-1], np.float32) / 2
    similarity, _ = cv2.estimateAffinePartial2D(corners - centre, moved - centre, method=cv2.LMEDS)
    if similarity is None:
        return np.zeros(3)
    expected = (corners - centre) @ similarity[:, :2].T + similarity[:, 2] + centre
    misfit_px, travel_px = (np.median(np.hypot(*(moved - at).T)) for at in (expected, corners))
    if misfit_px > MAX_MISFIT * travel_px:
        return np.zeros(3)  # The corners do not move as one: the light changed, or a lorry passed.
    return np.array([*similarity[:, 2], similarity[1, 0] * centre[0] * 2 / 3], dtype=np.float64)


def _spread_px(poses_px: Floats) -> float:
    return float(np.sqrt(poses_px.var(axis=0).sum()))
