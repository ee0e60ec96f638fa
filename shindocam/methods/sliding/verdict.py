"""What the bodies that moved on the floor say about the shaking."""

import math
from dataclasses import dataclass, replace

import numpy as np

from shindocam.inversion.sliding.friction import Friction, Travel, follow_travel, invert_slide
from shindocam.measures.intensity import jma_gain, jma_intensity
from shindocam.methods.envelope import strong_span_s
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.methods.sliding import flags
from shindocam.methods.sliding.suspects import (
    LEAST_TRAVEL_PX,
    camera_shook,
    is_confirmed,
    obeys_friction,
    travel_px,
)
from shindocam.motion import GRAVITY_GAL, Floats, Motion
from shindocam.profile import Sliding
from shindocam.tracking.bodies import Body

# Cardboard and plastic on shop floors, and the standard error of its logarithm.
ASSUMED_KINETIC, ASSUMED_SIGMA = 0.33, 0.33
# Static over kinetic friction, as in the sliding paper, and the error of taking one from the other.
STATIC_RATIO, RATIO_SIGMA = 1.2, 0.1
STATED_SIGMA = 0.025
# The height of an object's lowest corners, which the picture does not show.
FOOT_SIGMA = 0.025
# Vertical shaking changes friction, and cannot be seen. This is its effect on real records.
VERTICAL_SIGMA = 0.025
# The draws all share one prior, so they scatter less than real records do about them.
DRAWS_DISTRUST = 1.4
# Shaking this much above the limit of friction slides an object by less than a pixel.
UNSEEN_SLIDE_RATIO = 1.15
PEAK_JMA_GAIN = float(jma_gain(np.linspace(0.1, 2, 200, dtype=np.float64)).max())
# What records lose when their band ends at 4 Hz. It falls with the cube of that frequency.
CUT_AT_4_HZ = 0.09
HIDDEN_S = 0.3
NEAR_S = 1.0
# So many corners leaving their places is more than a passer-by's outline drags along.
TURMOIL_CORNERS = 15


@dataclass(frozen=True, eq=False)
class FloorScene:
    bodies: list[Body]
    floor_steps_px: Floats
    """The camera's shake, as the floor's step before each sample; NaN if the floor was lost."""
    frame_hz: float
    scale_sigma: float
    start_s: float = 0.0
    dislodged_corners: int = 0
    """How many stood still and then moved off, in a body or not."""


def judge(scene: FloorScene, stated: Sliding) -> Estimate:
    friction, friction_sigma = _friction(stated)
    travels = {
        body: follow_travel(body.steps_cm, body.noise_cm, scene.frame_hz)
        for body in scene.bodies
        if travel_px(body) > LEAST_TRAVEL_PX
    }
    possible = [b for b in travels if obeys_friction(b, travels[b], friction, scene.frame_hz)]
    slid = [body for body in possible if is_confirmed(body, scene.floor_steps_px, scene.frame_hz)]
    if not slid:
        return Unusable(flags.UNCONFIRMED) if possible else _nothing_slid(scene, stated)
    best, *others = (_shaking(scene, b, travels[b], friction, friction_sigma) for b in slid)
    # Objects that slide differently have different friction, and only one has the profile's.
    rivals = [each for each in others if not each.lower_bound]
    spread = np.std([jma_intensity(each.motion) for each in (best, *rivals)])
    return replace(best, intensity_sigma=math.hypot(best.intensity_sigma, spread))


def _friction(stated: Sliding) -> tuple[Friction, float]:
    """With the relative error of the kinetic coefficient."""
    kinetic, static = stated.kinetic_friction, stated.static_friction
    if kinetic:
        return Friction(kinetic, max(static or kinetic * STATIC_RATIO, kinetic)), STATED_SIGMA
    if static:
        return Friction(static / STATIC_RATIO, static), RATIO_SIGMA
    return Friction(ASSUMED_KINETIC, ASSUMED_KINETIC * STATIC_RATIO), ASSUMED_SIGMA


def _nothing_slid(scene: FloorScene, stated: Sliding) -> Estimate:
    steps_px = scene.floor_steps_px[1:]
    if np.count_nonzero(np.isnan(steps_px)) > min(HIDDEN_S * scene.frame_hz, len(steps_px) - 1):
        return Unusable(flags.NO_FLOOR)
    liveliest_px = np.sort(np.nan_to_num(steps_px))[-round(2 * NEAR_S * scene.frame_hz) :]
    if camera_shook(liveliest_px) and scene.dislodged_corners >= TURMOIL_CORNERS:
        return Unusable(flags.TURMOIL)
    friction, sigma = _friction(stated)
    sigma = STATED_SIGMA if stated.static_friction else max(sigma, RATIO_SIGMA)
    # The most that can pass unseen: a steady sine at the limit, where JMA's filter passes most.
    limit_gal = UNSEEN_SLIDE_RATIO * friction.static * math.exp(2 * sigma) * GRAVITY_GAL
    return Quiet(
        intensity_at_most=2 * math.log10(limit_gal * PEAK_JMA_GAIN) + 0.94,
        flags=(flags.NOTHING_SLID,),
        advice=flags.GIVE_FRICTION if sigma == ASSUMED_SIGMA else None,
    )


def _shaking(
    scene: FloorScene, body: Body, travel: Travel, friction: Friction, friction_sigma: float
) -> Shaking:
    def motion(gal: Floats) -> Motion:
        return Motion(travel.sample_hz, {"x": gal[:, 0], "y": gal[:, 1]}, scene.start_s)

    slide = invert_slide(travel, friction)
    likeliest = motion(slide.floor_gal)
    intensity = jma_intensity(likeliest)
    drawn = [jma_intensity(motion(draw)) for draw in slide.draws_gal]
    # Intensity is 2 log10 of friction's part plus the travel's, so their two slopes add up to this.
    whole, nudge = 2 / math.log(10), 1.1
    further = replace(travel, acceleration_gal=travel.acceleration_gal * nudge)
    rise = jma_intensity(motion(invert_slide(further, friction).floor_gal)) - intensity
    by_travel = float(np.clip(rise / math.log(nudge), 0, whole))
    remedied = {
        flags.GIVE_FRICTION: (whole - by_travel) * friction_sigma,
        flags.GIVE_FLOOR: by_travel * math.hypot(scene.scale_sigma, FOOT_SIGMA),
    }
    advice = max(remedied, key=lambda flag: remedied[flag])
    cut = CUT_AT_4_HZ * (4 / travel.top_hz) ** 3
    own_sigma = math.hypot(VERTICAL_SIGMA, 0.8 * cut, DRAWS_DISTRUST * np.std(drawn))

    start_s, end_s = strong_span_s(likeliest)
    near = (likeliest.times_s > start_s - NEAR_S) & (likeliest.times_s < end_s + NEAR_S)
    hidden = bool(travel.unseen[near].sum() > HIDDEN_S * travel.sample_hz)
    return Shaking(
        likeliest,
        band_hz=(0.0, travel.top_hz),
        intensity_sigma=math.hypot(own_sigma, *remedied.values()),
        # The likeliest motion is smoother in the gaps than any real one.
        intensity_offset=float(np.mean(drawn)) - intensity + cut,
        lower_bound=hidden,
        flags=(flags.HIDDEN,) if hidden else (),
        advice=advice if remedied[advice] > 2 * VERTICAL_SIGMA else None,
        tracked_px=tuple((x, y) for x, y in body.corners_px.tolist()),
    )
