"""The noise of the bobs' tracks, and keeping it out of the floor's motion."""

from functools import partial

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter
from scipy.signal import ShortTimeFFT
from scipy.signal.windows import hann, tukey

from shindocam.measures.filtering import apply_gain
from shindocam.measures.peaks import band_gain
from shindocam.motion import Floats

WINDOW_S = 0.8
# In bins of frequency and steps of time. Power is averaged over about ten independent values.
SMOOTHING = (1.2, 2.0)
# A little more than the noise's mean power is taken, since what is left of it only adds to peaks.
NOISE_MARGIN = 1.05
# A step this small beside the next one, in every bob at once, is a repeated picture.
REPEAT_SHARE, REPEAT_NEXT_PX = 0.15, 0.5
# Above this share of the frame rate a track is all noise, unless the rate is so low that the
# shaking reaches there.
JITTER_SHARE, LOWEST_JITTER_HZ = 0.41, 8.0
# The band ends where the noise's RMS reaches this share of the peak of the slow part,
MOST_NOISE_SHARE, SLOW_HZ = 0.2, 4.0
# unless the fast part stands this many times above its noise.
CLEAR_RATIO = 4.0


def bridge(trace: Floats) -> Floats:
    """Fill the NaNs of `trace`: smoothly for a frame or two, and no further out than was seen."""
    seen = np.flatnonzero(np.isfinite(trace))
    spline = CubicSpline(seen, trace[seen], bc_type="natural")
    filled = spline(np.arange(len(trace)).clip(seen[0], seen[-1]))
    return np.asarray(filled.clip(trace[seen].min(), trace[seen].max()))


def without_repeats(tracks: Floats) -> Floats:
    """Blank the frames that only repeat the last, which look like any other in a still room."""
    steps_px = np.pad(np.diff(tracks[..., :2], axis=1), ((0, 0), (2, 1), (0, 0)))
    before_px, own_px, after_px = steps_px[:, :-2], steps_px[:, 1:-1], steps_px[:, 2:]
    # A bob also stands still between two frames when it turns, but then it goes back.
    onward_px = np.linalg.norm(after_px, axis=2) * ((before_px * after_px).sum(axis=2) > 0)
    next_px = np.fmax.reduce(onward_px)
    stood = np.fmax.reduce(np.linalg.norm(own_px, axis=2)) < REPEAT_SHARE * next_px
    return np.where((stood & (next_px > REPEAT_NEXT_PX))[:, None], np.nan, tracks)


def jitter_px(tracks: Floats, sample_hz: float, moving: Floats) -> Floats:
    """Each bob's sideways noise while it moves, from the top of its track's spectrum.

    A codec moves a small bob in fits and starts, so this can far exceed its noise in height.
    """
    top_hz = JITTER_SHARE * sample_hz
    if top_hz < LOWEST_JITTER_HZ:
        return np.zeros(len(tracks))
    # The window keeps a swing that the clip cuts off from ringing through the band.
    window = tukey(tracks.shape[1], 0.2)
    aside_px = np.array([bridge(track[:, 0]) - np.nanmean(track[:, 0]) for track in tracks])
    spectra = np.fft.rfft(aside_px * window)
    fast = np.fft.rfftfreq(len(window), 1 / sample_hz) > top_hz
    power = np.mean(np.abs(spectra[:, fast]) ** 2, axis=1)
    return np.asarray(np.sqrt(power / (moving @ window**2 + 1)))


def clear_top_hz(trace: Floats, noise_draws: Floats, sample_hz: float, top_hz: float) -> float:
    """The frequency, `top_hz` at most, above which noise would set the peak of `trace`."""

    def below(signal: Floats, hz: float) -> Floats:
        return apply_gain(signal, sample_hz, partial(band_gain, top_hz=hz))

    slow, noise = below(trace, SLOW_HZ), noise_draws[0]
    if top_hz <= SLOW_HZ or np.std(below(trace, top_hz) - slow) > CLEAR_RATIO * np.std(noise):
        return top_hz
    for hz in np.geomspace(top_hz, SLOW_HZ, 8).tolist():
        if np.std(below(noise, hz)) < MOST_NOISE_SHARE * np.abs(slow).max():
            return float(hz)
    return SLOW_HZ


def denoise(trace: Floats, noise_draws: Floats, sample_hz: float) -> Floats:
    """Take the noise's power from each frequency at each time, and keep the phase.

    Differentiating twice leaves the upper band mostly noise, which would otherwise set the peak.
    A Wiener filter would take the signal's power down too, and read peaks low.
    """
    window = hann(4 * max(round(WINDOW_S * sample_hz / 4), 2), sym=False)
    transform = ShortTimeFFT(window, len(window) // 4, sample_hz)
    spectra = transform.stft(trace)
    power = gaussian_filter(np.abs(spectra) ** 2, SMOOTHING)
    noise = gaussian_filter(np.mean(np.abs(transform.stft(noise_draws)) ** 2, axis=0), SMOOTHING)
    gain = np.sqrt((1 - NOISE_MARGIN * noise / (power + 1e-12)).clip(min=0))
    return np.asarray(transform.istft(spectra * gain, k1=len(trace)), dtype=np.float64)
