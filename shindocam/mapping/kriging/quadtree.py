"""Readings merged into ever larger blocks, so that far ones can be taken together.

Seen from a distance, the readings in a block say no more than their weighted mean does. This is
the idea of Barnes and Hut's (1986) tree code, applied to a covariance.
"""

from dataclasses import dataclass

import numpy as np

from shindocam.mapping.kriging.model import Indices, Places, Residuals
from shindocam.motion import Floats

# Readings this close are always merged. It is under the side of a map's cell.
LEAF_KM = 0.2
# A block is taken whole when its side is under this share of its distance.
OPENING_RATIO = 0.5


@dataclass(frozen=True)
class _Level:
    side_km: float
    blocks: Residuals
    parent: Indices


class Quadtree:
    def __init__(self, residuals: Residuals) -> None:
        squares = np.floor(residuals.places.xy_km / LEAF_KM).astype(np.int64)
        squares, self.leaf_of_reading = _distinct(squares)
        self.leaves = blocks = residuals.merged(self.leaf_of_reading)
        self._levels: list[_Level] = []
        side_km = LEAF_KM
        # The four squares that meet at the origin never merge.
        while True:
            squares, parent = _distinct(squares >> 1)
            self._levels.append(_Level(side_km, blocks, parent))
            if len(blocks) <= 4:
                break
            blocks, side_km = blocks.merged(parent), 2 * side_km

    def seen_from(self, low_km: Floats, high_km: Floats) -> tuple[Residuals, Indices]:
        """Every reading once, as leaves near the box and as larger blocks away from it.

        The leaves come first, and their numbers are returned too.
        """
        opened = np.ones(4, dtype=np.bool_)
        parts = []
        for level in reversed(self._levels):
            reached = np.flatnonzero(opened[level.parent])
            xy_km = level.blocks.places.xy_km[reached]
            gap_km = np.linalg.norm(xy_km - np.clip(xy_km, low_km, high_km), axis=1)
            near = level.side_km > OPENING_RATIO * gap_km
            near &= level is not self._levels[0]
            parts.append(level.blocks[reached[~near]])
            opened = np.zeros(len(level.blocks), dtype=np.bool_)
            opened[reached[near]] = True
        return _joined(parts[::-1]), reached


def _distinct(squares: Indices) -> tuple[Indices, Indices]:
    keys = (squares[:, 0] << 32) + squares[:, 1]
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    return squares[first], group


def _joined(parts: list[Residuals]) -> Residuals:
    places = Places(
        np.concatenate([part.places.xy_km for part in parts]),
        np.concatenate([part.places.trend for part in parts]),
        np.concatenate([part.places.spread_km2 for part in parts]),
    )
    value = np.concatenate([part.value for part in parts])
    return Residuals(places, value, np.concatenate([part.variance for part in parts]))
