"""The whole method, on rendered and compressed footage."""

import pytest

import shindocam
from shindocam.profile import Mount, Profile, Target
from shindocam.simulation import (
    Encoding,
    Lens,
    Rig,
    Sensor,
    Setup,
    earthquake,
    film,
    sine,
    stillness,
)
from tests.support.swings import correlation

TABLE = Setup(Lens(hfov_deg=40, tilt_deg=0), Rig(), Sensor(clock=False), Encoding(crf=8))


def test_measures_an_earthquake_from_a_ceiling_camera(shaken_clip):
    found = shindocam.analyze(shaken_clip.path, shaken_clip.profile, method="target")
    assert found.intensity == pytest.approx(shaken_clip.intensity, abs=0.1)
    assert found.pga_gal == pytest.approx(shaken_clip.pga_gal, rel=0.15)
    assert min(correlation(found.motion, shaken_clip.floor, axis) for axis in "xy") > 0.9
    assert len(found.tracked_px) > 30


@pytest.mark.parametrize("disturbance", ["knock", "lorry", "crowd", "zoom", "hand_held", "light"])
def test_what_else_happens_to_a_camera_is_no_earthquake(tmp_path, disturbance):
    setup = Setup(sensor=Sensor(fps=12), disturbance=disturbance)
    clip = film(tmp_path / "clip.mp4", stillness(duration_s=5), setup)
    assert shindocam.analyze(clip.path, method="target").status != "measured"


@pytest.mark.parametrize("frequency_hz", [1, 5])
def test_markers_give_a_sine_within_five_percent(tmp_path, frequency_hz):
    clip = film(tmp_path / "clip.mp4", sine(frequency_hz, 60, duration_s=7), TABLE)
    found = shindocam.analyze(clip.path, clip.profile, method="target")
    assert found.pga_gal == pytest.approx(60, rel=0.05)
    assert found.dominant_hz == pytest.approx(frequency_hz, abs=0.05)


def test_a_rigid_camera_follows_natural_features(tmp_path):
    setup = Setup(TABLE.lens, Rig(color=None), Sensor(fps=20))
    clip = film(tmp_path / "clip.mp4", earthquake(1, 4.5, duration_s=8, onset_s=1), setup)
    found = shindocam.analyze(clip.path, clip.profile, method="target")
    assert abs(found.intensity - clip.intensity) < 2 * found.intensity_sigma < 0.4
    assert correlation(found.motion, clip.floor, "x") > 0.8


@pytest.fixture(scope="module")
def still_markers(tmp_path_factory):
    return film(
        tmp_path_factory.mktemp("markers") / "clip.mp4", stillness(duration_s=3), TABLE
    ).path


@pytest.mark.parametrize(
    ("target", "status", "code"),
    [
        (Target(distance_m=1, color="#28d228"), "below_threshold", None),
        (Target(distance_m=1, color="#d22828"), "unusable", "markers_not_found"),
        (Target(color="#28d228"), "unusable", "give_target_distance"),
    ],
)
def test_still_markers_bound_the_shaking_only_if_found_and_placed(
    still_markers, target, status, code
):
    found = shindocam.analyze(still_markers, Profile(mount=Mount(kind="rigid"), target=target))
    assert found.status == status
    assert [flag.code for flag in found.flags] == ([code] if code else [])
