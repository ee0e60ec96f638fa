"""Conditioning on any number of readings, at a cost that grows no faster than their number.

The plane is cut into patches. Each is solved exactly on the readings in and around it, together
with block means of all the rest. No patch ignores a reading, so neighbours agree along their edge.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from shindocam.mapping.kriging.exact import JITTER, ExactSolution
from shindocam.mapping.kriging.model import Covariance, Indices, Normal, Places, Residuals
from shindocam.mapping.kriging.quadtree import Quadtree
from shindocam.motion import Floats

# Up to here one exact solve is as quick as many patches.
MOST_SOLVED_WHOLE = 1200
# A patch is halved until it sees no more blocks than this, which is about the quickest.
MOST_IN_PATCH = 700
# Each point costs the square of the blocks, so a patch with many points is halved further.
MOST_POINTS_PER_BLOCK = 8
FEW_BLOCKS = 300
# Below this, nearly all of a patch's blocks lie outside it, and halving gains nothing.
SMALLEST_PATCH_KM = 2.0


class Solution:
    """The field, without its private part, given `residuals`."""

    def __init__(self, covariance: Covariance, residuals: Residuals) -> None:
        self._covariance = covariance
        self._residuals = residuals

    def predict(self, points: Places) -> Normal:
        if not len(self._residuals) or not len(points):
            return Normal(np.zeros(len(points)), self._covariance.at(points))
        mean, variance = np.empty((2, len(points)))
        for inside, solution, _ in self._patches(points.xy_km):
            field = solution.predict(points[inside])
            mean[inside], variance[inside] = field.mean, field.variance
        return Normal(mean, variance)

    def leave_one_out(self) -> Normal:
        """The field at each reading's place, given all the others."""
        if not len(self._residuals):
            return Normal(np.empty(0), np.empty(0))
        leaves, leaf = self._tree.leaves, self._tree.leaf_of_reading
        mean, variance = np.empty((2, len(leaves)))
        for inside, solution, seen in self._patches(leaves.places.xy_km):
            field = solution.leave_one_out()[np.searchsorted(seen, inside)]
            mean[inside], variance[inside] = field.mean, field.variance
        # That left out each whole leaf. Put back the other readings in it.
        own = self._residuals
        precision = (1 / variance + 1 / leaves.variance)[leaf] - 1 / own.variance
        weighted = (mean / variance + leaves.value / leaves.variance)[leaf]
        weighted -= own.value / own.variance
        return Normal(weighted / precision, np.maximum(1 / precision, JITTER))

    @cached_property
    def _tree(self) -> Quadtree:
        return Quadtree(self._residuals)

    @cached_property
    def _whole(self) -> ExactSolution:
        return ExactSolution(self._covariance, self._tree.leaves)

    def _patches(self, xy_km: Floats) -> Iterator[tuple[Indices, ExactSolution, Indices]]:
        """The points in each patch, its solution, and the leaves that come first in it."""
        if _is_quick(len(self._tree.leaves), MOST_SOLVED_WHOLE, len(xy_km)):
            yield np.arange(len(xy_km)), self._whole, np.arange(len(self._tree.leaves))
            return
        waiting = [np.arange(len(xy_km))]
        while waiting:
            inside = waiting.pop()
            low_km, high_km = xy_km[inside].min(axis=0), xy_km[inside].max(axis=0)
            blocks, seen = self._tree.seen_from(low_km, high_km)
            axis = np.argmax(high_km - low_km)
            too_small = high_km[axis] - low_km[axis] < SMALLEST_PATCH_KM
            if too_small or _is_quick(len(blocks), MOST_IN_PATCH, len(inside)):
                yield inside, ExactSolution(self._covariance, blocks), seen
            else:
                lower = xy_km[inside, axis] < (low_km[axis] + high_km[axis]) / 2
                waiting += [inside[lower], inside[~lower]]


def _is_quick(blocks: int, most_blocks: int, points: int) -> bool:
    return blocks <= FEW_BLOCKS or (
        blocks <= most_blocks and points <= MOST_POINTS_PER_BLOCK * blocks
    )
