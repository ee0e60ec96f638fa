"""Read the pitch of a frequency-modulated tone from under other sounds.

The tone's band is shifted to zero as z(t), and its pitch is the rate of arg z. A true tone has a
constant |z|, while any other sound disturbs arg z and ln |z| alike. So the rate of ln |z| is a
sample of the error in the pitch: it chooses between filters, and gives the error bar.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft
from scipy.ndimage import binary_dilation, convolve1d, maximum_filter1d, uniform_filter1d
from scipy.signal import firwin

from shindocam.motion import Floats
from shindocam.video.sound import Sound

Complexes = NDArray[np.complex128]

PITCH_SAMPLE_HZ = 100
# JMA's filter is at a fortieth of its peak here, and the error in a pitch grows with frequency.
PITCH_BAND_HZ = 25.0
# Narrow filters shut out a voice, and wide ones follow violent shaking. They start at this half
# width, and each is this much wider than the last.
NARROWEST_HZ = 35.0
WIDENING = 1.7
# About a syllable: the time over which each filter is judged.
JUDGED_OVER_S = 0.2
# A sound that moves the envelope by all of its mean can slip the phase by a whole turn, which
# is a large error and one that ln |z| does not show. Noise alone does so several times a second.
MAX_RIPPLE = 0.65
# Against the tone's usual level: below is silence, and above is a louder sound that took over.
LEVEL_RANGE = (0.25, 1.8)
# −80 dB of full scale, under the noise of any microphone.
SILENCE = 1e-4
# A sudden start or loss of sound clicks for this long through the narrowest filter.
CLICK_S = 0.06


@dataclass(frozen=True, eq=False)
class Pitch:
    """At `PITCH_SAMPLE_HZ`. Where the tone is lost, both series are zero."""

    deviation_hz: Floats
    """From the tone's own mean, so that gravity and a mistuned carrier drop out."""
    error_hz: Floats
    """Not the error itself, but another draw of it."""
    heard: NDArray[np.bool_]


def follow(sound: Sound, carrier_hz: float, reach_hz: float) -> Pitch:
    """The pitch of the tone that stays within `reach_hz` of its carrier."""
    step = math.ceil(4 * reach_hz / PITCH_SAMPLE_HZ)
    spectrum, offsets_hz = _band(sound, carrier_hz, step * PITCH_SAMPLE_HZ)
    count = int(len(sound.samples) / sound.sample_hz * PITCH_SAMPLE_HZ) * step

    def filtered(centre_hz: float, half_width_hz: float) -> Complexes:
        gain = (1 + ((offsets_hz - centre_hz) / half_width_hz) ** 16) ** -0.5
        return np.fft.ifft(spectrum * gain, norm="forward")[:count]

    widest = filtered(0, reach_hz)
    level = max(float(np.median(np.abs(widest))), SILENCE)
    centre_hz = float(np.median(_log_rate_hz(widest, step).imag))
    narrower = math.ceil(math.log(reach_hz / NARROWEST_HZ, WIDENING))
    pitches = [_pitch(widest, level, step)] + [
        _pitch(filtered(centre_hz, NARROWEST_HZ * WIDENING**order), level, step)
        for order in range(narrower)
    ]
    return _blend(pitches)


def _band(sound: Sound, carrier_hz: float, band_sample_hz: int) -> tuple[Complexes, Floats]:
    """The spectrum about the carrier, in the order of a transform at `band_sample_hz`."""
    seconds = fft.next_fast_len(len(sound.samples) // sound.sample_hz + 2, real=True)
    whole = fft.rfft(sound.samples, seconds * sound.sample_hz, norm="forward")
    offsets_hz = np.fft.fftfreq(seconds * band_sample_hz, 1 / band_sample_hz).astype(np.float64)
    bins = np.rint(offsets_hz * seconds).astype(np.intp) + round(carrier_hz * seconds)
    inside = (bins > 0) & (bins < len(whole))
    return (2 * whole.take(bins, mode="clip") * inside).astype(np.complex128), offsets_hz


def _log_rate_hz(band: Complexes, step: int) -> Complexes:
    """d ln z / dt over 2π: the pitch is its imaginary part."""
    logarithm = np.log(np.abs(band) + SILENCE**2) + 1j * np.unwrap(np.angle(band))
    return np.asarray(np.gradient(logarithm) * step * PITCH_SAMPLE_HZ / (2 * np.pi))


def _pitch(band: Complexes, level: float, step: int) -> Pitch:
    rate_hz = _log_rate_hz(band, step)
    taps = firwin(20 * step + 1, PITCH_BAND_HZ, fs=step * PITCH_SAMPLE_HZ)
    pitch_hz, error_hz = (
        convolve1d(part, taps, mode="mirror")[::step] for part in (rate_hz.imag, rate_hz.real)
    )
    window = round(JUDGED_OVER_S * PITCH_SAMPLE_HZ * step)
    envelope = np.abs(band) / level
    mean = uniform_filter1d(envelope, window)
    steady = maximum_filter1d(np.abs(envelope - mean) > MAX_RIPPLE * mean, window)[::step] == 0
    mean = mean[::step]
    return Pitch(pitch_hz, error_hz, steady & (mean > LEVEL_RANGE[0]) & (mean < LEVEL_RANGE[1]))


def _blend(pitches: list[Pitch]) -> Pitch:
    """At each moment, lean on the filters whose tone is the steadiest."""
    deviations_hz = np.array([pitch.deviation_hz for pitch in pitches])
    errors_hz = np.array([pitch.error_hz for pitch in pitches])
    steady = np.array([pitch.heard for pitch in pitches])
    variances = uniform_filter1d(errors_hz**2, round(JUDGED_OVER_S * PITCH_SAMPLE_HZ))
    lost = steady.sum(axis=0) == 0
    lost[[0, -1]] = True
    heard = ~binary_dilation(lost, iterations=round(CLICK_S * PITCH_SAMPLE_HZ))
    if not heard.any():
        return Pitch(np.zeros(len(heard)), np.zeros(len(heard)), heard)
    weights = (steady | lost) / (np.abs(variances) + 1e-9) ** 2
    deviation_hz = np.average(deviations_hz, axis=0, weights=weights)
    error_hz = np.average(errors_hz, axis=0, weights=weights)
    return Pitch((deviation_hz - deviation_hz[heard].mean()) * heard, error_hz * heard, heard)
