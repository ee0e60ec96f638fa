import math

import numpy as np
import pytest

import shindocam
from shindocam import paper
from shindocam.simulation import Lens, Sensor, Setup, Weight, film, stillness

NATURAL_HZ, DAMPING = 2.0, 0.1


def steady(frequency_hz, sample_hz):
    """The exact response to a = 30 cos(2πft), and that acceleration."""
    omega, s = 2 * math.pi * NATURAL_HZ, 2j * math.pi * frequency_hz
    floor_gal = 30 * np.exp(s * np.arange(4 * sample_hz) / sample_hz)
    travel_cm = -floor_gal / (s**2 + 2 * DAMPING * omega * s + omega**2)
    return paper.Swing(travel_cm.real, sample_hz, NATURAL_HZ, DAMPING), floor_gal.real


def test_finite_differences_recover_a_slow_sine():
    swing, floor_gal = steady(1, 30)
    assert paper.finite_difference_gal(swing)[1:-1] == pytest.approx(floor_gal[1:-1], abs=0.1)


def test_finite_differences_read_low_at_a_third_of_the_frame_rate():
    swing, _ = steady(10, 30)
    assert paper.finite_difference_gal(swing)[1:-1].std() * 2**0.5 == pytest.approx(20.1, abs=0.3)


def test_the_weighted_average_is_the_integral_that_it_stands_for():
    swing, _ = steady(3, 200)
    omega, lags_s = 2 * math.pi * NATURAL_HZ, np.linspace(-0.1, 0.1, 2001)
    root = omega * complex(-DAMPING, math.sqrt(1 - DAMPING**2))
    weighted = np.exp(-root * lags_s) * 30 * np.cos(6 * math.pi * (swing.times_s[:, None] + lags_s))
    expected_gal = np.trapezoid(weighted, lags_s).real / 0.2
    found_gal = paper.weighted_average_gal(swing, window_s=0.2)
    assert found_gal[25:-25] == pytest.approx(expected_gal[25:-25], abs=0.01)


def test_regression_cuts_the_noise_of_a_slow_track():
    swing, _ = steady(1, 30)
    noise_cm = np.random.default_rng(0).normal(0, 0.02, len(swing.travel_cm))
    smooth = paper.regress(paper.Swing(swing.travel_cm + noise_cm, 30, NATURAL_HZ), frames=15)
    assert np.std(smooth.travel_cm - swing.travel_cm) < 0.65 * noise_cm.std()


def test_a_free_swing_has_a_steady_amplitude_and_a_linear_phase():
    times_s = np.arange(120) / 30
    swing = paper.Swing(1.5 * np.cos(2 * math.pi * 1.4 * times_s), 30, natural_hz=1.4)
    amplitude_cm, phase_rad = paper.amplitude_and_phase(swing)
    assert amplitude_cm == pytest.approx(1.5, rel=0.002)
    assert phase_rad == pytest.approx(-2 * math.pi * 1.4 * times_s[: len(phase_rad)], abs=0.005)


@pytest.mark.parametrize(
    "step",
    [
        lambda swing: paper.regress(swing, frames=8),
        lambda swing: paper.regress(swing, frames=999),
        lambda swing: paper.weighted_average_gal(swing, window_s=0),
    ],
)
def test_an_impossible_window_is_refused(step):
    with pytest.raises(shindocam.InputError, match=r"window|frames"):
        step(steady(1, 30)[0])


@pytest.fixture(scope="module")
def clip(tmp_path_factory):
    weights = (Weight(length_cm=9.1, damping=0.005, released_deg=15),)
    setup = Setup(Lens(tilt_deg=0), mount=None, sensor=Sensor(fps=15), weights=weights)
    return film(tmp_path_factory.mktemp("swing") / "clip.mp4", stillness(5), setup)


def test_a_clip_gives_each_weights_travel_in_centimetres(clip):
    (swing,) = paper.track_weights(clip.path, clip.profile)
    assert swing.travel_cm[0] == pytest.approx(9.1 * math.sin(math.radians(15)), rel=0.08)
    assert swing.natural_hz == pytest.approx(1.652, abs=0.001)


def test_a_profile_without_weights_is_refused_with_the_remedy(clip):
    with pytest.raises(shindocam.InputError, match="color"):
        paper.track_weights(clip.path, None)
