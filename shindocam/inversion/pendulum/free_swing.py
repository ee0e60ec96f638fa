"""A weight's natural frequency and damping, from a swing that nothing drives."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from shindocam.motion import Floats

LEAST_CYCLES = 4
LEAST_SAMPLES = 20
# Ten times the noise of a bob's track.
LEAST_AMPLITUDE_PX = 0.5
# A free swing is one decaying sine. What leaves more of its variance over is being driven.
MOST_UNEXPLAINED = 0.1
# A hand has let go this long after the widest swing.
RELEASE_S = 0.3


@dataclass(frozen=True)
class FreeSwing:
    omega_rad_s: float
    """Of small swings."""
    damping: float


def time_swing(aside_px: Floats, sample_hz: float, string_px: float = math.inf) -> FreeSwing | None:
    """Fit the swing that follows the widest one; None if that is not a free swing.

    A swing of θ radians runs slow by θ²/16, which is allowed for if the string's length in the
    picture is known. `aside_px` is NaN where the bob was not seen.
    """
    reach_px = np.abs(aside_px - np.nanmedian(aside_px))
    # A barely damped weight may swing widest, by a hair, at any time; a held one, for a while.
    wide = reach_px > 0.9 * np.nanmax(reach_px)
    first = int(np.argmax(wide))
    release = first + int(np.argmin(wide[first:])) + round(RELEASE_S * sample_hz)
    for start in (release, (release + len(aside_px)) // 2):
        if swing := _fit(aside_px[start:], sample_hz, string_px):
            return swing
    return None


def _fit(aside_px: Floats, sample_hz: float, string_px: float) -> FreeSwing | None:
    seen = np.isfinite(aside_px)
    if seen.sum() < LEAST_SAMPLES or math.sqrt(2) * np.nanstd(aside_px) < LEAST_AMPLITUDE_PX:
        return None
    centred_px = np.nan_to_num(aside_px - np.nanmean(aside_px))
    times_s, trace_px = np.flatnonzero(seen) / sample_hz, centred_px[seen]
    size = 16 * len(centred_px)
    peak_rad_s = 2 * np.pi * np.abs(np.fft.rfft(centred_px, size)).argmax() * sample_hz / size
    if peak_rad_s * times_s[-1] < 2 * np.pi * LEAST_CYCLES:
        return None
    angle_rad = math.asin(min(np.abs(trace_px).max() / string_px, 1))

    def misfit(swing: Floats) -> Floats:
        omega, decay = swing[0], swing[0] * swing[1]
        lost_s = angle_rad**2 / 16 * -np.expm1(-2 * decay * times_s) / (2 * decay)
        phase, fading = omega * (times_s - lost_s), np.exp(-decay * times_s)
        terms = np.column_stack([fading * np.cos(phase), fading * np.sin(phase), fading**0])
        return np.asarray(terms @ np.linalg.lstsq(terms, trace_px)[0] - trace_px)

    fit = least_squares(
        misfit, [peak_rad_s, 0.005], bounds=([0.1, 1e-7], [np.inf, 0.5]), x_scale=[1, 0.1]
    )
    if np.mean(fit.fun**2) > MOST_UNEXPLAINED * trace_px.var():
        return None
    return FreeSwing(float(fit.x[0]), float(fit.x[1]))
