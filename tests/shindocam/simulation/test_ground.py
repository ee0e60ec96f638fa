import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from shindocam.measures.intensity import jma_intensity
from shindocam.measures.peaks import pga_gal, pgv_cm_s
from shindocam.measures.spectra import dominant_hz
from shindocam.simulation import earthquake, sine


@pytest.mark.parametrize("intensity", [2.0, 4.5, 6.8])
def test_an_earthquake_has_the_intensity_that_was_asked_for(intensity):
    assert jma_intensity(earthquake(3, intensity)) == pytest.approx(intensity, abs=1e-6)


def test_a_seed_decides_the_earthquake():
    first, again, other = (earthquake(seed, 5).gal["x"] for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert abs(np.corrcoef(first, other)[0, 1]) < 0.5


@pytest.mark.parametrize("seed", range(5))
def test_the_floor_is_still_before_the_onset_and_all_but_still_at_the_end(seed):
    floor = earthquake(seed, 5, duration_s=12, onset_s=3)
    for trace in floor.gal.values():
        assert not trace[floor.times_s < 3].any()
        assert np.abs(trace[floor.times_s > 11.5]).max() < 0.15 * np.abs(trace).max()
        velocity = cumulative_trapezoid(trace)
        assert abs(velocity[-1]) < 0.15 * np.abs(velocity).max()


def test_peak_velocity_goes_with_intensity_as_in_recorded_earthquakes():
    # I = 2.002 + 2.603 L − 0.213 L², with L = log10 PGV, puts intensity 5 at 19 cm/s.
    median_cm_s = np.median([pgv_cm_s(earthquake(seed, 5)) for seed in range(20)])
    assert 19 / 1.5 < median_cm_s < 19 * 1.5


@pytest.mark.parametrize("frequency_hz", [1, 5, 10])
def test_a_sine_has_its_amplitude_and_frequency(frequency_hz):
    floor = sine(frequency_hz, 30)
    assert pga_gal(floor) == pytest.approx(30, rel=0.02)
    assert dominant_hz(floor) == pytest.approx(frequency_hz, abs=0.02)
