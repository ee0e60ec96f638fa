import numpy as np
import pytest
from scipy.signal import resample_poly

import shindocam
from shindocam.fusion import fuse
from shindocam.measures.peaks import pga_gal
from shindocam.methods.audio import AudioMethod
from shindocam.methods.method import Viewing
from shindocam.motion import Motion
from shindocam.profile import Profile
from shindocam.simulation import Encoding, Lens, Sensor, Setup, Tone, earthquake, film, stillness
from shindocam.video.sound import Sound
from tests.support.exports import codes, panning, write

SAMPLE_HZ = 8000
CARRIERS_HZ = {"x": 1020, "y": 1700, "z": 2380}
PROFILE = Profile(audio=[{"hz_per_gal": 0.125}] * 3)


def quake(intensity):
    return earthquake(seed=3, intensity=intensity, duration_s=14, onset_s=2)


def track(floor, voice=0.3, axes="xyz"):
    """Tones under hiss and a voice, whose first harmonic is `voice` times as loud as a tone."""
    gal = {a: resample_poly(floor.gal[a], SAMPLE_HZ, round(floor.sample_hz)) for a in "xyz"}
    times_s = np.arange(len(gal["x"])) / SAMPLE_HZ

    def phase(pitch_hz):
        return 2 * np.pi * np.cumsum(pitch_hz) / SAMPLE_HZ

    # Gravity holds the vertical tone off its carrier.
    gal["z"] += 981
    tones = sum(np.sin(phase(CARRIERS_HZ[axis] + 0.125 * gal[axis])) for axis in axes)
    glottis = phase(160 + 30 * np.sin(4 * times_s))
    speech = np.maximum(np.sin(9 * times_s), 0) * sum(np.sin(k * glottis) / k for k in range(1, 16))
    hiss = np.random.default_rng(0).normal(0, 0.03, len(times_s))
    return (0.1 * (tones + voice * speech + hiss)).astype(np.float32)


def hear(samples, profile=PROFILE):
    viewing = Viewing(profile, None, lambda _: Sound(samples, SAMPLE_HZ))
    return fuse({"audio": AudioMethod(viewing).estimate(None)})


@pytest.mark.parametrize(("codec", "audio_hz"), [("aac", 16_000), ("pcm_mulaw", 8000)])
def test_tones_survive_the_codec_and_video_too_slow_for_any_other_method(tmp_path, codec, audio_hz):
    setup = Setup(
        lens=Lens(width_px=96, height_px=64),
        sensor=Sensor(fps=2),
        encoding=Encoding(audio_codec=codec, audio_hz=audio_hz),
        tones=tuple(Tone(axis, carrier_hz) for axis, carrier_hz in CARRIERS_HZ.items()),
    )
    clip = film(tmp_path / "clip.mov", quake(4.5), setup, seed=0)
    found = shindocam.analyze(clip.path, clip.profile)
    assert found.method == "audio"
    assert found.intensity == pytest.approx(4.5, abs=0.015)
    assert found.pga_gal == pytest.approx(clip.pga_gal, rel=0.02)


@pytest.mark.parametrize("intensity", [3.0, 5.0, 6.7])
def test_weak_and_violent_shaking_are_read_under_a_voice(intensity):
    found = hear(track(quake(intensity)))
    assert found.intensity == pytest.approx(intensity, abs=0.02)
    assert found.pga_gal == pytest.approx(pga_gal(quake(intensity)), rel=0.04)
    assert found.intensity_sigma < 0.04
    assert not found.flags


@pytest.mark.parametrize("voice", [2, 6])
@pytest.mark.parametrize("intensity", [2.5, 3.5, 5.0, 6.5])
def test_shouting_widens_the_answer_and_does_not_falsify_it(intensity, voice):
    found = hear(track(quake(intensity), voice))
    if found.status == "measured":
        assert abs(found.intensity - intensity) < 3 * found.intensity_sigma
    else:
        assert found.intensity_at_most > intensity


@pytest.mark.parametrize("voice", [0.3, 2, 6])
def test_a_voice_alone_is_no_earthquake(voice):
    assert hear(track(stillness(duration_s=10), voice)).status == "below_threshold"


def test_a_knock_on_the_sensor_is_no_earthquake():
    since_s = np.maximum(np.arange(2000) / 200 - 4, 0)
    knock_gal = 800 * np.exp(-5 * since_s) * np.sin(2 * np.pi * 12 * since_s)
    found = hear(track(Motion(200, dict.fromkeys("xyz", knock_gal))))
    assert (found.status, codes(found)) == ("below_threshold", ["sensor_jolted"])


@pytest.mark.parametrize("loudness", [0, 1])
def test_a_track_without_tones_cannot_tell(loudness):
    found = hear(loudness * track(quake(5), voice=2, axes=""))
    assert (found.status, codes(found)) == ("unusable", ["tones_not_heard"])


def test_a_clip_without_sound_cannot_tell(tmp_path):
    found = shindocam.analyze(write(tmp_path / "a.mp4", panning(60)), method="audio")
    assert (found.status, codes(found)) == ("unusable", ["no_sound"])


def test_a_dead_tone_leaves_its_axis_unseen():
    found = hear(track(quake(5), axes="xz"))
    assert (found.axes, codes(found)) == (("x", "z"), ["tone_lost"])
    assert abs(found.intensity - 5) < 2 * found.intensity_sigma


def test_sound_lost_at_the_peak_gives_a_lower_bound():
    floor = quake(5)
    samples = track(floor)
    peak = round(np.abs(floor.gal["x"]).argmax() / floor.sample_hz * SAMPLE_HZ)
    samples[peak - 4000 : peak + 4000] = 0
    found = hear(samples)
    assert found.lower_bound
    assert found.intensity < 5.02


def test_an_unstated_gain_is_assumed_and_the_sigma_says_so():
    found = hear(track(quake(5)), Profile())
    assert found.intensity_sigma > 0.5
    assert found.advice.code == "give_hz_per_gal"
