"""A Wiener filter that changes with time, for noise of which there are samples."""

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.signal import ShortTimeFFT
from scipy.signal.windows import hann

from shindocam.motion import Floats

WINDOW_S = 1.5
# In bins of frequency and steps of time. Power is averaged over about ten independent values.
SMOOTHING = (1.5, 2.0)
# With so few values, pure noise often has this many times its mean power.
NOISE_MARGIN = 1.5


def denoise(trace: Floats, noise_draws: Floats, sample_hz: float) -> Floats:
    """Keep each frequency, at each time, by the share of its power that is not noise.

    Differentiating twice leaves the upper band mostly noise, which would otherwise set the peak.
    """
    window = hann(4 * max(round(WINDOW_S * sample_hz / 4), 2), sym=False)
    transform = ShortTimeFFT(window, len(window) // 4, sample_hz)
    spectra = transform.stft(trace)
    power = gaussian_filter(np.abs(spectra) ** 2, SMOOTHING)
    noise = gaussian_filter(np.mean(np.abs(transform.stft(noise_draws)) ** 2, axis=0), SMOOTHING)
    gain = (1 - NOISE_MARGIN * noise / (power + 1e-12)).clip(min=0)
    return np.asarray(transform.istft(spectra * gain, k1=len(trace)), dtype=np.float64)
