"""The motion of the floor in the picture, from corners of which some are on other things."""

import numpy as np

from shindocam.motion import Floats

# No codec keeps a corner's place better than this.
FINEST_PX = 0.03
# Corners are counted by the cell, so that a printed carton does not outvote a plain floor.
CELLS_ACROSS = 8
# The higher terms are about this share of the motion, and neighbouring corners err together, in
# groups of about this many.
BEND_SHARE = 0.1
CORNERS_PER_ERROR = 6


def floor_motion_px(points_px: Floats, moves_px: Floats, trust: Floats) -> Floats:
    """The smooth motion that most corners share, at each of them.

    A plane's motion is quadratic in the picture; the shutter adds higher terms down the rows.
    Terms are let in a few at a time, so that the fit cannot bend to an object in a corner.
    """
    cells = (points_px // (np.ptp(points_px[:, 0]) / CELLS_ACROSS + 1)).astype(int)
    cell = cells[:, 0] * (cells[:, 1].max() + 1) + cells[:, 1]
    trust = trust / np.sqrt(np.bincount(cell)[cell])
    trust /= trust.mean()
    x, y = ((points_px - points_px.mean(axis=0)) / (points_px.std(axis=0) + 1)).T
    terms = np.column_stack([x**0, x, y, x * x, x * y, y * y, x * y * y, y**3])
    fitted_px = np.zeros_like(moves_px) + [_median(moves, trust) for moves in moves_px.T]
    for count in (3, 3, 3, 6, 8, 8):
        miss2 = ((moves_px - fitted_px) ** 2).sum(axis=1)
        noise2 = _median(miss2, trust) + FINEST_PX**2 / 6
        weighted = terms.T[:count] * trust / (1 + miss2 / (6 * noise2)) ** 2
        bend2 = BEND_SHARE**2 * np.mean(fitted_px**2) + FINEST_PX**2
        stiffness = np.where(np.arange(count) < 3, 1e-3, CORNERS_PER_ERROR * noise2 / bend2)
        normal = weighted @ terms[:, :count] + np.diag(stiffness)
        fitted_px = terms[:, :count] @ np.linalg.solve(normal, weighted @ moves_px)
    return np.asarray(fitted_px)


def _median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    return float(values[order[np.searchsorted(weights[order].cumsum(), weights.sum() / 2)]])
