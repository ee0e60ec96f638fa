"""Shaking at a single frequency, as a shaking table or a machine makes it."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from shindocam.measures.filtering import apply_gain
from shindocam.motion import Floats

# No earthquake puts this share of its acceleration's power so near one frequency.
TONE_SHARE = 0.92
TONE_WIDTH_HZ = 0.5
# A tone's amplitude is averaged until noise moves it by this share, within these times.
AMPLITUDE_NOISE = 0.01
AVERAGING_S = (0.2, 0.7)


def tone_hz(
    traces: Sequence[Floats], sample_hz: float, width_hz: float = TONE_WIDTH_HZ
) -> float | None:
    """The frequency that holds nearly all the power, if one does."""
    size = max(len(traces[0]), round(50 * sample_hz))
    frequency_hz, powers = signal.periodogram(np.array(traces), sample_hz, ("tukey", 0.2), size)
    power = powers.sum(axis=0)
    peak_hz = float(frequency_hz[power.argmax()])
    # Around a low frequency the same width would take in the whole of a soft site's record.
    near = np.abs(frequency_hz - peak_hz) < min(width_hz, peak_hz / 4)
    return peak_hz if power[near].sum() > TONE_SHARE * power.sum() else None


def keep_tone(trace: Floats, sample_hz: float, frequency_hz: float, noise_share: float) -> Floats:
    """A Gaussian band around the tone, which cannot overshoot its amplitude.

    `noise_share` is white noise's standard deviation in one second's mean, over the amplitude.
    """
    averaging_s = np.clip((noise_share / AMPLITUDE_NOISE) ** 2 / np.sqrt(np.pi), *AVERAGING_S)
    return apply_gain(
        trace, sample_hz, lambda f: np.exp(-2 * (np.pi * averaging_s * (f - frequency_hz)) ** 2)
    )
