"""A reference frame, and the search for its patches in later frames.

Everything is measured against the one reference, so errors do not add up from frame to frame, and
a patch that someone walks across is lost for a while instead of being carried away.
"""

import cv2
import numpy as np

from shindocam.motion import Floats
from shindocam.tracking.patches import MARGIN_PX, SIDE_BINS, Patches, Sighting
from shindocam.tracking.thrown import whole_picture_shifts_px
from shindocam.video.frame import Image

# One patch from each cell of a grid: a caption's many sharp corners then get few votes.
# Larger patches are each more exact and cost more, so there are fewer of them.
GRID_CELLS = {1: 80, 2: 80, 4: 54}
# In grey levels per thumbnail pixel, along the weaker direction. Below it there is only noise.
LEAST_GRADIENT = 0.7
# When this share of the usual patches is not where it was, the picture has jumped.
JUMPED_SHARE = 0.15
# When no more than this share is found even so, it was thrown beyond the search's reach.
THROWN_SHARE = 0.6
SEARCH_WINDOW = (9, 9)
SEARCH_LEVELS = 2


def bin_px_for(shape: tuple[int, ...]) -> int:
    """Patches cover a like share of the view at any resolution."""
    return 1 if min(shape) < 200 else 2 if max(shape) < 1200 else 4


def _thumbnail_scale(shape: tuple[int, ...]) -> int:
    return 2 if max(shape) < 500 else 4 if max(shape) < 1200 else 8


def textured_points_px(luma: Image, usable: Image) -> Floats:
    """The best corner (Shi and Tomasi's measure) in each cell of the grid that has one."""
    scale, bin_px = _thumbnail_scale(luma.shape), bin_px_for(luma.shape)
    small = _shrink(luma, scale)
    # OpenCV scales an 8-bit picture's gradients by 1 / 127.5.
    gradient = 127.5 * np.sqrt(np.maximum(cv2.cornerMinEigenVal(small, 5), 0))
    reach = (SIDE_BINS // 2 * bin_px + MARGIN_PX) // scale + 1
    clear = cv2.erode(
        (_shrink(usable, scale) == 255).astype(np.uint8),
        np.ones((2 * reach + 1, 2 * reach + 1), np.uint8),
        borderValue=(0,),
    )
    gradient *= clear
    side = max(round(np.sqrt(np.count_nonzero(clear) / GRID_CELLS[bin_px])), reach)
    points = []
    for top in range(reach, small.shape[0] - reach, side):
        for left in range(reach, small.shape[1] - reach, side):
            _, best, _, (x, y) = cv2.minMaxLoc(gradient[top : top + side, left : left + side])
            if best > LEAST_GRADIENT:
                x, y = left + x, top + y
                points.append((x, y))
                gradient[y - reach + 1 : y + reach, x - reach + 1 : x + reach] = 0
    return np.asarray((np.reshape(points, (-1, 2)) + 0.5) * scale - 0.5)


class Reference:
    """Follows patches of one frame. Each is searched for alone, so none can mislead the others."""

    def __init__(self, luma: Image, centres_px: Floats, bin_px: int) -> None:
        self.patches = Patches(luma, centres_px, bin_px)
        self._scale = _thumbnail_scale(luma.shape)
        small = _shrink(luma, self._scale)
        self._brightness = cv2.mean(small)[0]
        self._thumbnail = self._without_lighting(small)
        self._starts = ((self.patches.points_px + 0.5) / self._scale - 0.5).astype(np.float32)
        self._guesses_px = np.zeros((len(self.patches), 2))
        self._usual = float(len(self.patches))
        self._jumping = False
        self.aim_px = np.zeros(2)
        """The picture's shift, averaged over the last few frames."""

    def follow(self, luma: Image) -> Sighting:
        sighting = None if self._jumping else self.patches.locate(luma, self._guesses_px)
        if sighting is None or sighting.found.sum() < (1 - JUMPED_SHARE) * self._usual:
            sighting = self._search(luma)
        found_px = sighting.shifts_px[sighting.found]
        self._usual = max(len(found_px), 0.97 * self._usual, len(self.patches) / 3)
        if len(found_px):
            middle_px = np.sort(found_px, axis=0)[len(found_px) // 2]
            guesses_px = np.where(sighting.found[:, None], sighting.shifts_px, middle_px)
            moved = np.abs(guesses_px - self._guesses_px).max(axis=1) > 1.5 * self.patches.bin_px
            self._jumping = bool(np.count_nonzero(moved) > 2 * JUMPED_SHARE * len(moved))
            self._guesses_px = guesses_px
            self.aim_px += 0.2 * (middle_px - self.aim_px)
        return sighting

    def _search(self, luma: Image) -> Sighting:
        thumbnail = self._without_lighting(_shrink(luma, self._scale))
        sighting = self.patches.locate(luma, self._descend(thumbnail, self.aim_px, SEARCH_LEVELS))
        if sighting.found.sum() > THROWN_SHARE * self._usual:
            return sighting
        thrown_px = whole_picture_shifts_px(self._thumbnail, thumbnail, self._starts) * self._scale
        retried = self.patches.locate(luma, self._descend(thumbnail, thrown_px, 0))
        return max(sighting, retried, key=lambda each: each.found.sum())

    def _descend(self, thumbnail: Image, guesses_px: Floats, levels: int) -> Floats:
        """Rough shifts, by pyramidal Lucas-Kanade."""
        ends, _, _ = cv2.calcOpticalFlowPyrLK(
            self._thumbnail,
            thumbnail,
            self._starts,
            self._starts + (guesses_px / self._scale).astype(np.float32),
            winSize=SEARCH_WINDOW,
            maxLevel=levels,
            criteria=(cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 6, 0.1),
            flags=cv2.OPTFLOW_USE_INITIAL_FLOW | cv2.OPTFLOW_LK_GET_MIN_EIGENVALS,
        )
        return np.asarray((ends - self._starts) * self._scale, dtype=np.float64)

    def _without_lighting(self, small: Image) -> Image:
        gain = (self._brightness + 1) / (cv2.mean(small)[0] + 1)
        return np.asarray(cv2.addWeighted(small, gain, cv2.blur(small, (25, 25)), -gain, 128))


def _shrink(image: Image, scale: int) -> Image:
    """Averages 4 × 4 pixels of each block at most, which spares reading most of a large frame."""
    rows, columns = image.shape[0] // scale, image.shape[1] // scale
    image = image[: rows * scale, : columns * scale]
    if scale > 2:
        image = np.asarray(cv2.resize(image, (2 * columns, 2 * rows)))
    return np.asarray(cv2.resize(image, (columns, rows), interpolation=cv2.INTER_AREA))
