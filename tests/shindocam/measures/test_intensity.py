import math

import numpy as np
import obspy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from obspy.core.util import get_example_file
from PySGM.jsi import jsi

from shindocam.measures.intensity import displayed_intensity, jma_class, jma_intensity
from shindocam.motion import Motion
from shindocam.simulation import earthquake


def burst(seed, sample_hz=100):
    times_s = np.arange(0, 20, 1 / sample_hz)
    noise = np.random.default_rng(seed).normal(0, 100, (3, len(times_s)))
    return Motion(
        sample_hz, dict(zip("xyz", noise * np.exp(-((times_s - 10) ** 2) / 8), strict=True))
    )


@pytest.mark.parametrize(("seed", "intensity"), [(1, 2.0), (2, 4.5), (3, 6.7)])
def test_agrees_with_pysgm_on_simulated_earthquakes(seed, intensity):
    motion = earthquake(seed=seed, intensity=intensity, duration_s=30, onset_s=3)
    theirs = jsi(*motion.gal.values(), 1 / motion.sample_hz)
    assert jma_intensity(motion) == pytest.approx(theirs, abs=0.01)


def test_agrees_with_pysgm_on_a_real_knet_record():
    (trace,) = obspy.read(get_example_file("test.knet"))
    gal = trace.data * trace.stats.calib * 100
    theirs = jsi(gal, 0 * gal, 0 * gal, trace.stats.delta)
    assert jma_intensity(Motion(100, {"x": gal})) == pytest.approx(theirs, abs=0.01)


def test_a_camera_rate_gives_what_an_instrument_rate_gives():
    def sampled(sample_hz):
        times_s = np.arange(0, 20, 1 / sample_hz)
        wave = 300 * np.sin(2 * np.pi * 4.1 * times_s) * np.exp(-((times_s - 10) ** 2))
        return Motion(sample_hz, {"x": wave})

    # One sample more or less in the 0.3 s moves the level by about 0.01.
    assert jma_intensity(sampled(12.5)) == pytest.approx(jma_intensity(sampled(100)), abs=0.01)


@given(st.integers(0, 99), st.floats(0.01, 100), st.floats(0, math.tau), st.floats(-1000, 1000))
def test_follows_scale_and_ignores_heading_and_offset(seed, scale, heading_rad, offset_gal):
    motion = burst(seed)
    turned = (motion.gal["x"] + 1j * motion.gal["y"]) * np.exp(1j * heading_rad) * scale
    gal = {"x": turned.real, "y": turned.imag, "z": motion.gal["z"] * scale + offset_gal}
    expected = jma_intensity(motion) + 2 * math.log10(scale)
    assert jma_intensity(Motion(100, gal)) == pytest.approx(expected)


def test_a_still_record_is_class_0():
    assert jma_class(jma_intensity(Motion(100, {"x": np.zeros(10)}))) == "0"


@pytest.mark.parametrize(
    ("intensity", "shown", "label"),
    [
        (0.49, 0.4, "0"),
        (4.494, 4.4, "4"),
        (4.495, 4.5, "5-"),
        (4.99, 4.9, "5-"),
        (5.0, 5.0, "5+"),
        (5.996, 6.0, "6+"),
        (6.5, 6.5, "7"),
    ],
)
def test_is_rounded_to_two_decimals_then_cut_to_one(intensity, shown, label):
    assert (displayed_intensity(intensity), jma_class(intensity)) == (shown, label)
