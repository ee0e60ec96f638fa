"""Zero-phase filtering by a gain that is a function of frequency."""

from collections.abc import Callable

import numpy as np
from scipy import fft

from shindocam.motion import Floats

# Longer than the memory of the slowest filter here, so that no end wraps to the start.
PADDING_S = 20.0


def apply_gain(trace: Floats, sample_hz: float, gain: Callable[[Floats], Floats]) -> Floats:
    """Remove the mean of `trace`, then scale each frequency above zero by `gain(frequency_hz)`."""
    size = fft.next_fast_len(len(trace) + round(PADDING_S * sample_hz), real=True)
    spectrum = np.fft.rfft(trace - trace.mean(), size)
    spectrum[0] = 0
    spectrum[1:] *= gain(np.fft.rfftfreq(size, 1 / sample_hz)[1:].astype(np.float64))
    return np.fft.irfft(spectrum, size)[: len(trace)]


def upsample(trace: Floats, sample_hz: float, at_least_hz: float) -> tuple[Floats, float]:
    """Band-limited interpolation, so that a peak between two frames is not missed."""
    factor = int(np.ceil(at_least_hz / sample_hz - 1e-9))
    if factor <= 1:
        return trace, sample_hz
    size = fft.next_fast_len(2 * len(trace), real=True)
    mean = trace.mean()
    fine = np.fft.irfft(np.fft.rfft(trace - mean, size), size * factor) * factor + mean
    return fine[: len(trace) * factor], sample_hz * factor
