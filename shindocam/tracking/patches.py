"""Small patches of a reference frame, found again in later frames to a fraction of a pixel.

A patch is cut at the nearest whole pixel, so nothing is interpolated, and one Newton step on its
correlation with the reference gives the fraction. The slope and the curvature of the correlation
are both measured in the new frame, so the step holds when the light, the blur or the noise change.
Each is a fixed linear filter: a frame costs one gather and one product, whatever its size.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray
from scipy import ndimage

from shindocam.motion import Floats
from shindocam.video.frame import Image

Singles = NDArray[np.float32]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

SIDE_BINS = 16
# Finer detail than this is mostly the codec's, and is the first to go in a blur.
SMOOTHING_BINS = 0.8
# Within this the step is linear to a few percent. Beyond it, the patch is cut again.
LINEAR_BINS = 0.4
# Beyond this a step says only in which direction the patch lies.
TRUSTED_BINS = 0.7
MOST_CUTS = 4
# An unrelated patch seldom correlates better, and a badly blurred one seldom worse.
LEAST_MATCH = 0.65
# The derivative reaches two pixels beyond the patch.
MARGIN_PX = 2


@dataclass(frozen=True)
class Sighting:
    """Where each patch is in one frame, counted from its place in the reference."""

    shifts_px: Floats
    found: Bools


class Patches:
    """Squares of `SIDE_BINS` bins around `centres_px`, each bin `bin_px` (a power of two) wide."""

    def __init__(
        self, luma: Image, centres_px: Floats, bin_px: int, smoothing_bins: float = SMOOTHING_BINS
    ) -> None:
        self.bin_px = bin_px
        side_px = SIDE_BINS * bin_px
        self._last_corner = np.array(luma.shape[::-1]) - side_px
        corners = np.rint(centres_px - (side_px - 1) / 2).astype(np.intp)
        self._corners = np.clip(corners, MARGIN_PX, self._last_corner - MARGIN_PX)

        template = self._cut(luma, self._corners)
        slopes, curvature = _correlation_filters(template, smoothing_bins)
        stiffness = slopes @ self._gradients(luma).transpose(0, 2, 1)
        trace = np.trace(stiffness, axis1=1, axis2=2)[:, None, None] + 1e-6
        # A straight edge says nothing along itself: damp that direction, and weigh it little.
        stiffness = stiffness + 1e-3 * trace * np.eye(2)
        detail = template - template @ _SHADING @ _SHADING.T
        filters = (
            -np.linalg.solve(stiffness, slopes),
            (curvature / (np.vecdot(curvature, template)[:, None] + 1e-6))[:, None],
            (detail / (np.linalg.norm(detail, axis=1, keepdims=True) + 1e-6))[:, None],
        )
        self._filters = np.concatenate(filters, axis=1).astype(np.float32)

        self.information: Floats = (stiffness + stiffness.transpose(0, 2, 1)) / 2
        """For each patch, the 2 × 2 inverse covariance of its shift, up to the noise's level."""
        energy = (slopes**2).sum(axis=1) + 1e-9
        centroids = energy @ _BIN_CENTRES / energy.sum(axis=1, keepdims=True)
        self.points_px: Floats = self._corners + centroids * bin_px - 0.5
        """The centre of each patch's texture, which is the point whose motion it gives."""

    def __len__(self) -> int:
        return len(self._corners)

    def locate(self, luma: Image, guesses_px: Floats) -> Sighting:
        """Find each patch, given its shift to within about a bin and a half."""
        shifts_px = guesses_px
        for _ in range(MOST_CUTS):
            wanted = self._corners + np.rint(shifts_px).astype(np.intp)
            corners = np.minimum(np.maximum(wanted, 0), self._last_corner)
            cuts = self._cut(luma, corners)
            answers = (self._filters @ cuts[:, :, None])[:, :, 0]
            shading = cuts @ _SHADING
            contrast = np.sqrt(np.maximum(np.vecdot(cuts, cuts) - np.vecdot(shading, shading), 16))
            match = answers[:, 3] / contrast
            steps_px = answers[:, :2] / np.maximum(answers[:, 2:3], 1e-3)
            reach_bins = np.maximum(np.hypot(*steps_px.T) / self.bin_px, 1)
            shifts_px = corners - self._corners + steps_px / reach_bins[:, None]
            beyond_bins = (np.abs(steps_px).max(axis=1) - 0.5) / self.bin_px + 0.25
            alike = match > LEAST_MATCH
            if np.count_nonzero(alike & (beyond_bins > LINEAR_BINS)) <= len(self) // 8:
                break
        return Sighting(shifts_px, alike & (beyond_bins < TRUSTED_BINS))

    def _cut(self, luma: Image, corners: Ints) -> Singles:
        """Each patch's bins, in a row. Wide bins are sampled on two of their rows only."""
        side_px, skip = SIDE_BINS * self.bin_px, max(self.bin_px // 2, 1)
        columns, rows = self._last_corner + 1
        down, across = luma.strides
        shape = (rows, columns, side_px // skip, side_px)
        squares = as_strided(luma, shape, (down, across, skip * down, across))
        strip = squares[corners[:, 1], corners[:, 0]].reshape(-1, side_px)
        if self.bin_px > 1:
            half = (side_px // 2, len(strip) // 2)
            strip = np.asarray(cv2.resize(strip, half, interpolation=cv2.INTER_AREA))
        bins = strip.reshape(len(corners), -1).astype(np.float32)
        while bins.shape[1] > SIDE_BINS**2:
            bins = (bins[:, ::2] + bins[:, 1::2]) * np.float32(0.5)
        return bins

    def _gradients(self, luma: Image) -> Floats:
        """Per pixel, by five points: three would understate sharp edges and overstate motion."""
        taps = {-2: 1 / 12, -1: -8 / 12, 1: 8 / 12, 2: -1 / 12}
        along = [
            sum(tap * self._cut(luma, self._corners + k * axis) for k, tap in taps.items())
            for axis in np.eye(2, dtype=np.intp)
        ]
        return np.stack(along, axis=1, dtype=np.float64)


def _correlation_filters(template: Singles, smoothing_bins: float) -> tuple[Floats, Floats]:
    """Filters for the correlation's two slopes, blind to gain and offset, and for its curvature."""
    count = len(template)
    squares = template.reshape(count, SIDE_BINS, SIDE_BINS).astype(np.float64)
    smooth = ndimage.gaussian_filter(squares, smoothing_bins, axes=(1, 2), mode="nearest")
    down, across = (slope * _WINDOW for slope in np.gradient(smooth, axis=(1, 2)))
    curvature = -(np.gradient(across, axis=2) + np.gradient(down, axis=1)).reshape(count, -1)
    slopes = np.stack([across, down], axis=1).reshape(count, 2, -1)

    window = _WINDOW.ravel() / _WINDOW.sum()
    centred = template - (template @ window)[:, None]
    tapered = centred * window
    tapered /= np.vecdot(tapered, centred)[:, None] + 1e-9
    slopes -= slopes.sum(axis=2, keepdims=True) * window
    slopes -= (slopes @ centred[:, :, None]) * tapered[:, None]
    return slopes, curvature - curvature.sum(axis=1, keepdims=True) * window


_BIN_CENTRES = np.indices((SIDE_BINS, SIDE_BINS))[::-1].reshape(2, -1).T + 0.5
_TAPER = np.sin(np.pi * (np.arange(SIDE_BINS) + 0.5) / SIDE_BINS)
_WINDOW = np.outer(_TAPER, _TAPER)
# A level and two ramps. They are lighting, not texture, and would make any two patches alike.
_SHADING = np.linalg.qr(np.c_[np.ones(SIDE_BINS**2), _BIN_CENTRES])[0].astype(np.float32)
