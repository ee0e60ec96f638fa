from dataclasses import replace

import numpy as np
import pytest

import shindocam
from shindocam.fusion import fuse
from shindocam.measures.intensity import jma_intensity
from shindocam.methods.sliding.verdict import FloorScene, judge
from shindocam.motion import Motion
from shindocam.profile import Sliding
from shindocam.simulation import Boxes, Bracket, Lens, Sensor, Setup, earthquake, film, stillness
from tests.support.objects import body, codes, slid_cm

STATED = Sliding(kinetic_friction=0.25, static_friction=0.3)
FLOOR = earthquake(seed=1, intensity=6.4)
TIMES_S = np.arange(300) / 30
SHOP = Setup(
    Lens(hfov_deg=60, tilt_deg=35), Bracket(natural_hz=10), Sensor(fps=15), people=1, boxes=Boxes()
)


def measure(bodies, fps=30, stated=STATED, shake_px=1.0, frames=None, **more):
    floor_steps_px = np.full(frames or len(bodies[0].steps_cm) + 1, shake_px)
    return fuse({"sliding": judge(FloorScene(bodies, floor_steps_px, fps, 0.02, **more), stated)})


def along_x(travel_cm):
    return np.column_stack([travel_cm, 0 * travel_cm])


def eased(start_s, length_s):
    return (1 - np.cos(np.pi * np.clip((TIMES_S - start_s) / length_s, 0, 1))) / 2


@pytest.mark.parametrize(("fps", "within"), [(30, 0.07), (15, 0.12)])
def test_slides_give_the_intensity_without_bias(fps, within):
    floors = [
        earthquake(seed, intensity) for seed, intensity in enumerate(np.linspace(6.1, 6.8, 6))
    ]
    errors = [measure([body(slid_cm(f, fps))], fps).intensity - jma_intensity(f) for f in floors]
    assert np.abs(errors).max() < within
    assert abs(np.mean(errors)) < 0.03


def test_the_waveform_has_the_floors_sign_and_time():
    motion = measure([body(slid_cm(FLOOR))]).motion
    for axis in "xy":
        truth = np.interp(motion.times_s, FLOOR.times_s, FLOOR.gal[axis])
        assert np.corrcoef(truth, motion.gal[axis])[0, 1] > 0.85


def test_unknown_friction_widens_the_sigma_to_cover_the_truth():
    bodies = [body(slid_cm(FLOOR))]
    told, untold = measure(bodies), measure(bodies, stated=Sliding())
    assert untold.intensity_sigma > 2.5 * told.intensity_sigma
    assert abs(untold.intensity - jma_intensity(FLOOR)) < 1.645 * untold.intensity_sigma
    assert untold.advice.code == "give_friction"


def test_an_object_of_other_friction_widens_the_sigma():
    box, caster = body(slid_cm(FLOOR)), body(slid_cm(FLOOR, kinetic=0.15, static=0.17))
    assert measure([box, caster]).intensity_sigma > 1.3 * measure([box]).intensity_sigma


def test_an_object_lost_in_the_shaking_gives_a_lower_bound():
    box = body(slid_cm(FLOOR))
    fastest = np.hypot(*box.steps_cm.T).argmax()
    box.steps_cm[fastest : fastest + 15] = np.nan
    found = measure([box])
    assert found.lower_bound
    assert found.intensity < jma_intensity(FLOOR) + 0.1


def test_the_bound_holds_for_the_strongest_shaking_that_slides_nothing():
    times_s = stillness(20).times_s
    circling = 293 * np.sin(np.pi * times_s / 20) * np.exp(2j * np.pi * 0.62 * times_s)
    floor = Motion(
        stillness().sample_hz, {"x": circling.real, "y": circling.imag, "z": 0 * times_s}
    )
    assert not slid_cm(floor).any()
    bound = measure([], frames=300).intensity_at_most
    assert jma_intensity(floor) < bound < jma_intensity(floor) + 0.25
    assert measure([], stated=Sliding(), frames=300).intensity_at_most > bound + 0.5


@pytest.mark.parametrize(
    "travel_cm",
    [
        pytest.param(250 * eased(2, 4), id="trolley"),
        pytest.param(150 * (eased(1, 3) - 0.6 * eased(4.5, 2.5)), id="trolley there and back"),
        pytest.param(3 * np.sin(2.5 * TIMES_S) * (TIMES_S > 2.513) + 4 * eased(3, 3), id="rocking"),
        pytest.param(10 * np.sin(7 * TIMES_S) * (eased(2, 1) - eased(3, 6)), id="hanging sign"),
    ],
)
def test_what_friction_could_not_have_done_is_no_slide(travel_cm):
    # Even with every further sign of an earthquake.
    assert measure([body(along_x(travel_cm), objects=2)], shake_px=1).status == "below_threshold"


@pytest.mark.parametrize(("objects", "shake_px"), [(1, 0), (2, 0), (1, 1)])
def test_one_shove_is_not_taken_for_an_earthquake(objects, shake_px):
    found = measure([body(along_x(15 * eased(3, 0.6)), objects)], shake_px=shake_px)
    assert (found.status, codes(found)) == ("unusable", {"slide_unconfirmed"})


@pytest.mark.parametrize(("objects", "shake_px"), [(2, 0), (1, 1)])
def test_repeated_strokes_and_one_more_sign_confirm_a_slide(objects, shake_px):
    assert measure([body(slid_cm(FLOOR), objects)], shake_px=shake_px).status == "measured"


def test_there_is_no_bound_when_things_tumble_or_the_floor_is_lost():
    assert codes(measure([], frames=300, dislodged_corners=60)) == {"nothing_slid_cleanly"}
    assert codes(measure([], frames=300, shake_px=np.nan)) == {"floor_not_seen"}


@pytest.fixture(scope="module")
def clip(tmp_path_factory):
    floor = earthquake(seed=1, intensity=6.4, duration_s=7, onset_s=1)
    return film(tmp_path_factory.mktemp("boxes") / "clip.mp4", floor, SHOP)


def test_boxes_are_found_and_measured_from_a_shaking_camera(clip):
    found = shindocam.analyze(clip.path, clip.profile, method="sliding")
    # Against exact tracks, which leaves out what the vertical and the frame rate cost any camera.
    assert found.intensity == pytest.approx(
        measure([body(slid_cm(clip.floor, 15))], 15).intensity, abs=0.07
    )
    assert abs(found.intensity - clip.intensity) < 3 * found.intensity_sigma


def test_an_unmarked_floor_is_assumed_and_the_sigma_says_so(clip):
    found = shindocam.analyze(clip.path, {"sliding": STATED.model_dump()}, method="sliding")
    assert found.advice.code == "give_floor"
    assert abs(found.intensity - clip.intensity) < 2 * found.intensity_sigma


def test_shoppers_and_a_trolley_are_no_earthquake(tmp_path):
    busy = film(tmp_path / "busy.mp4", stillness(6), replace(SHOP, people=3, disturbance="trolley"))
    assert shindocam.analyze(busy.path, busy.profile, method="sliding").status == "below_threshold"
