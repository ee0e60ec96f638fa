"""The floor's true motion."""

import numpy as np
from scipy import signal

from shindocam.measures.intensity import jma_intensity
from shindocam.motion import Axis, Floats, Motion

AXES: tuple[Axis, ...] = ("x", "y", "z")
SAMPLE_HZ = 200.0
# Saragoni and Hart's (1974) window, with the values that Boore (2003) gives for it.
PEAK_AT, LEFT_AT_END = 0.2, 0.05
# A sine that began at full strength would set the floor drifting and every mount ringing.
SINE_RAMP_S = 1.5


def earthquake(seed: int, intensity: float, duration_s: float = 10, onset_s: float = 2) -> Motion:
    """Windowed noise with an earthquake's spectrum (Boore's stochastic method), at `intensity`.

    The P wave arrives at `onset_s`, and the coda has faded by the end. The seed decides the
    source's corner, the soil's resonance and how the three axes share the shaking.
    """
    random = np.random.default_rng(seed)
    since_s = _times_s(duration_s) - onset_s
    span_s = duration_s - onset_s
    s_delay_s = span_s * random.uniform(0.08, 0.2)
    p_wave = _window(since_s, 2.5 * s_delay_s)
    s_wave = _window(since_s - s_delay_s, (span_s - s_delay_s) * random.uniform(0.65, 0.85))
    corner_hz, soil_hz = random.uniform(0.3, 0.8), np.exp(random.uniform(np.log(1), np.log(6)))
    soil_damping, cutoff_hz = random.uniform(0.3, 0.6), random.uniform(7, 14)

    def component(envelope: Floats, stiffer: float, strength: float) -> Floats:
        shaping = _spectrum(corner_hz, soil_hz * stiffer, soil_damping, cutoff_hz)
        trace = signal.sosfilt(shaping, envelope * random.standard_normal(len(envelope)))
        return np.asarray(trace * strength / trace.std())

    gal: dict[Axis, Floats] = {
        "x": component(0.15 * p_wave + s_wave, 1, random.lognormal(0, 0.15)),
        "y": component(0.15 * p_wave + s_wave, 1, random.lognormal(0, 0.15)),
        # The vertical is weaker and faster, and more of it comes with the P wave.
        "z": component(0.5 * p_wave + s_wave, 1.8, 0.55 * random.lognormal(0, 0.25)),
    }
    scale = 10 ** ((intensity - jma_intensity(Motion(SAMPLE_HZ, gal))) / 2)
    return Motion(SAMPLE_HZ, {axis: trace * scale for axis, trace in gal.items()})


def sine(
    frequency_hz: float, amplitude_gal: float, duration_s: float = 10, axis: Axis = "x"
) -> Motion:
    """A shaking table: it stands still for half a second at each end, and ramps up and down."""
    times_s = _times_s(duration_s)
    # A straight ramp of whole cycles leaves the table no velocity of its own.
    ramp_s = max(1, round(SINE_RAMP_S * frequency_hz)) / frequency_hz
    ramp = np.clip((np.minimum(times_s, duration_s - times_s) - 0.5) / ramp_s, 0, 1)
    trace = amplitude_gal * ramp * np.sin(2 * np.pi * frequency_hz * times_s)
    return Motion(SAMPLE_HZ, {**stillness(duration_s).gal, axis: trace})


def stillness(duration_s: float = 10) -> Motion:
    return Motion(SAMPLE_HZ, {axis: np.zeros_like(_times_s(duration_s)) for axis in AXES})


def _times_s(duration_s: float) -> Floats:
    return np.arange(round(duration_s * SAMPLE_HZ), dtype=np.float64) / SAMPLE_HZ


def _window(since_s: Floats, length_s: float) -> Floats:
    power = -PEAK_AT * np.log(LEFT_AT_END) / (1 + PEAK_AT * (np.log(PEAK_AT) - 1))
    progress = np.maximum(since_s, 0) / (PEAK_AT * length_s)
    return np.asarray((progress * np.exp(1 - progress)) ** power)


def _spectrum(corner_hz: float, soil_hz: float, soil_damping: float, cutoff_hz: float) -> Floats:
    """Brune's ω² source, a Kanai-Tajimi soil layer and a high cut: causal, so silent before."""
    corner, soil, cutoff = 2 * np.pi * np.array([corner_hz, soil_hz, cutoff_hz])
    # The third zero at the origin brings the floor back to where it began.
    zeros = [0, 0, 0, -soil / (2 * soil_damping)]
    poles = [
        *(-corner, -corner, -corner / 2),
        *np.roots([1, 2 * soil_damping * soil, soil**2]),
        *np.roots([1, np.sqrt(2) * cutoff, cutoff**2]),
    ]
    return np.asarray(signal.zpk2sos(*signal.bilinear_zpk(zeros, poles, 1, SAMPLE_HZ)))
