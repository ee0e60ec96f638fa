import numpy as np
import pytest
from obspy.geodetics import gps2dist_azimuth

from shindocam.mapping import prior
from shindocam.mapping.floors import floor_allowance
from shindocam.mapping.geometry import distance_km, to_plane_km


def test_the_equations_give_their_worked_values():
    source = prior.Hypocentre(35, 135, depth_km=10, magnitude=7 + prior.JMA_MAGNITUDE_EXCESS)
    # 4.06 + 0.038 − 1.29 − log(28.85) − 0.04, and 3.5 + 0.043 + 0.61 − log(37.39) − 0.06
    assert prior.bedrock_log_pgv(source, 20.0) == pytest.approx(1.308, abs=0.001)
    assert prior.log_pga(source, 20.0) == pytest.approx(2.520, abs=0.001)
    assert prior.log_amplification(600) == pytest.approx(0, abs=0.001)
    assert prior.intensity_of_log_pgv(np.array(2.0)) == pytest.approx(6.356)


def test_intensity_and_velocity_convert_both_ways():
    intensity = np.linspace(-2, 8, 201)
    log_pgv = prior.log_pgv_of_intensity(intensity)
    assert prior.intensity_of_log_pgv(log_pgv) == pytest.approx(intensity)
    assert np.diff(log_pgv).min() > 0


@pytest.mark.parametrize(("depth_km", "magnitude"), [(0, 3), (10, 7), (24, 9), (680, 8.1)])
def test_the_prior_falls_with_distance_and_stays_plausible(depth_km, magnitude):
    source = prior.Hypocentre(0, 0, depth_km, magnitude)
    expected = prior.expected_intensities(source, 0, np.linspace(0, 180, 2000))
    assert (np.diff(expected) <= 0).all()
    assert -2 <= expected.min() < expected.max() < 7


def test_distances_agree_with_obspy_on_the_sphere_and_on_the_plane():
    lat, lon = np.array([35.68, 36.56]), np.array([139.77, 136.65])
    expected_km = gps2dist_azimuth(lat[0], lon[0], lat[1], lon[1])[0] / 1000
    first, second = to_plane_km(lat, lon, (34.7, 135.5))
    assert distance_km(lat[0], lon[0], lat[1], lon[1]) == pytest.approx(expected_km, rel=0.003)
    assert np.linalg.norm(first - second) == pytest.approx(expected_km, rel=0.003)


def test_higher_floors_shake_harder_and_say_less_of_the_ground():
    allowances = [floor_allowance(floor, storeys=12) for floor in (-1, 1, 2, 6, 12)]
    excesses, sigmas = [each.excess for each in allowances], [each.sigma for each in allowances]
    assert (excesses, sigmas[1:]) == (sorted(excesses), sorted(sigmas[1:]))
    assert excesses[1] == 0
    assert floor_allowance(5, storeys=40).excess < floor_allowance(5).excess
