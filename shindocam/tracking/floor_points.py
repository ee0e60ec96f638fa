"""Corners on and near the floor, and how they move against it.

The floor's own motion in the picture is taken from the same corners, frame by frame. That removes
the camera's turning, its travel and its rolling shutter together, with no model of the mount.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from shindocam.motion import Floats
from shindocam.tracking.floor_motion import floor_motion_px
from shindocam.video.frame import Frame, Image

MOST_CORNERS = 600
# Corners stand this many to the picture's width at most, so that a carton holds a few dozen.
CORNERS_ACROSS = 130
WINDOW_PX = 11
# Wider pictures are halved: a carton is then still many windows across.
WIDEST_PX = 1400
# Mean grey levels by which a window may change before it is something else.
MOST_CHANGE = 14.0
# Evening out the light below this grey level would only raise the noise.
DARK_LEVEL = 12
# Steps from frame to frame add up their errors, so corners are measured against an anchor frame,
# which is renewed before perspective changes a sliding object's look.
ANCHOR_FRAMES = 10
# A corner that the previous frame and the anchor put further apart than this is on an outline.
MOST_DOUBT_PX = 0.7
# Three for each term of the floor's motion.
LEAST_CORNERS = 24
# A corner that has strayed this far from where it was found is probably not on the floor.
STRAYED_PX = 0.7
# A corner that has kept still while the floor moved this far is part of a caption.
CAPTION_PX = 2.0

Slots = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class PointTrack:
    first: int
    """The index of the frame in which it was found."""
    points_px: Floats
    """In that frame and the next ones, as if the floor had stood still in the picture."""


class FloorPoints:
    def __init__(self, floor: Image) -> None:
        """`floor` is a mask of where the floor may be."""
        self._halvings = max(int(np.ceil(np.log2(floor.shape[1] / WIDEST_PX))), 0)
        self._floor = self._shrunk(floor) // 255
        self._spacing_px = max(round(self._floor.shape[1] / CORNERS_ACROSS), 3)
        self._previous = self._anchor = np.zeros_like(self._floor)
        # Each corner has a slot in these, which is NaN while it is free.
        self._now_px, self._anchored_px, self._steady_px, self._steady_anchored_px = np.full(
            (4, MOST_CORNERS, 2), np.nan
        )
        self._home_px, self._speed_px, self._squared_travel = np.zeros((3, MOST_CORNERS, 2))
        self._births: list[list[tuple[int, Floats]]] = [[] for _ in range(MOST_CORNERS)]
        self._rows_px: list[NDArray[np.float32]] = []
        self._floor_steps_px: list[float] = []

    @property
    def scale(self) -> int:
        """How many of the picture's pixels make one of those tracked."""
        return int(2**self._halvings)

    def watch(self, frame: Frame) -> None:
        # The blur takes the bias out of interpolating between pixels.
        luma = np.asarray(cv2.GaussianBlur(self._shrunk(frame.luma), (0, 0), 0.8), np.uint8)
        even = _evenly_lit(luma)
        self._floor_steps_px.append(self._follow(luma, even))
        self._rows_px.append(self._steady_px.astype(np.float32))
        if np.isnan(self._floor_steps_px[-1]) or frame.index % ANCHOR_FRAMES == 0:
            self._refill(luma)
            self._anchor = even
            self._anchored_px, self._steady_anchored_px = (
                self._now_px.copy(),
                self._steady_px.copy(),
            )
        self._previous = luma

    def floor_steps_px(self) -> Floats:
        """How far the floor moved in the picture before each frame; NaN if it was not seen."""
        return np.asarray(np.array(self._floor_steps_px) * self.scale)

    def tracks(self) -> list[PointTrack]:
        rows_px = np.array([*self._rows_px, np.full((MOST_CORNERS, 2), np.nan, np.float32)])
        tracks = []
        for slot, births in enumerate(self._births):
            for first, start_px in births:
                later_px = rows_px[first + 1 :, slot]
                path_px = np.vstack([start_px, later_px[: np.isnan(later_px[:, 0]).argmax()]])
                tracks.append(PointTrack(first, path_px * self.scale))
        return tracks

    def _shrunk(self, image: Image) -> Image:
        for _ in range(self._halvings):
            image = np.asarray(cv2.pyrDown(image), np.uint8)
        return image

    def _follow(self, luma: Image, even: Image) -> float:
        slots = np.flatnonzero(np.isfinite(self._now_px[:, 0]))
        after_px = self._locate(luma, even, slots)
        held = np.isfinite(after_px[:, 0])
        self._now_px[slots[~held]] = self._steady_px[slots[~held]] = np.nan
        slots, after_px = slots[held], after_px[held]
        if len(slots) < LEAST_CORNERS:
            self._now_px[:] = self._steady_px[:] = np.nan
            return np.nan
        moves_px = after_px - self._anchored_px[slots]
        strayed = np.hypot(*(self._steady_px - self._home_px)[slots].T) / STRAYED_PX
        floor_px = floor_motion_px(after_px, moves_px, trust=(1 + strayed**2) ** -2)
        steady_px = self._steady_anchored_px[slots] + moves_px - floor_px
        self._speed_px[slots] = steady_px - self._steady_px[slots]
        steps_px = after_px - self._now_px[slots]
        floor_steps_px = np.hypot(*(steps_px - self._speed_px[slots]).T)
        self._now_px[slots], self._steady_px[slots] = after_px, steady_px
        self._drop_captions(slots, np.hypot(*steps_px.T), floor_steps_px)
        return float(np.median(floor_steps_px))

    def _locate(self, luma: Image, even: Image, slots: Slots) -> Floats:
        """Where the corners are now; NaN for those that are lost."""
        gain = cv2.mean(luma, self._floor)[0] / max(cv2.mean(self._previous, self._floor)[0], 1)
        previous = np.asarray(cv2.convertScaleAbs(self._previous, alpha=gain), np.uint8)

        def seek(chosen: Slots, guess_px: Floats, levels: int) -> Floats:
            rough_px = _flow(previous, luma, self._now_px[chosen], guess_px, levels)
            fine_px = _flow(self._anchor, even, self._anchored_px[chosen], rough_px, 0)
            sure = np.hypot(*(fine_px - rough_px).T) < MOST_DOUBT_PX
            return np.where(sure[:, None], fine_px, np.nan)

        after_px = seek(slots, self._now_px[slots], 3)
        # In the coarse levels the floor outweighs a small, fast object; its own speed finds it.
        fast = np.hypot(*self._speed_px[slots].T) > 2
        if fast.any() and np.isfinite(after_px).any():
            shake_px = np.nanmedian(after_px - self._now_px[slots], axis=0)
            guess_px = (self._now_px + self._speed_px + shake_px)[slots[fast]]
            again_px = seek(slots[fast], guess_px, 1)
            after_px[fast] = np.where(np.isnan(again_px), after_px[fast], again_px)
        return after_px

    def _drop_captions(self, slots: Slots, own_px: Floats, floor_px: Floats) -> None:
        # A codec freezes much of a picture that moves by less than a fifth of a pixel.
        self._squared_travel[slots] += np.column_stack([own_px, floor_px * (floor_px > 0.2)]) ** 2
        own, floor = self._squared_travel[slots].T
        for slot in slots[(floor > CAPTION_PX**2) & (own < 0.2 * floor)]:
            self._births[slot].pop()
            self._block(self._floor, self._now_px[slot])
            self._now_px[slot] = self._steady_px[slot] = np.nan

    def _refill(self, luma: Image) -> None:
        unused = np.isnan(self._now_px[:, 0])
        if not unused.any():
            return
        free = self._floor.copy()
        for point_px in self._now_px[~unused]:
            self._block(free, point_px)
        corners = cv2.goodFeaturesToTrack(
            luma, int(unused.sum()), 0.02, self._spacing_px, mask=free, blockSize=5
        )
        found_px = np.empty((0, 2)) if corners is None else corners.reshape(-1, 2).astype(float)
        slots = np.flatnonzero(unused)[: len(found_px)]
        self._now_px[slots] = self._steady_px[slots] = self._home_px[slots] = found_px
        self._speed_px[slots] = self._squared_travel[slots] = 0
        for slot, point_px in zip(slots, found_px, strict=True):
            self._births[slot].append((len(self._rows_px) - 1, point_px))

    def _block(self, mask: Image, point_px: Floats) -> None:
        cv2.circle(mask, (round(point_px[0]), round(point_px[1])), self._spacing_px, (0,), -1)


def _evenly_lit(luma: Image) -> Image:
    """Flickering lights sweep bands down the picture, which Lucas-Kanade would read as motion."""
    light = cv2.add(cv2.blur(luma, (WINDOW_PX + 4,) * 2), np.full_like(luma, DARK_LEVEL))
    return np.asarray(cv2.divide(luma, light, scale=128), np.uint8)


def _flow(before: Image, after: Image, points_px: Floats, guess_px: Floats, levels: int) -> Floats:
    if not len(points_px):
        return points_px
    after_px, found, change = cv2.calcOpticalFlowPyrLK(
        before,
        after,
        points_px.astype(np.float32),
        np.nan_to_num(guess_px).astype(np.float32),
        winSize=(WINDOW_PX, WINDOW_PX),
        maxLevel=levels,
        flags=cv2.OPTFLOW_USE_INITIAL_FLOW,
    )
    inside = ((after_px > 2) & (after_px < np.array(after.shape[::-1]) - 3)).all(axis=1)
    held = found.ravel().astype(bool) & (change.ravel() < MOST_CHANGE) & inside
    return np.where(held[:, None], after_px, np.nan).astype(np.float64)
