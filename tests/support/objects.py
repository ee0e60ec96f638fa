"""Tracks of weights and boxes without the cost of video. The simulator supplies the mechanics."""

import math

import numpy as np

from shindocam.fusion import fuse
from shindocam.methods.pendulum.setting import Sightings, read_weights
from shindocam.profile import Profile
from shindocam.simulation import Weight, timeline
from shindocam.simulation.boxes import slide_m
from shindocam.simulation.pendulums import swing_m
from shindocam.tracking.bodies import Body

LENGTHS_CM = (9.1, 6.2, 4.1)
# Right, down and deep, as the camera sees them.
PIVOTS_CM = np.array([[-11, -13, 40], [0, -13, 40], [10, -13, 40]])
FOCAL_PX = 320 / math.tan(math.radians(35))
CM_PER_PX = 40 / FOCAL_PX


def frame_times_s(floor, fps):
    return np.arange(0, floor.times_s[-1] - 0.01, 1 / fps)


def swings_cm(floor, fps=30, damping=0.01, released_deg=(0, 0, 0), lengths_cm=LENGTHS_CM):
    """Weights by frames by right, forward and up from the pivot."""
    paths_m = [
        swing_m(Weight("#000000", length_cm, damping, angle_deg), timeline.floor_m_s2(floor))
        for length_cm, angle_deg in zip(lengths_cm, released_deg, strict=True)
    ]
    return 100 * np.array([timeline.at(path, frame_times_s(floor, fps)) for path in paths_m])


def seen_px(offsets_cm, tilt_deg=0, noise_px=0.03):
    sin, cos = math.sin(math.radians(tilt_deg)), math.cos(math.radians(tilt_deg))
    turned = offsets_cm @ np.array([[1, 0, 0], [0, -sin, cos], [0, -cos, -sin]])
    x, y, depth = (turned + PIVOTS_CM[:, None]).transpose(2, 0, 1)
    exact = FOCAL_PX * np.stack([x, y, 0.7 + 0 * x], axis=2) / depth[..., None] + (319.5, 239.5, 0)
    return exact + np.random.default_rng(0).normal(0, noise_px, exact.shape) * (1, 1, 0.7)


def weigh(tracks, fps=30, keys=("length_cm", "pivot_px"), only=(0, 1, 2), **changes):
    """Measure from `tracks`, with a profile that holds just `keys` of each weight."""
    pivots_px = seen_px(np.zeros((3, 1, 3)), noise_px=0)[:, 0, :2]
    tables = [
        {
            "length_cm": LENGTHS_CM[index],
            "natural_hz": math.sqrt(980.665 / LENGTHS_CM[index]) / (2 * math.pi),
            "pivot_px": tuple(pivots_px[index]),
            "cm_per_px": CM_PER_PX,
        }
        | changes
        for index in only
    ]
    profile = Profile(
        camera={"hfov_deg": 70},
        pendulum=[{"color": "#d22828"} | {key: table[key] for key in keys} for table in tables],
    )
    sightings = Sightings(dict(enumerate(tracks[list(only)])), fps, (640, 480))
    return fuse({"pendulum": read_weights(profile, sightings)})


def slid_cm(floor, fps=30, kinetic=0.25, static=0.3):
    path_m = slide_m(timeline.floor_m_s2(floor), kinetic, static)
    return 100 * timeline.at(path_m, frame_times_s(floor, fps))[:, :2]


def body(path_cm, objects=2):
    """As tracked at a centimetre to the pixel."""
    steps_cm = np.diff(path_cm + np.random.default_rng(0).normal(0, 0.02, path_cm.shape), axis=0)
    return Body(steps_cm, np.full_like(steps_cm, 0.028), objects, np.zeros((1, 2)), 1.0)


def codes(found):
    return {flag.code for flag in found.flags}
