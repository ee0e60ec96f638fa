import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal.windows import tukey

from shindocam.measures.peaks import pga_gal, pgv_cm_s
from shindocam.motion import Motion


def sine(frequency_hz, amplitude_gal, sample_hz=100):
    times_s = np.arange(0, 40, 1 / sample_hz)
    return amplitude_gal * np.sin(2 * np.pi * frequency_hz * times_s) * tukey(len(times_s), 0.6)


@given(st.floats(0.5, 9.5), st.floats(1, 2000))
def test_a_sine_in_the_band_keeps_its_amplitude(frequency_hz, amplitude_gal):
    motion = Motion(200, {"x": sine(frequency_hz, amplitude_gal, 200)})
    assert pga_gal(motion) == pytest.approx(amplitude_gal, rel=0.02)
    assert pgv_cm_s(motion) == pytest.approx(amplitude_gal / (2 * np.pi * frequency_hz), rel=0.02)


def test_the_corner_halves_the_power():
    assert pga_gal(Motion(100, {"x": sine(11.5, 100)})) == pytest.approx(70.7, rel=0.01)


def test_the_larger_horizontal_counts_and_the_vertical_does_not():
    motion = Motion(100, {"x": sine(1, 10), "y": sine(1, 30), "z": sine(1, 500)})
    assert pga_gal(motion) == pytest.approx(30, rel=0.01)


def test_a_peak_between_frames_is_found():
    frames = sine(5, 30, sample_hz=15)
    assert np.abs(frames).max() < 27
    assert pga_gal(Motion(15, {"x": frames})) == pytest.approx(30, rel=0.02)
