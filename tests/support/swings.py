"""Rotations worked out from a mount's equation, with no picture, for testing the inversion."""

import numpy as np
from scipy import signal

from shindocam.motion import Motion
from shindocam.profile import Camera, Mount, Profile
from shindocam.tracking.lens import Lens
from shindocam.tracking.rotation import Rotation
from shindocam.video.timeline import Timeline

TILT_RAD = np.radians(25)
SIDEWAYS = {
    "ceiling": (0, -np.sin(TILT_RAD), np.cos(TILT_RAD)),
    "wall": (0, -np.cos(TILT_RAD), -np.sin(TILT_RAD)),
}
CEILING = Mount(kind="ceiling", arm_m=0.2, natural_hz=7, damping=0.04)
LENS = Lens(640, 480, 80, 0.2)


def profile_of(mount):
    return Profile(camera=Camera(hfov_deg=80, tilt_deg=25), mount=mount)


def bent_rad(floor, mount=CEILING):
    """By time stepping, which the inversion does not use."""
    omega = 2 * np.pi * mount.natural_hz
    system = signal.lti([1 / (100 * mount.arm_m)], [1, 2 * mount.damping * omega, omega**2])
    loads = floor.gal["x"], floor.gal["y" if mount.kind == "ceiling" else "z"]
    bends = [signal.lsim(system, load, floor.times_s)[1] for load in loads]
    return np.column_stack(bends) @ np.array([SIDEWAYS[mount.kind], (-1, 0, 0)])


def filmed(turn_rad, fps=30, readout_s=0.02, sample_hz=200):
    """What a tracker with 0.015 px of noise would make of a turn."""
    random = np.random.default_rng(0)
    fine = signal.resample_poly(turn_rad, 4, 1, padtype="line")
    fine_s = np.arange(len(fine)) / (4 * sample_hz)
    count = int(fine_s[-1] * fps)
    rows, exposure_s = np.linspace(-0.4, 0.4, 5), np.array([-0.004, 0, 0.004])
    times_s = (np.arange(count) / fps)[:, None, None] + rows[:, None] * readout_s + exposure_s
    samples = np.array([np.interp(times_s, fine_s, axis).mean(axis=2) for axis in fine.T])
    rotation = Rotation(
        LENS,
        (0, 1),
        seen=np.ones(count, bool),
        angles_rad=samples.mean(axis=2).T + random.normal(0, 4e-5, (count, 3)),
        sweeps_rad=(samples @ rows).T / (rows @ rows) + random.normal(0, 1e-4, (count, 3)),
        middles=np.zeros(count),
        covariances=np.tile(4e-10 * np.eye(3), (count, 2, 1, 1)),
    )
    return rotation, Timeline.steady(count, fps)


def level_motion(x_gal, y_gal):
    return Motion(200, {"x": x_gal, "y": y_gal, "z": 0 * x_gal})


def blows(at_s, duration_s=10, gal=800):
    load = np.zeros(200 * duration_s)
    for time_s in at_s:
        load[round(200 * time_s) :][:5] = gal * np.hanning(7)[1:-1]
    return level_motion(load, -0.6 * load)


def correlation(found, floor, axis):
    true = np.interp(found.times_s, floor.times_s, floor.gal[axis])
    return np.corrcoef(found.gal[axis], true)[0, 1]
