from dataclasses import replace

import numpy as np
import pytest

from shindocam.mapping.kriging import solution
from shindocam.mapping.kriging.exact import ExactSolution
from shindocam.mapping.kriging.fitting import fit_covariance
from shindocam.mapping.kriging.model import Covariance, Places, Residuals

COVARIANCE = Covariance((0.25,), (3.0, 15.0), (0.04, 0.1), private_variance=0.07)


def points(xy_km):
    return Places.points(np.array(xy_km, dtype=float), np.ones((len(xy_km), 1)))


def drawn(covariance, xy_km, rng):
    places = points(xy_km)
    matrix = covariance.between(places, places) + covariance.private_variance * np.eye(len(places))
    value = np.linalg.cholesky(matrix) @ rng.normal(size=len(places))
    return Residuals(places, value, np.full(len(places), covariance.private_variance))


def test_one_residual_gives_the_textbook_event_term():
    # 0.6² / (0.6² + 0.8²), which is all that reaches a place far away.
    covariance = Covariance((0.6**2,), (10.0,), (0.8**2,), private_variance=0)
    one = Residuals(points([(0, 0)]), np.ones(1), np.full(1, 1e-9))
    found = solution.Solution(covariance, one).predict(points([(500, 0), (0, 0)]))
    assert found.mean == pytest.approx([0.36, 1], abs=1e-4)
    assert found.variance == pytest.approx([1 - 0.36**2, 0], abs=1e-4)


def test_leaving_one_out_equals_solving_without_it():
    rng = np.random.default_rng(0)
    xy_km = rng.uniform(0, 30, (20, 2))
    xy_km[1] = xy_km[0]
    readings = drawn(COVARIANCE, xy_km, rng)
    quick = solution.Solution(COVARIANCE, readings).leave_one_out()
    for index in range(4):
        rest = ExactSolution(COVARIANCE, readings[np.arange(20) != index])
        slow = rest.predict(readings.places[index : index + 1])
        assert quick.mean[index] == pytest.approx(slow.mean[0], abs=1e-3)
        assert quick.variance[index] == pytest.approx(slow.variance[0], abs=1e-3)


def test_patches_agree_with_one_exact_solve_and_leave_no_seam():
    rng = np.random.default_rng(1)
    xy_km = np.vstack([rng.normal(0, 4, (1100, 2)), rng.uniform(-60, 60, (600, 2))])
    assert len(xy_km) > 1.3 * solution.MOST_SOLVED_WHOLE
    readings = drawn(COVARIANCE, xy_km, rng)
    patched, exact = solution.Solution(COVARIANCE, readings), ExactSolution(COVARIANCE, readings)
    line = points(np.linspace((-70, -50), (70, 50), 700))
    error = patched.predict(line).mean - exact.predict(line).mean
    assert 0 < np.abs(error).max() < 0.03
    assert np.abs(np.diff(error)).max() < 0.03
    assert patched.predict(line).variance == pytest.approx(exact.predict(line).variance, abs=0.002)
    assert patched.leave_one_out().mean == pytest.approx(exact.leave_one_out().mean, abs=0.05)


@pytest.mark.parametrize("private_sigma", [0.15, 0.5])
def test_the_fit_finds_a_smoother_or_rougher_earthquake(private_sigma):
    rng = np.random.default_rng(2)
    truth = replace(COVARIANCE, private_variance=private_sigma**2)
    readings = drawn(truth, rng.uniform(0, 30, (400, 2)), rng)
    fitted = fit_covariance(COVARIANCE, replace(readings, variance=np.zeros(400)))
    assert fitted.private_variance**0.5 == pytest.approx(private_sigma, rel=0.2)
