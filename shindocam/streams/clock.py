"""When each packet was really taken, from the camera's stamps and the times of arrival.

Stamps are exact from frame to frame but can be wrong in any other way. Arrivals are late by an
uneven delay, but never early. So the stamps give the spacing, and the earliest arrivals give the
origin and, if the stamps plainly run at the wrong speed, the rate: the line under all the points
that lies closest to them, which is an edge of their lower convex hull.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from shindocam.motion import Floats

# A step of the stamps beyond this is a gap or a reset, and only the arrivals can say which.
JUMP_S = 0.5
# With B-frames a steady share of the steps is backwards. Faults are rarer than this.
REORDERED_SHARE = 0.1
# The most that H.264 and H.265 allow.
MAX_REORDERED_FRAMES = 16
# A rate that is 1 % off moves an intensity by under 0.02, and less cannot be told from the link.
RATE_TOLERANCE = 0.01
# Arrivals this close to a line lie on it; batching and a busy machine scatter them as much.
JITTER_S = 0.2
# A camera sends its backlog in a burst when it starts, so shorter runs say nothing about rate.
MIN_RATE_SPAN_S = 4.0


@dataclass(frozen=True)
class Timing:
    times_s: Floats
    """Unix time of each packet, in the packets' order."""
    rate_corrected: bool


def place(stamps_s: Floats, arrivals_s: Floats, *, trust_rate: bool = False) -> Timing:
    """Time one track of one connection. `trust_rate` suits sound, which is counted in samples."""
    origin_s = arrivals_s[0]
    arrivals_s = arrivals_s - origin_s
    stamps_s = _fill_missing(stamps_s, arrivals_s)
    if len(stamps_s) < 3:
        return Timing(origin_s + arrivals_s, rate_corrected=False)
    step_s = float(np.median(np.diff(np.sort(stamps_s))))
    if step_s <= 0:  # The stamps stand still.
        return Timing(origin_s + np.maximum.accumulate(arrivals_s), rate_corrected=True)

    steps_s = np.diff(stamps_s)
    if np.mean((steps_s < 0) & (steps_s > -JUMP_S)) > REORDERED_SHARE:
        stamps_s = _mend_strays(stamps_s, slack_s=JUMP_S)
        breaks = np.abs(np.diff(stamps_s)) > JUMP_S + step_s
    else:
        stamps_s = _mend_strays(stamps_s, slack_s=0)
        breaks = (np.diff(stamps_s) <= 0) | (np.diff(stamps_s) > JUMP_S + step_s)

    runs: list[Floats] = []
    corrected = False
    for first, last in pairwise([0, *(np.flatnonzero(breaks) + 1), len(stamps_s)]):
        run_s, arrived_s = stamps_s[first:last] - stamps_s[first], arrivals_s[first:last]
        fitted_s = None if trust_rate else _at_true_rate(run_s, arrived_s)
        corrected |= fitted_s is not None
        times_s = run_s + np.min(arrived_s - run_s) if fitted_s is None else fitted_s
        if runs and (missing_s := times_s.min() - runs[-1].max() - step_s) < JUMP_S - JITTER_S:
            times_s = times_s - missing_s  # No time passed: only the stamps jumped.
        runs.append(times_s)
    return Timing(origin_s + np.concatenate(runs), corrected)


def _fill_missing(stamps_s: Floats, arrivals_s: Floats) -> Floats:
    known = np.flatnonzero(np.isfinite(stamps_s))
    if len(known) < 2:
        return arrivals_s
    step_s = np.median(np.diff(np.sort(stamps_s[known])))
    filled_s: Floats = np.interp(np.arange(len(stamps_s)), known, stamps_s[known])
    # FFmpeg loses the first keyframe's stamp. With B-frames, the next sent is not the next shown.
    earliest_s = stamps_s[known[:MAX_REORDERED_FRAMES]].min()
    filled_s[: known[0]] = earliest_s - step_s * np.arange(known[0], 0, -1)
    return filled_s


def _mend_strays(stamps_s: Floats, slack_s: float) -> Floats:
    """Put a stamp that jumped for one frame back between its neighbours, the worst first."""
    before, own, after = stamps_s[:-2], stamps_s[1:-1], stamps_s[2:]
    excess_s = np.maximum(before - own, own - after) - slack_s
    # A stray also makes a neighbour look out of order, but by half as much.
    distance_s = np.abs(own - (before + after) / 2)
    mended_s = stamps_s.copy()
    suspects = np.flatnonzero((excess_s >= 0) & (after - before > -slack_s))
    for index in suspects[np.argsort(-distance_s[suspects])] + 1:
        low_s, own_s, high_s = mended_s[index - 1 : index + 2]
        if not low_s - slack_s < own_s < high_s + slack_s:
            mended_s[index] = (low_s + high_s) / 2
    return mended_s


def _at_true_rate(stamps_s: Floats, arrivals_s: Floats) -> Floats | None:
    """The times if the stamps' rate is plainly wrong, else None."""
    if not _shows_rate(stamps_s, arrivals_s):
        return None
    as_stamped_s = stamps_s + np.min(arrivals_s - stamps_s)
    lateness_s = _lateness_s(as_stamped_s, arrivals_s)
    if lateness_s < JITTER_S:
        return None
    rate, times_s = _lower_line(stamps_s, arrivals_s)
    if _lateness_s(times_s, arrivals_s) < min(JITTER_S, lateness_s / 3):
        return times_s if abs(rate - 1) > RATE_TOLERANCE else None
    return _at_two_rates(stamps_s, arrivals_s)


def _at_two_rates(stamps_s: Floats, arrivals_s: Floats) -> Floats | None:
    """Night mode can lower the rate in mid-run while the stamps keep their pace."""
    chord_s = np.interp(stamps_s, stamps_s[[0, -1]], arrivals_s[[0, -1]])
    knee = int(np.argmax(np.abs(arrivals_s - chord_s)))
    parts = []
    for part in (slice(None, knee), slice(knee, None)):
        if not _shows_rate(stamps_s[part], arrivals_s[part]):
            return None
        rate, times_s = _lower_line(stamps_s[part], arrivals_s[part])
        if _lateness_s(times_s, arrivals_s[part]) > JITTER_S:
            return None
        parts.append(
            times_s
            if abs(rate - 1) > RATE_TOLERANCE
            else stamps_s[part] - stamps_s[part][0] + times_s[0]
        )
    early_s, late_s = parts
    return np.concatenate([early_s, late_s - late_s[0] + 2 * early_s[-1] - early_s[-2]])


def _shows_rate(stamps_s: Floats, arrivals_s: Floats) -> bool:
    if len(stamps_s) < 3:
        return False
    return bool(np.ptp(stamps_s) > JITTER_S and np.ptp(arrivals_s) >= MIN_RATE_SPAN_S)


def _lateness_s(times_s: Floats, arrivals_s: Floats) -> float:
    """The upper quartile, so that a stall of the link and the burst after it do not count."""
    return float(np.quantile(arrivals_s - times_s, 0.75))


def _lower_line(stamps_s: Floats, arrivals_s: Floats) -> tuple[float, Floats]:
    """Wall seconds per stamped second, and the times on that line."""
    hull: list[tuple[float, float]] = []
    for x, y in sorted(zip(stamps_s.tolist(), arrivals_s.tolist(), strict=True)):
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                break
            hull.pop()
        hull.append((x, y))
    middle_s = float(stamps_s.mean())
    (x0, y0), (x1, y1) = next(edge for edge in pairwise(hull) if edge[1][0] > middle_s)
    rate = (y1 - y0) / (x1 - x0)
    return rate, y0 + rate * (stamps_s - x0)
