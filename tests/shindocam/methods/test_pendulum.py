import math

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

import shindocam
from shindocam.measures.intensity import jma_intensity
from shindocam.measures.peaks import pga_gal
from shindocam.motion import Motion
from shindocam.simulation import Lens, Sensor, Setup, Weight, earthquake, film, sine, stillness
from tests.support.objects import LENGTHS_CM, codes, seen_px, swings_cm, weigh

FLOOR = earthquake(seed=4, intensity=4.0, duration_s=9, onset_s=1)
STILL = stillness(9)
WEIGHTS = (Weight("#d22828", 9.1), Weight("#e6d228", 5.0))


@pytest.fixture(scope="module")
def tracks():
    return seen_px(swings_cm(FLOOR))


def correlation(found, floor, axis):
    truth = np.interp(found.motion.times_s, floor.times_s, floor.gal[axis])
    return np.corrcoef(truth, found.motion.gal[axis])[0, 1]


def pushed(sideways_gal):
    zero = np.zeros_like(sideways_gal)
    return Motion(STILL.sample_hz, {"x": sideways_gal, "y": zero, "z": zero})


def test_three_weights_give_both_horizontal_waveforms(tracks):
    found = weigh(tracks)
    assert found.intensity == pytest.approx(jma_intensity(FLOOR), abs=0.05)
    assert found.pga_gal == pytest.approx(pga_gal(FLOOR), rel=0.12)
    assert correlation(found, FLOOR, "x") > 0.97
    assert correlation(found, FLOOR, "y") > 0.85


def test_swings_far_past_small_angles_are_followed():
    floor = earthquake(seed=4, intensity=4.8, duration_s=9, onset_s=1)
    swings = swings_cm(floor, fps=15)
    assert (-swings[..., 2].T / LENGTHS_CM).min() < math.cos(math.radians(30))
    found = weigh(seen_px(swings), fps=15)
    assert found.intensity == pytest.approx(jma_intensity(floor), abs=0.08)
    assert correlation(found, floor, "x") > 0.9


@pytest.mark.parametrize("frequency_hz", [1, 5, 10])
def test_the_first_papers_sines_come_out_within_five_percent(frequency_hz):
    natural_hz = (5.7, 6.1, 7.5)
    lengths_cm = [980.665 / (2 * math.pi * hz) ** 2 for hz in natural_hz]
    swings = swings_cm(sine(frequency_hz, 30, 6), damping=0.001, lengths_cm=lengths_cm)
    # Its camera stood close, at 0.012 cm to the pixel.
    tracks = swings[..., [0, 2, 1]] * (1, -1, 0) / 0.012 + (320, 100, 16)
    tracks += np.random.default_rng(0).normal(0, 0.015, tracks.shape)
    found = weigh(
        tracks, keys=("natural_hz", "cm_per_px"), only=(2,), natural_hz=7.5, cm_per_px=0.012
    )
    assert found.pga_gal == pytest.approx(30, rel=0.05)
    assert found.dominant_hz == pytest.approx(frequency_hz, abs=0.05)


@pytest.mark.parametrize("keys", [("natural_hz", "cm_per_px"), ("pivot_px", "cm_per_px")])
def test_other_keys_describe_the_same_weights(tracks, keys):
    assert weigh(tracks, keys=keys).intensity == pytest.approx(jma_intensity(FLOOR), abs=0.08)


def test_one_weight_claims_only_the_sideways_axis(tracks):
    found = weigh(tracks, only=(1,))
    assert found.axes == ("x",)
    assert correlation(found, FLOOR, "x") > 0.95


def test_an_unstated_period_is_read_from_the_swing_after_the_shaking():
    floor = Motion(FLOOR.sample_hz, {a: np.pad(gal, (0, len(gal))) for a, gal in FLOOR.gal.items()})
    tracks = seen_px(swings_cm(floor, fps=15))
    timed, told = (weigh(tracks, 15, ("cm_per_px", *more), (1,)) for more in ((), ("length_cm",)))
    assert timed.intensity == pytest.approx(told.intensity, abs=0.05)
    assert timed.intensity_sigma > told.intensity_sigma


@pytest.mark.parametrize(
    ("keys", "fps", "code"),
    [
        (("length_cm",), 30, "weights_without_scale"),
        (("pivot_px",), 30, "weight_without_period"),
        (("length_cm", "pivot_px"), 4, "weight_too_fast"),
    ],
)
def test_what_is_missing_is_named(keys, fps, code):
    found = weigh(seen_px(swings_cm(STILL, fps)), fps, keys)
    assert (found.status, codes(found)) == ("unusable", {code})


def test_a_tangled_weight_is_left_out(tracks):
    tangled = tracks.copy()
    tangled[1] = seen_px(swings_cm(STILL))[1]
    found = weigh(tangled)
    assert "weight_left_out" in codes(found)
    assert found.intensity == pytest.approx(jma_intensity(FLOOR), abs=0.1)


def test_weights_hidden_in_the_shaking_give_a_lower_bound(tracks):
    hidden = tracks.copy()
    hidden[:, 90:115] = np.nan
    found = weigh(hidden)
    assert found.lower_bound
    assert found.intensity < jma_intensity(FLOOR) + 0.1


def test_weights_thrown_out_of_range_give_a_lower_bound():
    rising = np.minimum(np.exp(STILL.times_s - 7), 1)
    floor = pushed(700 * rising * np.sin(2 * np.pi * 1.3 * STILL.times_s))
    found = weigh(seen_px(swings_cm(floor)))
    assert "weight_swung_too_wide" in codes(found)
    assert found.lower_bound
    assert 5 < found.intensity < jma_intensity(floor) + 0.3


def test_repeated_frames_in_a_still_room_are_no_jolts(tracks):
    stuttering = tracks.copy()
    stuttering[:, 70::23] = tracks[:, 69:-1:23]
    assert weigh(stuttering).pga_gal == pytest.approx(pga_gal(FLOOR), rel=0.15)


def test_jerky_tracks_narrow_the_band_and_do_not_raise_the_peak(tracks):
    jerky = tracks.copy()
    jerky[..., 0] = jerky[..., 0].round()
    found = weigh(jerky)
    assert found.band_hz[1] < 9
    assert found.pga_gal < 1.25 * pga_gal(FLOOR)
    assert abs(found.intensity - jma_intensity(FLOOR)) < 2 * found.intensity_sigma


def test_still_weights_give_a_useful_bound():
    found = weigh(seen_px(swings_cm(STILL)))
    assert found.status == "below_threshold"
    assert 1.5 < found.intensity_at_most < 3


def test_a_free_swing_with_a_misread_length_is_no_earthquake():
    found = weigh(seen_px(swings_cm(STILL, released_deg=(25, 25, 25))), only=(0,), length_cm=9.4)
    assert (found.status, codes(found)) == ("below_threshold", {"weights_already_swinging"})


@pytest.mark.parametrize("only", [(0,), (0, 1, 2)])
@pytest.mark.parametrize("cause", ["pull", "flick", "draught"])
def test_a_hand_or_a_draught_is_no_earthquake(cause, only):
    times_s = STILL.times_s
    gusts = gaussian_filter1d(np.random.default_rng(1).normal(size=len(times_s)), 80)
    push_gal = {
        "pull": 200 * np.clip(times_s - 2, 0, 1) * (times_s < 4),
        "flick": 500.0 * (np.abs(times_s - 3) < 0.03),
        "draught": 15 * (1 + gusts / gusts.std()) * np.clip(times_s - 1, 0, 1),
    }[cause]
    found = weigh(seen_px(swings_cm(pushed(push_gal), fps=15)), fps=15, only=only)
    assert found.status == "below_threshold"


def test_one_weight_shaken_by_hand_among_still_ones_is_no_earthquake(tracks):
    played = seen_px(swings_cm(STILL))
    played[0] = tracks[0]
    assert weigh(played).status == "below_threshold"
    assert codes(weigh(played, only=(0, 2))) == {"weights_disagree"}


@pytest.fixture(scope="module")
def clip(tmp_path_factory):
    floor = earthquake(seed=2, intensity=4.4, duration_s=6, onset_s=0.7)
    setup = Setup(Lens(tilt_deg=10), mount=None, weights=WEIGHTS)
    return film(tmp_path_factory.mktemp("weights") / "clip.mp4", floor, setup)


def test_weights_are_found_and_measured_before_a_shops_shelves(clip):
    found = shindocam.analyze(clip.path, clip.profile, method="pendulum")
    assert found.intensity == pytest.approx(clip.intensity, abs=0.25)
    assert found.pga_gal == pytest.approx(clip.pga_gal, rel=0.25)
    assert len(found.tracked_px) == len(WEIGHTS)


def test_weights_before_a_plain_wall_are_not_taken_for_the_background(tmp_path):
    weights = (Weight("#d22828", 0.76), Weight("#c8c8d2", 0.67), Weight("#e6d228", 0.44))
    wall = np.full((48, 64, 3), 70, np.uint8)
    setup = Setup(Lens(tilt_deg=0), None, Sensor(fps=20, clock=False), photo=wall, weights=weights)
    plain = film(tmp_path / "plain.mp4", sine(1, 60, 5), setup)
    found = shindocam.analyze(plain.path, plain.profile, method="pendulum")
    assert found.pga_gal == pytest.approx(plain.pga_gal, rel=0.1)


def test_a_colour_that_is_not_there_is_reported(clip):
    profile = {"pendulum": [{"color": "#00ffff", "length_cm": 9, "pivot_px": (160, 225)}]}
    found = shindocam.analyze(clip.path, profile, method="pendulum")
    assert (found.status, codes(found)) == ("unusable", {"weight_not_found"})
