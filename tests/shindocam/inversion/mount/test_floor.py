import numpy as np
import pytest

from shindocam.inversion.mount.floor import invert
from shindocam.inversion.mount.sway import sway_of
from shindocam.measures.intensity import jma_intensity
from shindocam.motion import Motion
from shindocam.profile import Mount, Profile
from shindocam.simulation import earthquake
from shindocam.video.timeline import Timeline
from tests.support.swings import CEILING, bent_rad, correlation, filmed, profile_of

FLOOR = earthquake(seed=3, intensity=5.3, duration_s=12, onset_s=2)
WALL = CEILING.model_copy(update={"kind": "wall"})


def intensity_error(motion, floor=FLOOR):
    seen = Motion(floor.sample_hz, {axis: floor.gal[axis] for axis in motion.gal})
    return jma_intensity(motion) - jma_intensity(seen)


@pytest.mark.parametrize(("mount", "axes"), [(CEILING, "xy"), (WALL, "xz")])
def test_recovers_the_waveform_with_its_sign(mount, axes):
    motion = invert(sway_of(*filmed(bent_rad(FLOOR, mount))), profile_of(mount)).motion
    assert "".join(motion.gal) == axes
    assert min(correlation(motion, FLOOR, axis) for axis in axes) > 0.96
    # The inversion allows for a parallax of 4 %, which these rotations lack.
    assert abs(intensity_error(motion)) < 0.05


@pytest.mark.parametrize(
    ("fps", "natural_hz", "readout_s"), [(15, 12, 0.025), (10, 7, 0.02), (15, 11, -0.02)]
)
def test_ringing_above_half_the_frame_rate_is_not_read_as_slow_shaking(fps, natural_hz, readout_s):
    mount = Mount(kind="ceiling", arm_m=0.1, natural_hz=natural_hz, damping=0.03)
    sway = sway_of(*filmed(bent_rad(FLOOR, mount), fps, readout_s))
    inverted = invert(sway, profile_of(mount))
    assert abs(intensity_error(inverted.motion)) < 0.1
    assert inverted.mount.dynamics[0].readout_s == pytest.approx(readout_s, abs=0.005)


def test_bridges_dropped_frames():
    rotation, timeline = filmed(bent_rad(FLOOR), fps=20)
    kept = np.flatnonzero(np.random.default_rng(0).random(len(timeline.kept)) > 0.15)
    sway = sway_of(rotation, Timeline(kept, timeline.times_s[kept], 20))
    assert abs(intensity_error(invert(sway, profile_of(CEILING)).motion)) < 0.06


def test_drops_frames_that_are_copies_of_the_one_before():
    rotation, timeline = filmed(bent_rad(FLOOR))
    loudest = int(np.abs(rotation.angles_rad[:, 0]).argmax())
    copied = [loudest - 7, loudest + 2, loudest + 9]
    for row in copied:
        rotation.angles_rad[row] = rotation.angles_rad[row - 1]
        rotation.sweeps_rad[row] = rotation.sweeps_rad[row - 1]
    assert not sway_of(rotation, timeline).seen[copied].any()


@pytest.mark.parametrize(
    ("kind", "natural_hz", "fps"), [("ceiling", 4, 30), ("wall", 9, 25), ("ceiling", 11, 15)]
)
def test_reads_the_kind_and_frequency_of_an_unknown_mount(kind, natural_hz, fps):
    mount = Mount(kind=kind, arm_m=0.15, natural_hz=natural_hz, damping=0.03)
    inverted = invert(sway_of(*filmed(bent_rad(FLOOR, mount), fps)), Profile())
    assert inverted.kind == kind
    assert inverted.mount.natural_hz == pytest.approx(natural_hz, rel=0.05)


def test_tells_a_lightly_damped_mount_from_a_heavily_damped_one():
    mounts = (CEILING.model_copy(update={"damping": damping}) for damping in (0.012, 0.1))
    sways = (sway_of(*filmed(bent_rad(FLOOR, mount))) for mount in mounts)
    light, heavy = (invert(sway, Profile()).mount.dynamics[0].damping for sway in sways)
    assert light < 0.045 < 0.06 < heavy


def test_a_second_mode_is_not_taken_for_the_mount():
    first, second = (CEILING.model_copy(update={"natural_hz": hz}) for hz in (4, 11))
    turn_rad = bent_rad(FLOOR, first) + 0.1 * (11 / 4) ** 2 * bent_rad(FLOOR, second)
    assert invert(sway_of(*filmed(turn_rad)), Profile()).mount.natural_hz == pytest.approx(4, 0.06)


def test_soft_soils_own_peak_is_not_taken_for_the_mount():
    soil = Mount(kind="ceiling", arm_m=0.01, natural_hz=2, damping=0.2)
    bends = bent_rad(FLOOR, soil) * (4 * np.pi) ** 2
    soft = Motion(200, {"x": bends[:, 2], "y": bends[:, 0]})
    inverted = invert(sway_of(*filmed(bent_rad(soft))), profile_of(Mount(arm_m=0.2)))
    assert inverted.mount.natural_hz == pytest.approx(7, rel=0.06)
