"""Telling a slide in an earthquake from a walker, a trolley and a swinging sign."""

import cmath
import math

import numpy as np
from scipy.ndimage import find_objects, gaussian_filter1d, label

from shindocam.inversion.sliding.friction import Friction, Travel, evident_gal
from shindocam.motion import GRAVITY_GAL, Floats
from shindocam.tracking.bodies import Body

# Less than this is within the drift of a track.
LEAST_TRAVEL_PX = 1.2
# An object that was never at rest is not one that stood on the floor.
LEAST_REST_S = 1.0
# Friction pulls an object towards the floor's velocity, so a long slide one way implies a floor
# that keeps gaining speed. Recorded ground velocities span less than this from peak to peak.
MOST_FLOOR_SPAN_CM_S = 400.0
# A floor's acceleration does not hover at μg, so a sliding object keeps speeding up and slowing
# down, by at least this share of μg. Someone who sways or strolls does not.
LEAST_VIGOUR = 0.15
VIGOUR_SMOOTHING_S = 0.04
# What hangs or bends comes back to where it was. What slides ends this far off, or further, as a
# share of its furthest.
LEAST_OFFSET_SHARE = 0.06
SETTLING_S = 2.0
# A push and a pull turn through half a circle. Shaking turns further, with no long pause.
LEAST_TURNING_RAD = 1.5 * math.pi
BOUT_GAP_S = 2.0
LEG_PX = 0.5
# A still camera's picture steps less than this from frame to frame.
SHAKING_PX = 0.1


def travel_px(body: Body) -> float:
    path_cm = np.nan_to_num(body.steps_cm).cumsum(axis=0)
    return float(np.hypot(*np.ptp(path_cm, axis=0)) / body.cm_per_px)


def obeys_friction(body: Body, travel: Travel, friction: Friction, frame_hz: float) -> bool:
    """Whether some earthquake could have slid an object like this."""
    sliding = travel.sliding > 0.8
    resting_s = np.count_nonzero((travel.sliding < 0.5) & (travel.unseen == 0)) / travel.sample_hz
    if not sliding.any() or resting_s < LEAST_REST_S:
        return False
    floor_cm_s = evident_gal(travel, friction).cumsum(axis=0) / travel.sample_hz
    span_cm_s = max(np.hypot(*np.ptp(floor_cm_s[run], axis=0)) for run in _slides(travel))
    smooth_gal = gaussian_filter1d(
        travel.acceleration_gal, VIGOUR_SMOOTHING_S * travel.sample_hz, axis=0
    )
    vigour = np.sqrt((smooth_gal[sliding] ** 2).sum(axis=1).mean()) / (
        friction.kinetic * GRAVITY_GAL
    )
    path_cm = np.nan_to_num(body.steps_cm).cumsum(axis=0)
    offset_cm = np.hypot(*path_cm[-round(SETTLING_S * frame_hz) :].mean(axis=0))
    stays = offset_cm > LEAST_OFFSET_SHARE * np.hypot(*path_cm.T).max()
    return bool(span_cm_s < MOST_FLOOR_SPAN_CM_S and vigour > LEAST_VIGOUR and stays)


def is_confirmed(body: Body, floor_steps_px: Floats, frame_hz: float) -> bool:
    """A person can shove one box much as a quake does, so two of three further signs are needed.

    They are a second object that moves alike, a camera that shakes, and a path that keeps turning.
    """
    steps_px = np.nan_to_num(body.steps_cm) / body.cm_per_px
    speeds_px = np.hypot(*steps_px.T)
    shook = camera_shook(floor_steps_px[1:][speeds_px > speeds_px.max() / 4])
    return (body.objects >= 2) + shook + (_turning_rad(steps_px, frame_hz) > LEAST_TURNING_RAD) >= 2


def camera_shook(floor_steps_px: Floats) -> bool:
    return bool(np.quantile(np.nan_to_num(floor_steps_px), 0.7) > SHAKING_PX)


def _slides(travel: Travel) -> list[slice]:
    """The stretches without rest. Noise may break one for a frame, which is no rest."""
    moving = gaussian_filter1d(travel.sliding, 0.03 * travel.sample_hz) > 0.4
    return [run for (run,) in find_objects(label(moving | (travel.sliding > 0.8))[0])]


def _turning_rad(steps_px: Floats, frame_hz: float) -> float:
    """The most that the path turns in one bout, measured over legs long enough not to be noise."""
    most_rad = turned_rad = 0.0
    leg, last_leg, last_index = 0j, 0j, 0
    for index, (x, y) in enumerate(steps_px.tolist()):
        leg += complex(x, y)
        if abs(leg) > LEG_PX:
            same_bout = last_leg and index - last_index < BOUT_GAP_S * frame_hz
            turned_rad = turned_rad + abs(cmath.phase(leg / last_leg)) if same_bout else 0.0
            leg, last_leg, last_index, most_rad = 0j, leg, index, max(most_rad, turned_rad)
    return most_rad
