import numpy as np
import pytest
from scipy import ndimage, signal

from shindocam.measures.intensity import jma_intensity
from shindocam.methods.estimate import Quiet, Shaking, Unusable
from shindocam.methods.target.bending import estimate_bending
from shindocam.motion import Motion
from shindocam.profile import Mount, Profile
from shindocam.simulation import earthquake, sine
from tests.support.swings import CEILING, bent_rad, blows, filmed, level_motion, profile_of

CALIBRATED = profile_of(CEILING)
FLOOR = earthquake(seed=2, intensity=5.2, duration_s=10, onset_s=2)
TIMES_S = FLOOR.times_s
NOISE = np.random.default_rng(0).standard_normal((3, len(TIMES_S)))


def estimate(turn_rad, profile=CALIBRATED, fps=30):
    return estimate_bending(*filmed(turn_rad, fps), profile, ())


def codes(found):
    return [found.reason.code] if isinstance(found, Unusable) else [f.code for f in found.flags]


def error(found, floor=FLOOR):
    return jma_intensity(found.motion) + found.intensity_offset - jma_intensity(floor)


def test_each_missing_fact_widens_the_sigma_and_is_asked_for():
    profiles = CALIBRATED, profile_of(Mount(arm_m=0.2)), Profile()
    calibrated, taped, unknown = (estimate(bent_rad(FLOOR), profile) for profile in profiles)
    assert calibrated.intensity_sigma < 0.07 < taped.intensity_sigma < 0.15
    assert 0.4 < unknown.intensity_sigma < 0.6
    assert calibrated.advice is None
    assert (taped.advice.code, unknown.advice.code) == ("give_natural_frequency", "give_arm")
    for found in (calibrated, taped, unknown):
        assert abs(error(found)) < 2 * found.intensity_sigma


def test_a_slip_on_the_largest_pulse_is_flagged_and_neither_adds_nor_swallows_a_pulse():
    found = estimate(bent_rad(FLOOR) + np.outer(np.clip((TIMES_S - 4.5) * 10, 0, 1), (0.026, 0, 0)))
    assert codes(found) == ["aim_slipped"]
    assert abs(error(found)) < 0.1


def test_losing_the_picture_in_strong_shaking_gives_a_lower_bound():
    rotation, timeline = filmed(bent_rad(FLOOR))
    rotation.seen[np.abs(rotation.angles_rad[:, 0]).argmax() :] = False
    found = estimate_bending(rotation, timeline, CALIBRATED, ())
    assert found.lower_bound
    assert codes(found) == ["view_lost"]


def test_shaking_from_the_first_frame_is_measured():
    turn_rad = bent_rad(FLOOR)
    first = np.abs(turn_rad[:, 0]).argmax() - 100
    filmed_part = Motion(200, {axis: gal[first:] for axis, gal in FLOOR.gal.items()})
    assert abs(error(estimate(turn_rad[first:]), filmed_part)) < 0.1


def test_an_earthquake_is_measured_although_a_harder_knock_came_first():
    turn_rad = np.vstack([bent_rad(blows([2], gal=5000)), bent_rad(FLOOR)])
    assert abs(error(estimate(turn_rad))) < 0.1


@pytest.mark.parametrize("frequency_hz", [1, 5, 10])
def test_a_shaking_tables_sine_is_read_within_five_percent(frequency_hz):
    found = estimate(bent_rad(sine(frequency_hz, 100, duration_s=10)))
    assert codes(found) == ["single_frequency"]
    steady_gal = found.motion.gal["x"][np.abs(found.motion.times_s - 5) < 1]
    assert np.sqrt(2) * steady_gal.std() == pytest.approx(100, rel=0.05)


def test_hard_shaking_on_rock_is_measured_when_aliased_ringing_hides_its_long_periods():
    dome = Mount(kind="ceiling", arm_m=0.08, natural_hz=11, damping=0.04)
    band = signal.sosfilt(signal.butter(1, (6, 14), "band", fs=200, output="sos"), NOISE)
    floor = level_motion(*(900 * band[:2] * np.exp(-(((TIMES_S - 5) / 1.5) ** 2))))
    found = estimate(bent_rad(floor, dome), profile_of(dome), fps=12)
    assert abs(error(found, floor)) < 2 * found.intensity_sigma


def lorry(band_hz=(8, 14), gal=300, mount=CEILING):
    rumble = signal.sosfilt(signal.butter(3, band_hz, "band", fs=200, output="sos"), NOISE)
    passing = gal * np.exp(-(((TIMES_S - 5) / 1.5) ** 2))
    return bent_rad(level_motion(*(passing * rumble[:2])), mount)


def fan():
    phase = 2 * np.pi * 13.3 * TIMES_S
    return bent_rad(
        level_motion(*(300 * np.clip(TIMES_S - 3, 0, 1) * [np.sin(phase), np.cos(phase)]))
    )


def hand():
    wander = sum(size * ndimage.gaussian_filter1d(NOISE, size) for size in (10, 30, 80))
    return 0.01 * wander.T / wander.std()


IMPOSTORS = {
    "a knock": (bent_rad(blows([3])), "camera_knocked"),
    "three knocks": (bent_rad(blows([2, 3.3, 5.1])), "camera_knocked"),
    "a lorry": (lorry(), "machine_vibration"),
    "a fan that starts": (fan(), "machine_vibration"),
    "a hand": (hand(), "camera_turned"),
    "a pan": (np.outer(np.clip(TIMES_S - 3, 0, 2), (0, 0.06, 0.02)), "camera_turned"),
    "a pan and back": (np.outer(np.clip(2 - abs(TIMES_S - 5), 0, 1), (0, 0.1, 0)), "camera_turned"),
}


@pytest.mark.parametrize("name", IMPOSTORS)
@pytest.mark.parametrize(("profile", "fps"), [(CALIBRATED, 15), (Profile(), 30)])
def test_what_is_not_an_earthquake_is_named(name, profile, fps):
    turn_rad, code = IMPOSTORS[name]
    found = estimate(turn_rad, profile, fps)
    assert not isinstance(found, Shaking)
    assert codes(found) == [code]


@pytest.mark.parametrize("fps", [10, 15, 30])
@pytest.mark.parametrize("seed", [1, 3])
def test_drumming_is_no_earthquake(seed, fps):
    at_s = 2 + np.cumsum(np.random.default_rng(seed).uniform(0.2, 0.5, 12))
    assert codes(estimate(bent_rad(blows(at_s, gal=3000)), Profile(), fps)) == ["camera_knocked"]


def test_a_rumble_that_is_aliased_onto_long_periods_is_not_measured_on_an_unknown_mount():
    dome = Mount(kind="ceiling", arm_m=0.1, natural_hz=10, damping=0.04)
    found = estimate(lorry((8, 20), 600, dome), Profile(), fps=15)
    assert isinstance(found, Unusable)
    assert codes(found) == ["give_natural_frequency"]


def test_ringing_from_a_knock_before_the_first_frame_is_no_earthquake():
    assert isinstance(estimate(bent_rad(blows([1], gal=4000))[220:], Profile()), Quiet)


def test_shaking_at_a_quiet_clips_bound_would_have_been_measured():
    still = np.zeros((2000, 3))
    bound = estimate(still).intensity_at_most
    assert bound + 0.5 < estimate(still, Profile()).intensity_at_most < 7
    for seed in range(3):
        assert isinstance(estimate(bent_rad(earthquake(seed, bound, 10, 2))), Shaking)


@pytest.mark.parametrize("blind", [slice(60, 200), slice(None)])
def test_a_long_blind_spell_is_not_reported_as_calm(blind):
    rotation, timeline = filmed(np.zeros((2000, 3)))
    rotation.seen[blind] = False
    assert codes(estimate_bending(rotation, timeline, CALIBRATED, ())) == ["no_background"]
