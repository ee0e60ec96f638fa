"""Finds where a camera's aim slipped, which would otherwise read as a lasting acceleration.

The floor's velocity is bounded, so over some seconds its acceleration averages to nothing, and so
does the bend of the mount. A change of aim that stays is therefore a slip.
"""

from dataclasses import dataclass

import numpy as np
from scipy import integrate, ndimage, optimize

from shindocam.inversion.mount.series import low_pass, whiten, whitening_filter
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
# A joint gives in stages, at peaks within this time of the middle of the slip.
REACH_S = 1.2
MOST_STAGES = 5
# About what the best of some hundreds of ramps explains of the shaking itself.
STAGE_CHI_SQUARED = 12.0
# Neighbouring frames' sizes are alike: about one in four is news.
SIZE_WEIGHT = 0.5
NOISE_PX, NOISE_OVER_S = 0.02, 2.5
MOST_SLIPS = 12
# What the tracker's drift adds up to in a few seconds.
DRIFT_PX_S = 0.05


@dataclass(frozen=True, eq=False)
class Slip:
    middle_s: float
    duration_s: float
    size_px: Floats

    def at(self, times_s: Floats) -> Floats:
        return np.outer(_ramp(times_s - self.middle_s, self.duration_s), self.size_px)


def find_slips(turn_px: Floats, times_s: Floats, frame_hz: float) -> list[Slip]:
    """In evenly sampled rotation (frames × 3), the largest first."""
    slips: list[Slip] = []
    while len(slips) < MOST_SLIPS and (at := _largest_step(turn_px, frame_hz)) is not None:
        near = np.abs(times_s - times_s[at]) < SIDE_S + 1
        stages = _stages(turn_px[near], times_s[near], times_s[at], frame_hz)
        steadied_px = turn_px - sum(stage.at(times_s) for stage in stages)
        before, after = (
            low_pass(trace[near], frame_hz, SLOW_HZ).var(axis=0).sum()
            for trace in (turn_px, steadied_px)
        )
        if after > (1 - EXPLAINED_SHARE) * before:
            break
        slips.extend(stages)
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


def _stages(turn_px: Floats, times_s: Floats, about_s: float, frame_hz: float) -> list[Slip]:
    """The few ramps near `about_s` that leave the most predictable swing, by matching pursuit."""
    lag_s = times_s - about_s
    clear_s = min(REACH_S, -lag_s[0] / 2, lag_s[-1] / 2)
    before_px, after_px = (
        np.average(side, axis=0, weights=np.hanning(len(side) + 2)[1:-1])
        for side in (turn_px[lag_s < -clear_s], turn_px[lag_s > clear_s])
    )
    size_px, turn_px = after_px - before_px, turn_px - before_px
    middles_s = about_s + np.arange(-REACH_S, REACH_S, 0.5 / frame_hz)
    middles_s, durations_s = (grid.ravel() for grid in np.meshgrid(middles_s, DURATIONS_S))
    ramps = _ramp(times_s - middles_s[:, None], durations_s[:, None])
    centre_s, centre_sigma_s = _centre(turn_px, lag_s, size_px, clear_s, frame_hz)
    lateness = (middles_s - about_s - centre_s) / centre_sigma_s

    def surprises(shape: Floats) -> tuple[Floats, Floats]:
        """The turn and every ramp, whitened as the swing that `shape` leaves would be."""
        swing_px = turn_px - np.outer(shape, size_px)
        data, columns = [np.zeros(1)], [lateness[:, None]]
        # A mount hardly swings about one of these axes, and on that one a slip shows plainly.
        for axis in np.linalg.eigh(swing_px.T @ swing_px)[1].T:
            # Prediction forgives any smooth error, so the swing's plain size counts as well.
            for taps, weight in ((whitening_filter(swing_px @ axis), 1), (np.ones(1), SIZE_WEIGHT)):
                errors_px = np.abs(whiten(swing_px @ axis, taps))
                usual_px = ndimage.median_filter(errors_px, round(NOISE_OVER_S * frame_hz) | 1)
                scale = weight / (1.5 * usual_px + NOISE_PX)
                data.append(whiten(turn_px @ axis, taps) * scale)
                columns.append(whiten(ramps * (size_px @ axis), taps) * scale)
        return np.hstack(data), np.hstack(columns)

    data, columns = surprises((lag_s >= 0).astype(np.float64))
    shares = np.zeros(len(ramps))
    shares[((data - columns) ** 2).sum(axis=1).argmin()] = 1
    for _ in range(MOST_STAGES - 1):
        data, columns = surprises(shares @ ramps)
        trial = _with_a_stage_more(data, columns, shares)
        gain = ((data - shares @ columns) ** 2).sum() - ((data - trial @ columns) ** 2).sum()
        if gain < STAGE_CHI_SQUARED:
            break
        shares = trial
    return [
        Slip(float(middles_s[index]), float(durations_s[index]), shares[index] * size_px)
        for index in np.flatnonzero(shares > 1e-3)
    ]


def _centre(
    turn_px: Floats, lag_s: Floats, size_px: Floats, clear_s: float, frame_hz: float
) -> tuple[float, float]:
    """The mean time of a slip, and its standard error, from the floor's having come back to rest.

    The turn's integral is the floor's velocity, which hovers about nothing, plus a straight line
    on each side of the slip. The lines meet at its mean time, whatever its shape. A slip placed
    elsewhere would add or swallow a pulse, and leave the floor travelling for ever.
    """
    length_px = float(np.linalg.norm(size_px)) + 1e-9
    along_px = turn_px @ size_px / length_px
    integral_px_s = integrate.cumulative_trapezoid(along_px, dx=1 / frame_hz, initial=0)
    lines, velocities_px_s = [], []
    for side in (lag_s < -clear_s, lag_s > clear_s):
        taper = np.sqrt(np.hanning(side.sum() + 2)[1:-1])
        lines.append(np.polyfit(lag_s[side], integral_px_s[side], 1, w=taper))
        velocities_px_s.append(integral_px_s[side] - np.polyval(lines[-1], lag_s[side]))
    sigma_px_s = np.hypot(np.hstack(velocities_px_s).std(), DRIFT_PX_S)
    return float(lines[0][1] - lines[1][1]) / length_px, float(sigma_px_s) / length_px


def _with_a_stage_more(data: Floats, columns: Floats, shares: Floats) -> Floats:
    """Adds the ramp that helps most, and refits the shares, which are positive and total one."""
    fitted = shares @ columns
    ways = columns - fitted
    helps = ways @ (data - fitted) / (np.linalg.norm(ways, axis=1) + 1e-9)
    chosen = np.union1d(np.flatnonzero(shares), [helps.argmax()])
    firmly = 1e3 * np.linalg.norm(fitted)
    design = np.vstack([columns[chosen].T, np.full(len(chosen), firmly)])
    refitted = np.zeros(len(shares))
    refitted[chosen] = optimize.nnls(design, np.append(data, firmly))[0]
    return refitted


def _ramp(lag_s: Floats, duration_s: Floats | float) -> Floats:
    progress = np.clip(lag_s / duration_s + 0.5, 0, 1)
    return np.asarray(progress**2 * (3 - 2 * progress))
