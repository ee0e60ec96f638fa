"""A camera that moves with the floor and watches something that stands still.

The picture's shift is then the floor's displacement, and differentiating it twice multiplies the
tracker's noise by the square of the frequency. So only what stands above that noise is kept.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from shindocam.inversion.mount.series import fill_gaps
from shindocam.inversion.mount.tone import keep_tone, tone_hz
from shindocam.motion import Floats

# The spectrum is smoothed over this, and noise alone seldom reaches this multiple of its mean.
SMOOTHING_HZ = 0.3
CLEAR_OF_NOISE = 2.5
# A floor's displacement falls steeply with frequency, so the top of the band shows the noise.
NOISE_FROM_SHARE = 0.36
# No tracker is better than this in compressed video, whatever a still picture suggests.
LEAST_NOISE_PX = 0.002


@dataclass(frozen=True, eq=False)
class Differentiated:
    shifts_px: Floats
    """Axes × samples, with the gaps filled."""
    px_s2: Floats
    noise_px: float
    top_hz: float
    """The highest frequency that stood above the noise; zero if none did."""
    tone_hz: float | None


def differentiate_twice(
    shifts_px: Floats, known: NDArray[np.bool_], frame_hz: float
) -> Differentiated:
    """Of evenly sampled shifts (axes × samples), of which only those `known` count."""
    filled_px = np.array([_filled(axis, known) for axis in shifts_px])
    # Differences first: they are local, so a clip that ends displaced does not ring.
    differences = np.pad(np.diff(filled_px, 2), ((0, 0), (1, 1))) * frame_hz**2
    count = differences.shape[1]
    size = fft.next_fast_len(2 * count, real=True)
    frequency_hz = np.fft.rfftfreq(size, 1 / frame_hz)
    exact = np.fft.rfft(differences, size) / np.sinc(frequency_hz / frame_hz) ** 2

    power = np.abs(exact) ** 2
    white = count * (2 * np.pi * np.maximum(frequency_hz, SMOOTHING_HZ)) ** 4
    upper = frequency_hz > NOISE_FROM_SHARE * frame_hz
    # The median of an exponential variable is ln 2 of its mean.
    variances = np.median(power[:, upper] / white[upper], axis=1, keepdims=True) / math.log(2)
    variances = np.maximum(variances, LEAST_NOISE_PX**2)
    clearance = ndimage.gaussian_filter1d(
        power / (variances * white), SMOOTHING_HZ / frequency_hz[1]
    )
    gains = np.clip(clearance / CLEAR_OF_NOISE - 1, 0, 1)
    px_s2 = np.fft.irfft(exact * gains, size)[:, :count]

    noise_px = math.sqrt(variances.max())
    top_hz = float(frequency_hz[gains.max(axis=0) > 0.5].max(initial=0))
    tone = tone_hz(list(px_s2), frame_hz) if top_hz else None
    if tone:
        noise_share = noise_px * (2 * np.pi * tone) ** 2 / np.abs(px_s2).max() / math.sqrt(frame_hz)
        whole = np.fft.irfft(exact, size)[:, :count]
        px_s2 = np.array([keep_tone(axis, frame_hz, tone, noise_share) for axis in whole])
    return Differentiated(filled_px, px_s2, noise_px, top_hz, tone)


def _filled(shifts_px: Floats, known: NDArray[np.bool_]) -> Floats:
    """Linear prediction works about zero, so the slow part is bridged apart."""
    places = np.arange(len(known))
    slow_px = ndimage.gaussian_filter1d(np.interp(places, places[known], shifts_px[known]), 8)
    return np.asarray(slow_px + fill_gaps(np.where(known, shifts_px - slow_px, 0), known))
