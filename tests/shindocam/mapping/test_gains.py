import numpy as np
import pytest

from benchmarks.self_calibration import simulate
from shindocam.mapping.gains import Evidence, estimate_gain, gather_evidence
from shindocam.mapping.setting import Setting
from shindocam.mapping.shifts import lasting_shift
from tests.support.maps import SOURCE, camera, network, table


def excesses(*values):
    return [Evidence(value, 0.25, 0.3, same_building=False) for value in values]


def evidence_of(observed):
    return gather_evidence(Setting(SOURCE), observed, np.zeros(len(observed)))


def test_an_uncalibrated_cameras_error_falls_over_a_series_of_earthquakes():
    first, *_, last = simulate(events=6, cameras=120, seed=0)
    assert last.gain_rmse < 0.65 * first.gain_rmse
    assert last.gain_rmse == pytest.approx(last.stated_sigma, rel=0.25)


def test_a_calibrated_camera_on_soft_ground_keeps_its_reading():
    gain = estimate_gain(0.13, excesses(*[0.6] * 30))
    assert gain.offset < 0.05
    assert gain.site_term > 0.5


def test_no_number_of_earthquakes_tells_a_gain_from_a_site():
    assert estimate_gain(0.6, excesses(*[0.6] * 1000)).sigma > 0.27


def test_a_calibrated_camera_in_the_same_building_does():
    observed = network(extra=[camera(5.9, sigma=0.12), camera(6.4, sigma=0.6)])
    gain = estimate_gain(0.6, [evidence_of(observed)[31]] * 3)
    assert gain.offset == pytest.approx(0.5, abs=0.05)
    assert gain.sigma < 0.2


def test_a_reference_owes_nothing_to_the_camera_or_to_its_equals():
    def reference(own, equal):
        cameras = [camera(own, sigma=0.6), camera(equal, lat=34.801, sigma=0.6)]
        return own - evidence_of(network(extra=cameras))[30].excess

    assert reference(4.0, 4.0) == pytest.approx(reference(7.0, 6.0), abs=1e-9)
    assert evidence_of(table([camera(5, sigma=0.6), camera(5, lat=34.81, sigma=0.6)])) == {}


def test_a_wild_event_is_ignored_and_a_remounted_camera_starts_afresh():
    assert estimate_gain(0.6, excesses(0.5, 3.5)) == estimate_gain(0.6, excesses(0.5))
    remounted = estimate_gain(0.6, excesses(0.5, 0.6, 0.4, 0.5, -0.6, -0.5))
    assert remounted == estimate_gain(0.6, excesses(-0.6, -0.5))


def test_a_shift_must_last_and_chance_seldom_makes_one():
    assert lasting_shift([0, 0.1, -0.1, 0, 2], 0.1) is None
    assert lasting_shift([0, 0.1, -0.1, 2, 2, 0], 0.1) is None
    assert lasting_shift([0, 0.1, -0.1, 0, 1, 1.1], 0.1).first == 4
    steady = np.random.default_rng(0).normal(0, 0.3, (300, 10))
    assert np.mean([lasting_shift(series, 0.1) is not None for series in steady]) < 0.03
