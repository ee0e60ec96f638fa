"""Finds where a camera's aim slipped, which would otherwise read as a lasting acceleration.

The floor's velocity is bounded, so over some seconds its acceleration averages to nothing, and so
does the bend of the mount. A change of aim that stays is therefore a slip.
"""

from dataclasses import dataclass

import numpy as np

from shindocam.inversion.mount.series import low_pass, mean_square, whiten, whitening_filter
from shindocam.motion import Floats

# A smaller step reads as less than the codec's own noise does.
LEAST_SLIP_PX = 0.25
# The aim is averaged over this long on each side: several periods of the slowest strong motion.
SIDE_S = 4.0
SHORTEST_SIDE_S = 1.0
# A step must account for this share of the slow motion around it. Slow waves alone give 0.4.
SLOW_HZ = 0.3
EXPLAINED_SHARE = 0.7
# From a joint that snaps to one that creeps at each of several peaks.
DURATIONS_S = (0.04, 0.08, 0.16, 0.3, 0.6, 1.2, 2.4)
MOST_SLIPS = 6


@dataclass(frozen=True, eq=False)
class Slip:
    middle_s: float
    duration_s: float
    size_px: Floats

    def at(self, times_s: Floats) -> Floats:
        return np.outer(_ramp(times_s - self.middle_s, self.duration_s), self.size_px)


def find_slips(turn_px: Floats, frame_hz: float) -> list[Slip]:
    """In evenly sampled rotation (frames × 3), with times counted from its first frame."""
    times_s = np.arange(len(turn_px), dtype=np.float64) / frame_hz
    slips: list[Slip] = []
    while len(slips) < MOST_SLIPS and (at := _largest_step(turn_px, frame_hz)) is not None:
        near = np.abs(times_s - times_s[at]) < SIDE_S + 1
        slip = _shaped(turn_px[near], times_s[near], times_s[at], frame_hz)
        steadied_px = turn_px - slip.at(times_s)
        before, after = (
            low_pass(trace[near], frame_hz, SLOW_HZ).var(axis=0).sum()
            for trace in (turn_px, steadied_px)
        )
        if after > (1 - EXPLAINED_SHARE) * before:
            break
        slips.append(slip)
        turn_px = steadied_px
    return slips


def _largest_step(turn_px: Floats, frame_hz: float) -> int | None:
    side, shortest = round(SIDE_S * frame_hz), round(SHORTEST_SIDE_S * frame_hz)
    at = np.arange(shortest, len(turn_px) - shortest)
    if not len(at):
        return None
    sums = np.vstack([np.zeros(3), np.cumsum(turn_px, axis=0)])
    first, last = np.maximum(at - side, 0), np.minimum(at + side, len(turn_px))
    before = (sums[at] - sums[first]) / (at - first)[:, None]
    after = (sums[last] - sums[at]) / (last - at)[:, None]
    steps_px = np.linalg.norm(after - before, axis=1)
    best = np.argmax(steps_px**2 * (at - first) * (last - at) / (last - first))
    return int(at[best]) if steps_px[best] > LEAST_SLIP_PX else None


def _shaped(turn_px: Floats, times_s: Floats, about_s: float, frame_hz: float) -> Slip:
    """The ramp near `about_s` that leaves the most predictable swing."""
    lag_s = times_s - about_s
    clear_s = min(1.0, -lag_s[0] / 2, lag_s[-1] / 2)
    before_px, after_px = (
        np.average(side, axis=0, weights=np.hanning(len(side) + 2)[1:-1])
        for side in (turn_px[lag_s < -clear_s], turn_px[lag_s > clear_s])
    )
    size_px = after_px - before_px
    swing_px = turn_px - before_px - np.outer(lag_s >= 0, size_px)
    # A mount hardly swings about one of these axes, and on that one a slip shows plainly.
    axes = np.linalg.eigh(swing_px.T @ swing_px)[1].T

    middles_s = about_s + np.arange(-1, 1, 0.5 / frame_hz)
    ramps = _ramp(times_s - middles_s[:, None, None], np.array(DURATIONS_S)[:, None])
    costs = np.zeros(ramps.shape[:2])
    for axis in axes:
        taps = whitening_filter(swing_px @ axis)
        noise = mean_square(whiten(swing_px @ axis, taps), frame_hz) + 1e-4
        errors = whiten((turn_px - before_px) @ axis - ramps * (size_px @ axis), taps)
        costs += errors**2 @ (1 / noise)
    middle, duration = np.unravel_index(costs.argmin(), costs.shape)
    return Slip(float(middles_s[middle]), DURATIONS_S[duration], size_px)


def _ramp(lag_s: Floats, duration_s: Floats | float) -> Floats:
    progress = np.clip(lag_s / duration_s + 0.5, 0, 1)
    return np.asarray(progress**2 * (3 - 2 * progress))
