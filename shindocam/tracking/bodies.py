"""Rigid things that moved on the floor, found as corners that moved as one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import convolve1d, percentile_filter, uniform_filter1d
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from shindocam.motion import Floats
from shindocam.tracking.floor_plan import FloorPlan

# Corners are compared by their strides over this long, less a jitter that any corner has.
STRIDE_S = 0.25
JITTER_PX = 0.35
LEAST_STRIDE_PX = 0.7
# The correlation of two corners of one rigid thing. A walker's limbs fall well below it.
RIGID_CORRELATION = 0.93
LEAST_CORNERS = 5
LEAST_LIFE_S = 1.0
# Bounds the work in a crowd.
MOST_MOVERS = 500
MOST_BODIES = 8
# Corners further apart than this, as projected on the floor, are on different objects.
OBJECT_GAP_CM = 45.0
LEAST_OBJECT_CORNERS = 3
NOISE_SAMPLES = 9
# Neighbouring corners share the codec's blocks, so their mean errs more than their scatter says:
# by a factor in this range.
SHARED_NOISE = (1.8, 7.0)
ROUGH_SAMPLES = 75
# The lower quartile of a step's third difference, in standard errors of a step: 0.32 √35.
ROUGH_QUARTILE = 1.89

Members = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Body:
    """One object, or several that moved alike."""

    steps_cm: Floats
    """Right and forward, between each sample and the next; NaN while it was not seen."""
    noise_cm: Floats
    """The standard error of each step."""
    objects: int
    corners_px: Floats
    cm_per_px: float


def find_bodies(paths_px: Floats, plan: FloorPlan, sample_hz: float) -> list[Body]:
    """Best seen first. `paths_px` is corners by samples by 2, NaN outside each one's life."""
    lag = max(round(STRIDE_S * sample_hz), 1)
    paths_cm = plan.floor_cm(paths_px)
    length_px = np.linalg.norm(paths_px[:, lag:] - paths_px[:, :-lag], axis=2, keepdims=True)
    strides = (paths_cm[:, lag:] - paths_cm[:, :-lag]) * (1 - JITTER_PX / length_px.clip(JITTER_PX))
    alive = np.repeat(np.isfinite(strides[..., 0]), 2, axis=1).astype(np.float64)
    strides = np.nan_to_num(strides).reshape(alive.shape)
    # Row by column: the energy of the row's strides while the column's corner was alive too.
    shared = strides**2 @ alive.T
    correlation = strides @ strides.T / np.sqrt(shared * shared.T + 1e-12)
    overlap = shared / (np.diag(shared)[:, None] + 1e-12)
    alike = (correlation > RIGID_CORRELATION) & (overlap > 0.1) & (overlap.T > 0.5)

    bodies: list[Body] = []
    while len(bodies) < MOST_BODIES and alike.any():
        seed = (alike * overlap).sum(axis=1).argmax()
        members = np.flatnonzero(alike[seed])
        gains = strides[members] @ strides[seed] / shared[seed, members]
        if body := _body(paths_px[members], paths_cm[members], gains, plan):
            bodies.append(body)
        # Stragglers of the same thing must not make a second body.
        spent = (correlation[seed] > RIGID_CORRELATION**3) & bool(body)
        spent[seed] = True
        alike[spent] = alike[:, spent] = False
    return bodies


def has_moved(path_px: Floats, sample_hz: float) -> bool:
    lag = max(round(STRIDE_S * sample_hz), 1)
    if len(path_px) <= max(LEAST_LIFE_S * sample_hz, lag):
        return False
    return bool(np.hypot(*(path_px[lag:] - path_px[:-lag]).T).max() > LEAST_STRIDE_PX)


def _body(paths_px: Floats, paths_cm: Floats, gains: Floats, plan: FloorPlan) -> Body | None:
    if len(gains) < LEAST_CORNERS:
        return None
    seen = np.isfinite(paths_cm[..., 0])
    # Shapes are taken when most of the corners were in sight.
    moment = seen.sum(axis=0).argmax()
    present = np.flatnonzero(seen[:, moment])
    places_cm = paths_cm[present, moment]
    count, labels = connected_components(cdist(places_cm, places_cm) < OBJECT_GAP_CM)
    objects = [
        present[labels == label]
        for label in range(count)
        if np.count_nonzero(labels == label) >= LEAST_OBJECT_CORNERS
    ]
    if sum(map(len, objects)) < LEAST_CORNERS:
        return None
    on_floor = [_gain_at_foot(paths_cm[each, moment, 1], gains[each]) for each in objects]
    foot = np.average(on_floor, weights=[len(each) for each in objects])
    pooled = _pooled(np.diff(paths_cm, axis=1) * (foot / gains)[:, None, None])
    corners_px = paths_px[np.concatenate(objects), moment]
    return Body(*pooled, len(objects), corners_px, float(np.median(plan.cm_per_px(corners_px))))


def _gain_at_foot(forward_cm: Floats, gains: Floats) -> float:
    """The travel of an object's foot, in the units of its corners' `gains`.

    From a camera at height H, a corner at height h is projected on the floor H/(H − h) times too
    far away, and travels as many times too far. On the face towards the camera, which holds the
    lowest corners, that factor is the corner's projected distance over the foot's.
    """
    lowest = forward_cm <= np.quantile(forward_cm, 0.4)
    raised = np.maximum(forward_cm[lowest], 100) / max(forward_cm.min(), 100)
    return float(np.median(gains[lowest] / raised))


def _pooled(steps_cm: Floats) -> tuple[Floats, Floats]:
    """The mean of the corners' steps, by how steady each corner is, and its standard error."""
    seen = np.isfinite(steps_cm)
    middle_cm = np.nanmedian(np.where(seen.any(axis=0), steps_cm, 0), axis=0)
    misses = np.nan_to_num(steps_cm - middle_cm) ** 2
    variances = misses.sum(axis=1, keepdims=True) / seen.sum(axis=1, keepdims=True)
    weights = seen / (variances + np.median(variances) / 2 + misses / 9 + 1e-9)
    weights /= weights.sum(axis=0) + 1e-12
    mean_cm = (weights * np.nan_to_num(steps_cm)).sum(axis=0)
    variance = uniform_filter1d((weights**2 * misses).sum(axis=0), NOISE_SAMPLES, axis=0)
    scatter_cm = np.sqrt(variance.clip(min=0))
    # An error that all the corners share shows only in the roughness of their mean.
    rough_cm = np.abs(convolve1d(mean_cm, [1, -3, 3, -1], axis=0))
    shared_cm = percentile_filter(rough_cm, 25, size=(ROUGH_SAMPLES, 1)) / ROUGH_QUARTILE
    noise_cm = shared_cm.clip(*np.multiply.outer(SHARED_NOISE, scatter_cm))
    return np.where(seen.sum(axis=0) >= 2, mean_cm, np.nan), noise_cm
