import numpy as np
import pytest
from PySGM.response import response_1dof

from shindocam.measures.spectra import dominant_hz, response_spectrum, si_cm_s
from shindocam.motion import Motion
from shindocam.simulation import earthquake


@pytest.fixture(scope="module")
def motion():
    quake = earthquake(seed=4, intensity=5.5, duration_s=25, onset_s=2)
    return Motion(quake.sample_hz, {"x": quake.gal["x"]})


def test_the_spectrum_agrees_with_pysgm_stepping_through_time(motion):
    periods_s = np.array([0.15, 0.3, 1.0, 3.0])
    ours = response_spectrum(motion, periods_s)
    theirs = [response_1dof(motion.gal["x"], period, 1 / motion.sample_hz) for period in periods_s]
    # Stepping takes the record as straight between samples, which costs it about 1 %.
    assert ours.acceleration_gal == pytest.approx([peaks[0] for peaks in theirs], rel=0.02)
    assert ours.velocity_cm_s == pytest.approx([peaks[1] for peaks in theirs], rel=0.02)


def test_si_is_the_mean_of_pysgms_velocity_spectrum(motion):
    periods_s = np.arange(0.15, 2.5, 0.1)
    velocities = [
        response_1dof(motion.gal["x"], p, 1 / motion.sample_hz, 0.2)[1] for p in periods_s
    ]
    assert si_cm_s(motion) == pytest.approx(np.mean(velocities), rel=0.02)


def test_the_dominant_frequency_is_finer_than_a_short_clips_bins():
    times_s = np.arange(0, 4, 1 / 30)
    assert dominant_hz(Motion(30, {"x": np.sin(2 * np.pi * 3.37 * times_s)})) == pytest.approx(
        3.37, abs=0.02
    )
