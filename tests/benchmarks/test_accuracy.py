"""The benchmark's own arithmetic, since the documentation quotes it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks.accuracy import cases, tables, trials
from benchmarks.accuracy.knowledge import known_profile
from shindocam.measurement import Measurement
from shindocam.measures.intensity import jma_intensity
from shindocam.motion import Motion
from shindocam.profile import Mount, Profile

CASE = next(cases.earthquakes(0))


def trial(error, sigma):
    intensity = jma_intensity(CASE.floor) + error
    answer = Measurement(status="measured", intensity=intensity, intensity_sigma=sigma, pga_gal=1)
    return trials.Trial(CASE, Path(), answer, 0.9)


def test_a_row_gives_bias_rms_error_and_coverage_of_what_was_measured():
    refused = trials.Trial(CASE, Path(), Measurement(status="unusable"), None)
    table = tables.errors([trial(0.1, 0.1), trial(-0.7, 0.4), refused], "", lambda _: "")
    assert "| All | 3 | 2 | -0.30 | 0.50 | 0.25 | 50 % |" in table


def test_a_waveform_that_is_late_or_upside_down_does_not_correlate():
    found = Motion(CASE.floor.sample_hz, {"x": CASE.floor.gal["x"]})
    flipped = replace(found, gal={"x": -found.gal["x"]})
    assert trials.waveform_correlation(found, CASE.floor, 30) > 0.99
    assert trials.waveform_correlation(flipped, CASE.floor, 30) < -0.99
    assert trials.waveform_correlation(replace(found, start_s=0.1), CASE.floor, 30) < 0.7


def test_a_tape_measure_tells_the_arm_roughly_and_nothing_of_the_ringing():
    truth = Profile(mount=Mount(kind="wall", arm_m=0.2, natural_hz=5, damping=0.05))
    known = known_profile(truth, "tape", np.random.default_rng(0)).mount
    assert (known.kind, known.natural_hz, known.damping) == ("wall", None, None)
    assert 0.2 != known.arm_m == pytest.approx(0.2, rel=0.1)


def test_a_clip_is_filmed_once_and_judged_against_its_truth(tmp_path):
    case = next(case for case in cases.earthquakes(0) if case.setup.sensor.fps == 15)
    first = trials.run(case, tmp_path)
    filmed_ns = first.clip.stat().st_mtime_ns
    assert abs(first.error) < 0.2
    assert first.correlation > 0.9
    assert trials.run(case, tmp_path).clip.stat().st_mtime_ns == filmed_ns
