import numpy as np
import pytest

import shindocam
from shindocam.calibration.beside import mount_beside
from shindocam.calibration.tap import mount_from_tap
from shindocam.errors import InputError
from shindocam.inversion.mount.sway import sway_of
from shindocam.motion import Motion
from shindocam.profile import Mount, Pendulum, Profile, Target
from shindocam.simulation import Lens, Rig, Sensor, Setup, Weight, earthquake, film, stillness
from tests.support.swings import bent_rad, blows, filmed

FLOOR = earthquake(seed=4, intensity=5, duration_s=10, onset_s=2)


def from_a_phone(floor, scale=1.0):
    """Started 17 s earlier, lying askew, with noise, on a clock that runs 0.4 % fast."""
    random = np.random.default_rng(0)
    x, y, z = (np.pad(floor.gal[axis], (3400, 900)) for axis in "xyz")
    turned = {"x": 0.6 * x - 0.8 * y, "y": 0.8 * x + 0.6 * y, "z": z}
    gal = {axis: scale * (trace + random.normal(0, 2, len(x))) for axis, trace in turned.items()}
    return Motion(floor.sample_hz / 1.004, gal)


def refusal(call, *arguments, **options):
    with pytest.raises(InputError) as caught:
        call(*arguments, **options)
    return caught.value.code


@pytest.mark.parametrize(
    ("kind", "natural_hz", "fps", "taps_s"),
    [("ceiling", 6, 30, [3]), ("wall", 9, 25, [2, 3.5]), ("ceiling", 11, 15, [3])],
)
def test_a_tap_gives_the_kind_frequency_and_damping(kind, natural_hz, fps, taps_s):
    true = Mount(kind=kind, arm_m=0.1, natural_hz=natural_hz, damping=0.025)
    sway = sway_of(*filmed(bent_rad(blows(taps_s, gal=2000), true), fps))
    found = mount_from_tap(sway, Profile(mount=Mount(arm_m=0.1)))
    assert (found.kind, found.arm_m) == (kind, 0.1)
    assert found.natural_hz == pytest.approx(natural_hz, rel=0.01)
    assert found.damping == pytest.approx(0.025, rel=0.15)


@pytest.mark.parametrize("floor", [FLOOR, stillness(duration_s=5)])
def test_neither_an_earthquake_nor_calm_is_a_tap(floor):
    assert refusal(mount_from_tap, sway_of(*filmed(bent_rad(floor))), Profile()) == "no_tap"


@pytest.mark.parametrize(("kind", "fps"), [("ceiling", 12), ("wall", 25)])
def test_a_reference_on_another_clock_and_heading_gives_the_whole_mount(kind, fps):
    true = Mount(kind=kind, arm_m=0.12, natural_hz=8, damping=0.05)
    sway = sway_of(*filmed(bent_rad(FLOOR, true), fps))
    found = mount_beside(sway, from_a_phone(FLOOR), Profile())
    assert found.kind == kind
    assert found.natural_hz == pytest.approx(8, rel=0.015)
    assert found.damping == pytest.approx(0.05, rel=0.25)
    assert found.arm_m == pytest.approx(0.12, rel=0.08)


@pytest.mark.parametrize(
    ("floor", "reference", "code"),
    [
        (FLOOR, from_a_phone(earthquake(5, 5, 10, 2)), "reference_mismatch"),
        (FLOOR, stillness(duration_s=20), "reference_mismatch"),
        (FLOOR, from_a_phone(FLOOR, scale=1 / 981), "reference_scale"),
        (stillness(duration_s=5), FLOOR, "no_shaking_to_compare"),
    ],
)
def test_a_reference_that_does_not_fit_is_refused(floor, reference, code):
    assert refusal(mount_beside, sway_of(*filmed(bent_rad(floor))), reference, Profile()) == code


def test_a_reference_gives_a_rigid_cameras_distance(tmp_path):
    setup = Setup(Lens(hfov_deg=40, tilt_deg=0), Rig(distance_m=1.3), Sensor(fps=15))
    clip = film(tmp_path / "clip.mp4", FLOOR, setup)
    known = clip.profile.model_copy(update={"target": Target(color="#28d228")})
    found = shindocam.calibrate(clip.path, known, reference=from_a_phone(FLOOR))
    assert found.target.distance_m == pytest.approx(1.3, rel=0.1)
    assert refusal(shindocam.calibrate, clip.path, known) == "rigid_needs_reference"


def test_a_free_swing_times_the_profiles_weights(tmp_path):
    weight = Weight(length_cm=9.1, damping=0.01, released_deg=10)
    setup = Setup(Lens(tilt_deg=0), None, Sensor(fps=15), weights=(weight,))
    clip = film(tmp_path / "clip.mp4", stillness(duration_s=6), setup)
    pivot_px = clip.profile.pendulum[0].pivot_px
    known = Profile(pendulum=(Pendulum(color=weight.color, pivot_px=pivot_px),))
    (found,) = shindocam.calibrate(clip.path, known).pendulum
    assert found.natural_hz == pytest.approx(np.sqrt(980.665 / 9.1) / (2 * np.pi), rel=0.01)
    assert found.pivot_px == pivot_px
