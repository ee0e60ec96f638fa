"""Peak acceleration and velocity, in the band that cameras and stations share."""

from collections.abc import Iterable

import numpy as np
from scipy.integrate import cumulative_trapezoid

from shindocam.measures.filtering import apply_gain, upsample
from shindocam.motion import Floats, Motion

BAND_TOP_HZ = 11.5
"""The corner of a low-pass that is flat through 10 Hz, about all that 30 frames a second hold."""
# Integration turns any slow drift into velocity; strong motion has little below this.
VELOCITY_LOW_CUT_HZ = 0.1
# Ten samples in a cycle at 10 Hz, as K-NET's own peaks have.
PEAK_SAMPLE_HZ = 100.0


def band_gain(frequency_hz: Floats, top_hz: float = BAND_TOP_HZ) -> Floats:
    return (1 + (frequency_hz / top_hz) ** 24) ** -0.5


def pga_gal(motion: Motion, top_hz: float = BAND_TOP_HZ) -> float:
    """The peak acceleration on the larger horizontal axis, below `top_hz`."""
    return _peak(
        apply_gain(*fine, lambda f: band_gain(f, top_hz)) for fine in _fine_horizontals(motion)
    )


def pgv_cm_s(motion: Motion, top_hz: float = BAND_TOP_HZ) -> float:
    """The peak velocity on the larger horizontal axis, below `top_hz`."""

    def gain(frequency_hz: Floats) -> Floats:
        low_cut = (1 + (VELOCITY_LOW_CUT_HZ / frequency_hz) ** 8) ** -0.5
        return band_gain(frequency_hz, top_hz) * low_cut

    return _peak(
        apply_gain(cumulative_trapezoid(trace - trace.mean(), dx=1 / hz, initial=0), hz, gain)
        for trace, hz in _fine_horizontals(motion)
    )


def _fine_horizontals(motion: Motion) -> list[tuple[Floats, float]]:
    return [upsample(trace, motion.sample_hz, PEAK_SAMPLE_HZ) for trace in motion.horizontals_gal]


def _peak(traces: Iterable[Floats]) -> float:
    return max(float(np.abs(trace).max()) for trace in traces)
