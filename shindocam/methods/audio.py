"""An accelerometer beside the microphone: each axis moves a tone, f = carrier + hz_per_gal · a."""

import math
from dataclasses import dataclass

import numpy as np

from shindocam.inversion.tones import NARROWEST_HZ, PITCH_BAND_HZ, PITCH_SAMPLE_HZ, Pitch, follow
from shindocam.measurement import Flag
from shindocam.measures.intensity import jma_intensity
from shindocam.methods.envelope import envelope_gal, strong_span_s
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.methods.method import Viewing
from shindocam.motion import Axis, Floats, Motion
from shindocam.profile import AudioTone, Profile
from shindocam.video.frame import Frame
from shindocam.video.sound import Sound
from shindocam.video.timeline import Timeline

# These fit three axes of ±2,500 gal into a telephone's band, which is all that G.711 carries.
USUAL_CARRIERS_HZ: dict[Axis, float] = {"x": 1020, "y": 1700, "z": 2380}
USUAL_HZ_PER_GAL = 0.125
# Above the strongest horizontal shaking on record, with gravity on top for a vertical axis.
FULL_SCALE_GAL = 4000
# Bounds the work for a very sensitive tone.
MAX_REACH_HZ = 1500
MIN_SOUND_S = 2.0
# A tone heard for less of the time is not there: noise passes for one now and then.
MIN_HEARD_SHARE = 0.7
# In intensity: a sensor's gain is good to about 2 %, and an assumed one to a factor of two.
GAIN_SIGMA = 0.02
ASSUMED_GAIN_SIGMA = 0.6
LOST_TONE_SIGMA = 0.2
# Shaking counts from 2.5 times the amplitude of the noise, and from class 2: below that,
# footsteps and traffic move a floor as much.
OVER_NOISE = 0.8
MIN_INTENSITY = 1.5
# An earthquake stays above this share of its peak for seconds, even beside its fault. A knock or
# a slammed door does not.
LASTING_SHARE = 0.06
MIN_LASTING_S = 2.0
# A bound stands this far above what was read, for axes without a tone and for the sensor's gain.
BOUND_MARGIN = 0.5
VERTICAL_ONLY_MARGIN = 1.0
# A tone lost this close to strong shaking may have hidden more of it.
NEAR_S = 0.5

NO_SOUND = Flag(
    code="no_sound",
    message="The clip has no sound; turn on the camera's microphone, and export with sound.",
)
NO_TONES = Flag(
    code="tones_not_heard",
    message="The sensor's tones are not on the sound track; check its power, its volume and "
    "carrier_hz in the profile.",
)
TONE_LOST = Flag(
    code="tone_lost",
    message="A tone of the sensor was missing or drowned out; move it closer to the microphone.",
)
JOLT = Flag(code="sensor_jolted", message="The sensor was jolted, too briefly for an earthquake.")
GIVE_GAIN = Flag(
    code="give_hz_per_gal", message="Put the sensor's hz_per_gal in the profile, for each axis."
)


@dataclass(frozen=True)
class _Tone:
    axis: Axis
    carrier_hz: float
    hz_per_gal: float


class AudioMethod:
    def __init__(self, viewing: Viewing) -> None:
        stated = viewing.profile.audio or (AudioTone(),) * 3
        self._tones = _completed(stated)
        self._gain_assumed = any(tone.hz_per_gal is None for tone in stated)
        self._listen = viewing.listen

    @staticmethod
    def suits(profile: Profile) -> bool:
        return bool(profile.audio)

    def watch(self, frame: Frame) -> None:
        """The picture plays no part."""

    def estimate(self, timeline: Timeline) -> Estimate:
        sound = self._listen(max(tone.carrier_hz for tone in self._tones) + MAX_REACH_HZ)
        if sound is None or len(sound.samples) < MIN_SOUND_S * sound.sample_hz:
            return Unusable(NO_SOUND)
        followed = {tone: self._follow(sound, tone) for tone in self._tones}
        pitches = {
            t: pitch for t, pitch in followed.items() if pitch.heard.mean() > MIN_HEARD_SHARE
        }
        if not pitches:
            return Unusable(NO_TONES)
        signal = {
            tone.axis: pitch.deviation_hz / tone.hz_per_gal for tone, pitch in pitches.items()
        }
        error = {tone.axis: pitch.error_hz / tone.hz_per_gal for tone, pitch in pitches.items()}
        motion = Motion(PITCH_SAMPLE_HZ, signal, sound.start_s)
        lost_s = motion.times_s[~np.all([pitch.heard for pitch in pitches.values()], axis=0)]
        flags = (TONE_LOST,) if len(pitches) < len(followed) else ()
        noise = Motion(PITCH_SAMPLE_HZ, error)
        return self._quiet(motion, noise, flags) or self._shaking(motion, noise, lost_s, flags)

    def _follow(self, sound: Sound, tone: _Tone) -> Pitch:
        others_hz = [abs(each.carrier_hz - tone.carrier_hz) for each in self._tones if each != tone]
        swing_hz = FULL_SCALE_GAL * abs(tone.hz_per_gal) + NARROWEST_HZ
        reach_hz = min(swing_hz, MAX_REACH_HZ, tone.carrier_hz, *(hz / 2 for hz in others_hz))
        return follow(sound, tone.carrier_hz, max(reach_hz, NARROWEST_HZ))

    def _quiet(self, motion: Motion, noise: Motion, flags: tuple[Flag, ...]) -> Quiet | None:
        intensity = jma_intensity(motion)
        threshold = max(jma_intensity(noise) + OVER_NOISE, MIN_INTENSITY)
        envelope = envelope_gal(motion)
        lasting = envelope > np.maximum(LASTING_SHARE * envelope.max(), 2 * envelope_gal(noise))
        lasting_s = np.count_nonzero(lasting) / motion.sample_hz
        if intensity > threshold and lasting_s >= MIN_LASTING_S:
            return None
        margin = BOUND_MARGIN + 2 * ASSUMED_GAIN_SIGMA * self._gain_assumed
        if not motion.horizontals_gal:
            margin += VERTICAL_ONLY_MARGIN
        return Quiet(
            intensity_at_most=max(intensity, threshold) + margin,
            flags=(*flags, JOLT) if intensity > threshold else flags,
            advice=GIVE_GAIN if self._gain_assumed else None,
        )

    def _shaking(
        self, motion: Motion, noise: Motion, lost_s: Floats, flags: tuple[Flag, ...]
    ) -> Shaking:
        intensity = jma_intensity(motion)
        redrawn = [
            Motion(
                motion.sample_hz, {a: gal + sign * noise.gal[a] for a, gal in motion.gal.items()}
            )
            for sign in (1, -1)
        ]
        noise_sigma = max(abs(jma_intensity(each) - intensity) for each in redrawn)
        gain_sigma = ASSUMED_GAIN_SIGMA if self._gain_assumed else GAIN_SIGMA
        start_s, end_s = strong_span_s(motion)
        # Every record's own ends count as lost, and say nothing about its tones.
        first_s, last_s = motion.times_s[[0, -1]] + (NEAR_S, -NEAR_S)
        near = (lost_s > max(start_s - NEAR_S, first_s)) & (lost_s < min(end_s + NEAR_S, last_s))
        interrupted = bool(near.any())
        return Shaking(
            motion,
            band_hz=(0.0, PITCH_BAND_HZ),
            intensity_sigma=math.hypot(gain_sigma, noise_sigma, LOST_TONE_SIGMA * interrupted),
            lower_bound=interrupted,
            flags=(TONE_LOST,) if interrupted else flags,
            advice=GIVE_GAIN if self._gain_assumed else None,
        )


def _completed(stated: tuple[AudioTone, ...]) -> list[_Tone]:
    """Tones without an axis take the free ones in the order x, y, z."""
    free = (axis for axis in USUAL_CARRIERS_HZ if all(tone.axis != axis for tone in stated))
    axes = [tone.axis or next(free) for tone in stated]
    return [
        _Tone(axis, tone.carrier_hz or USUAL_CARRIERS_HZ[axis], tone.hz_per_gal or USUAL_HZ_PER_GAL)
        for axis, tone in zip(axes, stated, strict=True)
    ]
