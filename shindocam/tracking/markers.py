"""Follows coloured markers, as in Hori, Sutoh and Saitoh's experiment.

Colour only says where they are. Video keeps it at half the resolution of brightness and with
fewer bits, so the fraction of a pixel comes from patches of brightness around them.
"""

import cv2
import numpy as np
from scipy.spatial.distance import cdist

from shindocam.methods.method import Viewing
from shindocam.motion import Floats
from shindocam.tracking.patches import SIDE_BINS, Patches
from shindocam.video.frame import Frame, Image

# Lighting and white balance turn a hue by less than this, and wash out less than half of it.
HUE_WITHIN_DEG = 20.0
LEAST_SATURATION_SHARE = 0.5
DARKEST_LEVEL = 40
LEAST_AREA_PX = 6
MOST_MARKERS = 16
# A marker's edges are sharper than the pixels can sample. Filters this smooth act as a centroid,
# which does not mind.
SMOOTHING_BINS = 2.5


def find_markers(bgr: Image, color: str, usable: Image) -> tuple[Floats, Floats]:
    """The centres and widths, in pixels, of the largest blobs of a colour such as `#28d228`."""
    swatch = np.frombuffer(bytes.fromhex(color[1:]), np.uint8).reshape(1, 1, 3)
    hue, saturation, _ = cv2.cvtColor(swatch, cv2.COLOR_RGB2HSV_FULL)[0, 0]
    hues, saturations, levels = cv2.split(cv2.cvtColor(bgr, cv2.COLOR_BGR2HSV_FULL))
    turned = np.abs((hues - hue).view(np.int8).astype(np.int16))
    alike = (
        (turned < HUE_WITHIN_DEG * 256 / 360)
        & (saturations > LEAST_SATURATION_SHARE * saturation)
        & (levels > DARKEST_LEVEL)
        & (usable > 0)
    )
    _, _, stats, centres_px = cv2.connectedComponentsWithStats(alike.astype(np.uint8))
    areas_px = stats[1:, cv2.CC_STAT_AREA]
    largest = np.argsort(-areas_px)[:MOST_MARKERS]
    largest = largest[areas_px[largest] >= LEAST_AREA_PX]
    return centres_px[1:][largest].astype(np.float64), np.sqrt(areas_px[largest], dtype=np.float64)


class MarkerTracker:
    """The markers' common shift in each frame."""

    def __init__(self, viewing: Viewing) -> None:
        self._color = viewing.profile.target.color or ""
        self._usable = viewing.picture.usable
        self._patches: Patches | None = None
        self._shifts_px: list[tuple[float, float]] = []
        self._last_px = np.zeros(2)
        self._centres_px: Floats = np.empty((0, 2))

    def watch(self, frame: Frame) -> None:
        patches = self._patches = self._patches or self._first_patches(frame)
        shift_px = None
        if patches:
            shift_px = self._locate(patches, frame, self._last_px)
            if shift_px is None:
                shift_px = self._locate(patches, frame, self._by_colour(frame))
        if shift_px is None:
            self._shifts_px.append((np.nan, np.nan))
        else:
            self._last_px = shift_px
            self._shifts_px.append((shift_px[0], shift_px[1]))

    def shifts_px(self) -> Floats:
        """One row for each frame watched, not a number where the markers were lost."""
        return np.reshape(self._shifts_px, (-1, 2))

    def trusted_px(self) -> Floats:
        return self._centres_px

    def _first_patches(self, frame: Frame) -> Patches | None:
        self._centres_px, widths_px = find_markers(frame.bgr, self._color, self._usable)
        if not len(widths_px):
            return None
        # A patch holds the whole of a marker's outline, and little of what lies behind it.
        bin_px = 2 ** max(0, int(np.ceil(np.log2(1.8 * np.median(widths_px) / SIDE_BINS))))
        if 2 * SIDE_BINS * bin_px > min(frame.luma.shape):
            return None
        return Patches(frame.luma, self._centres_px, bin_px, SMOOTHING_BINS)

    def _locate(self, patches: Patches, frame: Frame, guess_px: Floats) -> Floats | None:
        sighting = patches.locate(frame.luma, np.tile(guess_px, (len(patches), 1)))
        if 2 * sighting.found.sum() <= len(patches):
            return None
        found_px = sighting.shifts_px[sighting.found]
        strays_px = np.linalg.norm(found_px - np.median(found_px, axis=0), axis=1)
        return np.average(found_px, axis=0, weights=1 / (1 + (strays_px / patches.bin_px) ** 4))

    def _by_colour(self, frame: Frame) -> Floats:
        """The shift that lays the markers best on the blobs now in view."""
        blobs_px, _ = find_markers(frame.bgr, self._color, self._usable)
        if not len(blobs_px):
            return self._last_px
        candidates_px = (blobs_px[:, None] - self._centres_px[:4]).reshape(-1, 2)

        def misfit_px(shift_px: Floats) -> float:
            nearest_px = cdist(self._centres_px + shift_px, blobs_px).min(axis=1)
            jump_px = np.linalg.norm(shift_px - self._last_px)
            return float(np.minimum(nearest_px, SIDE_BINS).mean() + 0.01 * jump_px)

        return np.asarray(min(candidates_px, key=misfit_px))
