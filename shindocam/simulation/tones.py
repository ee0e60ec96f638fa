"""A sound track: an accelerometer's tones under the noise of a shop."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from shindocam.motion import Floats
from shindocam.simulation.ground import AXES
from shindocam.simulation.setups import Tone
from shindocam.simulation.timeline import STEP_S, at

# All as shares of full scale.
TONE_LEVEL, VOICE_LEVEL, HUM_LEVEL, HISS_LEVEL = 0.15, 0.08, 0.02, 0.004
# A cheap oscillator is not quite on its stated carrier.
CARRIER_ERROR_HZ = 1.0
VOICE_HARMONICS = 16


def sound_track(
    tones: Sequence[Tone], floor_m_s2: Floats, audio_hz: int, random: Generator
) -> Floats:
    times_s = np.arange(round(len(floor_m_s2) * STEP_S * audio_hz), dtype=np.float64) / audio_hz
    sound = HISS_LEVEL * random.standard_normal(len(times_s))
    sound += HUM_LEVEL * np.sin(2 * np.pi * 50 * times_s) + _voice(times_s, audio_hz, random)
    for tone in tones:
        floor_gal = 100 * at(floor_m_s2[:, AXES.index(tone.axis)], times_s)
        pitch_hz = random.normal(tone.carrier_hz, CARRIER_ERROR_HZ) + tone.hz_per_gal * floor_gal
        sound += TONE_LEVEL * np.sin(2 * np.pi * np.cumsum(pitch_hz) / audio_hz)
    return sound


def _voice(times_s: Floats, audio_hz: int, random: Generator) -> Floats:
    """Syllables on a gliding pitch, whose harmonics cross the tones."""
    pitch_hz = random.uniform(110, 220) * (1 + 0.15 * np.sin(random.uniform(3, 6) * times_s))
    phase = 2 * np.pi * np.cumsum(pitch_hz) / audio_hz
    syllables = np.maximum(np.sin(random.uniform(15, 25) * times_s), 0)
    buzz = sum(np.sin(order * phase) / order for order in range(1, VOICE_HARMONICS + 1))
    return np.asarray(VOICE_LEVEL * syllables * buzz)
