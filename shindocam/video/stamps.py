"""Repair timestamps. A sensor exposes at a steady rate, whatever its recorder writes."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d

from shindocam.motion import Floats

# Phones reach 240 frames a second. A higher figure is a time base written as a rate.
MAX_PLAUSIBLE_HZ = 480.0
# Between the usual settings of security cameras, 10 to 30, so that it is never very far out.
ASSUMED_HZ = 20.0
# No codec reorders frames by more; a stamp further than this from its neighbours is a glitch.
MAX_REORDERING_S = 1.0
# When more steps than this run backwards, the stamps are in decoding order.
REORDERED_SHARE = 0.05
# A longer step is a change of the recorder's clock, or a join between two recordings.
MAX_GAP_S = 60.0
# A rate counts as the camera's once this many frames in a row keep it.
SUSTAINED_FRAMES = 25
# How far stamps may stray from a grid, in frames: by rounding alone, and by network jitter.
ROUNDING_FRAMES = 0.1
JITTER_FRAMES = 0.35


@dataclass(frozen=True, eq=False)
class Clock:
    times_s: Floats
    """One for each frame, rising from zero."""
    rate_assumed: bool = False
    jumped: bool = False


def plausible_hz(rates_hz: Iterable[float | None]) -> float | None:
    return next((rate for rate in rates_hz if rate and 0 < rate <= MAX_PLAUSIBLE_HZ), None)


def repair(stamps_s: Floats, stated_hz: float | None) -> Clock:
    """True times from stamps that may be missing (NaN), absurd, disordered or jittered.

    Stamps that make sense outrank `stated_hz`, the header's rate, and their gaps are kept.
    """
    filled_s = _filled(stamps_s)
    period_s = float(np.median(np.diff(np.sort(filled_s)))) if len(filled_s) else 0.0
    if period_s > 0:
        steps_s = np.diff(filled_s)
        jumps = (steps_s > max(MAX_GAP_S, 2 * period_s)) | (
            steps_s < -MAX_REORDERING_S - 4 * period_s
        )
        times_s = _accumulated(np.where(jumps, period_s, steps_s))
        if np.mean(steps_s < 0) > REORDERED_SHARE:
            times_s = np.sort(times_s)
        if np.ptp(times_s) * MAX_PLAUSIBLE_HZ >= len(times_s) - 1:
            return Clock(_evened(times_s), jumped=bool(jumps.any()))
    counted_s = np.arange(len(stamps_s), dtype=np.float64) / (stated_hz or ASSUMED_HZ)
    return Clock(counted_s, rate_assumed=stated_hz is None)


def camera_period_s(times_s: Floats) -> float:
    """The step at the fastest sustained rate: recorders slow down while nothing moves."""
    steps_s = np.diff(times_s)
    fastest_s = median_filter(steps_s, SUSTAINED_FRAMES, mode="mirror").min()
    average_s = uniform_filter1d(steps_s, SUSTAINED_FRAMES).min()
    if fastest_s < average_s / 2:
        # Frames were stamped as they arrived, in bursts.
        return float(average_s)
    return float(steps_s[np.abs(steps_s - fastest_s) <= JITTER_FRAMES * fastest_s].mean())


def _filled(stamps_s: Floats) -> Floats:
    """Missing, repeated and stray stamps replaced from their neighbours; empty if too few hold."""
    known = np.flatnonzero(np.isfinite(stamps_s))
    known = known[np.diff(stamps_s[known], prepend=np.nan) != 0]
    if len(known) >= 2:
        stray_s = stamps_s[known] - median_filter(stamps_s[known], 7, mode="nearest")
        known = known[np.abs(stray_s) <= MAX_REORDERING_S]
    if len(known) < 2:
        return np.empty(0)
    index = np.arange(len(stamps_s))
    known_s = stamps_s[known] - stamps_s[known[0]]
    period_s = np.median(np.diff(known_s) / np.diff(known))
    beyond = index - np.clip(index, known[0], known[-1])
    return np.asarray(np.interp(index, known, known_s) + beyond * period_s)


def _evened(times_s: Floats) -> Floats:
    """The simplest grid that explains the times, or the times themselves if none does."""
    index = np.arange(len(times_s), dtype=np.float64)
    period_s = float(np.median(np.abs(np.diff(times_s)))) or np.ptp(times_s) / len(times_s)
    # A running median removes a stamp that is out of step, and keeps the stair of a lost frame.
    smooth_s = median_filter(times_s - index * period_s, 5, mode="nearest") + index * period_s
    steps_s = np.diff(smooth_s)
    smooth_s = _accumulated(np.where(steps_s > 0.01 * period_s, steps_s, period_s))
    slots = _accumulated(np.maximum(np.rint(np.diff(smooth_s) / camera_period_s(smooth_s)), 1))
    for grid, window, tolerance in (
        (slots, 1, ROUNDING_FRAMES),
        (index, SUSTAINED_FRAMES, JITTER_FRAMES),
        (slots, 5, JITTER_FRAMES),
    ):
        step_s, start_s = np.polyfit(grid, smooth_s, 1)
        astray_s = uniform_filter1d(smooth_s - start_s - step_s * grid, window)
        if np.abs(astray_s).max() < tolerance * step_s:
            return np.asarray(grid * step_s)
    return smooth_s


def _accumulated(steps: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(steps)])
