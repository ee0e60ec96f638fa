"""Response spectra, the SI value and the dominant frequency."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from shindocam.measures.filtering import PADDING_S, upsample
from shindocam.measures.peaks import PEAK_SAMPLE_HZ, band_gain
from shindocam.motion import Floats, Motion

SI_PERIODS_S = np.linspace(0.1, 2.5, 25, dtype=np.float64)
SI_DAMPING = 0.2
# Slower than this, a peak in a camera's spectrum is drift, not shaking.
LOWEST_DOMINANT_HZ = 0.2


@dataclass(frozen=True)
class ResponseSpectrum:
    """Peak responses of a damped oscillator at each period, on the larger horizontal axis."""

    periods_s: Floats
    acceleration_gal: Floats
    """Absolute."""
    velocity_cm_s: Floats
    """Relative to the floor."""


def response_spectrum(motion: Motion, periods_s: Floats, damping: float = 0.05) -> ResponseSpectrum:
    """Solve ü + 2ζωu̇ + ω²u = −a in the frequency domain (Chopra, Dynamics of Structures, A.5)."""
    peaks = np.max(
        [
            _peak_responses(*upsample(trace, motion.sample_hz, PEAK_SAMPLE_HZ), periods_s, damping)
            for trace in motion.horizontals_gal
        ],
        axis=0,
    )
    return ResponseSpectrum(periods_s, peaks[:, 0], peaks[:, 1])


def _peak_responses(
    trace: Floats, sample_hz: float, periods_s: Floats, damping: float
) -> list[tuple[float, float]]:
    # The slowest oscillator must ring down to 1 % before the transform wraps around.
    ring_down_s = max(PADDING_S, 4.6 * periods_s.max() / (2 * np.pi * damping))
    size = fft.next_fast_len(len(trace) + round(ring_down_s * sample_hz), real=True)
    spectrum = np.fft.rfft(trace - trace.mean(), size)
    s = 2j * np.pi * np.fft.rfftfreq(size, 1 / sample_hz)
    peaks = []
    for omega in 2 * np.pi / periods_s:
        restoring = 2 * damping * omega * s + omega**2
        displacement = -spectrum / (s**2 + restoring)
        acceleration, velocity = np.fft.irfft([displacement * restoring, displacement * s], size)
        peaks.append((np.abs(acceleration).max(), np.abs(velocity).max()))
    return peaks


def si_cm_s(motion: Motion) -> float:
    """Housner's (1952) spectrum intensity as Japan's gas networks use it.

    SI = (1 / 2.4) ∫ Sv(T, h = 0.2) dT, over periods from 0.1 to 2.5 s.
    """
    velocity_cm_s = response_spectrum(motion, SI_PERIODS_S, SI_DAMPING).velocity_cm_s
    return float(np.trapezoid(velocity_cm_s, SI_PERIODS_S) / np.ptp(SI_PERIODS_S))


def dominant_hz(motion: Motion) -> float:
    """Where the horizontal acceleration's power peaks, to a hundredth of a hertz."""
    traces = np.array(motion.horizontals_gal)
    size = fft.next_fast_len(max(traces.shape[1], round(100 * motion.sample_hz)), real=True)
    frequency_hz = np.fft.rfftfreq(size, 1 / motion.sample_hz).astype(np.float64)
    spectra = np.fft.rfft(traces - traces.mean(axis=1, keepdims=True), size)
    power = (np.abs(spectra) ** 2).sum(axis=0) * band_gain(frequency_hz) ** 2
    power[frequency_hz < LOWEST_DOMINANT_HZ] = 0
    return float(frequency_hz[power.argmax()])
