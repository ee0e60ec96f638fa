import json
import math

import numpy as np
import pytest

from shindocam.fusion import fuse
from shindocam.measurement import Flag, Measurement
from shindocam.methods.estimate import Quiet, Shaking, Unusable
from shindocam.methods.target.flags import CAMERA_TURNED
from shindocam.motion import Motion
from shindocam.simulation import earthquake, sine
from tests.support.exports import codes

DARK = Flag(code="too_dark", message="Turn on a light.")


def shaking(intensity, sigma, axes="xyz", **rest):
    floor = earthquake(seed=1, intensity=intensity, duration_s=20, onset_s=4)
    motion = Motion(floor.sample_hz, {axis: floor.gal[axis] for axis in axes})
    return Shaking(motion, (0.2, 15), sigma, **rest)


def test_methods_weigh_by_their_variance():
    found = fuse({"target": shaking(5.2, 0.2), "pendulum": shaking(5.0, 0.1)})
    assert found.intensity == pytest.approx(5.04, abs=0.005)
    assert found.intensity_sigma == pytest.approx(math.hypot(1 / 0.2, 1 / 0.1) ** -1)
    assert (found.method, found.jma_class, found.flags) == ("pendulum", "5+", ())
    assert [each.intensity for each in found.methods] == pytest.approx([5.2, 5.0], abs=0.005)


def test_unseen_axes_raise_the_intensity_and_the_sigma():
    found = fuse({"target": shaking(5.0, 0.03, "xz")})
    assert abs(found.intensity - 5.0) < 2 * found.intensity_sigma
    assert found.intensity_sigma > 0.1
    assert found.axes == ("x", "z")
    assert found.advice.code == "add_an_axis"


def test_two_methods_that_miss_the_same_axis_do_not_average_it_away():
    one = shaking(5.0, 0.01, "x")
    alone, both = fuse({"target": one}), fuse({"target": one, "pendulum": one})
    assert both.intensity_sigma == pytest.approx(alone.intensity_sigma, rel=0.01)


def test_disagreement_is_flagged_and_the_sigma_reaches_both_sides():
    found = fuse({"target": shaking(4.2, 0.1), "audio": shaking(5.0, 0.02)})
    assert codes(found) == ["methods_disagree"]
    assert found.intensity - 2 * found.intensity_sigma <= 4.2


def test_violent_shaking_that_a_sensitive_method_did_not_see_is_not_reported():
    found = fuse({"sliding": shaking(6.2, 0.07), "target": Quiet(2.5)})
    assert (found.status, found.intensity, found.motion) == ("unusable", None, None)
    assert codes(found) == ["methods_disagree"]


def test_only_the_doubts_of_methods_that_weigh_are_passed_on():
    audio = shaking(5.0, 0.05)
    assert fuse({"target": shaking(5.0, 0.1, flags=(DARK,)), "audio": audio}).flags == (DARK,)
    assert fuse({"target": shaking(5.0, 0.8, flags=(DARK,)), "audio": audio}).flags == ()


def test_a_camera_that_was_moved_overrules_what_else_it_saw_but_not_what_it_heard():
    seen = {"target": Unusable(CAMERA_TURNED), "pendulum": shaking(5.5, 0.1)}
    assert (fuse(seen).status, codes(fuse(seen))) == ("unusable", ["camera_turned"])
    assert fuse(seen | {"audio": shaking(4.0, 0.1)}).intensity == pytest.approx(4.0, abs=0.005)


def test_a_bound_above_the_shaking_does_not_object():
    found = fuse({"sliding": Quiet(5.6), "target": shaking(4.5, 0.1)})
    assert (found.status, found.flags) == ("measured", ())


def test_a_method_that_missed_part_of_the_shaking_does_not_pull_the_others_down():
    found = fuse({"target": shaking(4.0, 0.02, lower_bound=True), "audio": shaking(5.0, 0.1)})
    assert found.intensity == pytest.approx(5.0, abs=0.005)
    assert not found.lower_bound


def test_the_tightest_bound_stands_and_failures_are_explained():
    found = fuse({"sliding": Quiet(5.6), "audio": Quiet(2.0), "target": Unusable(DARK)})
    assert (found.status, found.intensity_at_most, found.flags) == ("below_threshold", 2.0, (DARK,))


@pytest.mark.parametrize(
    "estimate",
    [
        Unusable(DARK),
        Quiet(7.4),
        Quiet(math.nan),
        shaking(8.5, 0.1),
        shaking(5.0, math.inf),
        Shaking(Motion(30, {"x": np.full(300, np.nan)}), (0.2, 15), 0.1),
    ],
)
def test_figures_that_say_nothing_or_cannot_be_true_are_unusable_with_a_reason(estimate):
    found = fuse({"target": estimate})
    assert found.status == "unusable"
    assert len(found.flags) == 1


def test_a_record_that_ends_in_the_shaking_is_a_lower_bound():
    floor = earthquake(seed=1, intensity=5, duration_s=20, onset_s=4)
    peak = np.abs(floor.gal["x"]).argmax()
    cut = Motion(floor.sample_hz, {axis: gal[: peak + 50] for axis, gal in floor.gal.items()})
    found = fuse({"target": Shaking(cut, (0.2, 15), 0.1)})
    assert found.lower_bound
    assert codes(found) == ["shaking_cut_off"]


def test_peaks_frequency_and_onset_are_those_of_the_waveform():
    wave = sine(frequency_hz=2, amplitude_gal=100, duration_s=10)
    gal = np.pad(wave.gal["x"], round(5 * wave.sample_hz))
    found = fuse({"target": Shaking(Motion(wave.sample_hz, {"x": gal}, 60), (0.2, 7), 0.1)})
    assert found.pga_gal == pytest.approx(100, rel=0.02)
    assert found.dominant_hz == pytest.approx(2, abs=0.02)
    assert found.onset_s == pytest.approx(65, abs=0.7)
    assert found.band_hz == (0.2, 7)


def test_the_vertical_alone_gives_no_horizontal_peaks():
    found = fuse({"audio": shaking(5.0, 0.02, "z")})
    assert found.pga_gal is None
    assert found.intensity_sigma > 0.3


def test_the_evidence_stays_out_of_the_json():
    found = fuse({"target": shaking(5.0, 0.1)}).model_copy(update={"still_jpeg": b"\xff\xd8"})
    assert list(json.loads(found.model_dump_json())) == list(Measurement.model_fields)
    assert type(found.measurement) is Measurement
