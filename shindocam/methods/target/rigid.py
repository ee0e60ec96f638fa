"""The target method for a camera that moves with the floor, watching something that does not."""

import math

import numpy as np

from shindocam.inversion.mount.rigid import differentiate_twice
from shindocam.inversion.mount.series import copies, low_pass, mean_square
from shindocam.measures.peaks import BAND_TOP_HZ
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.methods.method import Viewing
from shindocam.methods.target import coverage, flags, screening
from shindocam.methods.target.doubts import INTENSITY_PER_LOG, lens_doubts, most_wanted
from shindocam.motion import Axis, Floats, Motion
from shindocam.profile import Pixel
from shindocam.tracking.scene import assumed_lens
from shindocam.video.timeline import Timeline

# In intensity: the distance, the lens and the exposure.
MODEL_SIGMA = 0.03
# Across a room, give or take a factor of two.
USUAL_DISTANCE_M, UNKNOWN_DISTANCE = 3.0, 0.7
# Ground motion keeps some of its intensity above any frequency: this much, over the frequency in
# hertz squared, with as much scatter.
ABOVE_THE_BAND = 1.0
# Motion must swing by this much, and by this many times the noise, to be more than the codec's.
LEAST_SWING_PX = 0.025
NOISE_MULTIPLE = 4.0
# What a codec can erase, and the highest frequency at which an earthquake has its strength.
SURELY_SEEN_PX, BOUND_AT_HZ = 0.1, 6.0
LOWEST_HZ = 0.1
# A shift has only two numbers, and both may nearly stop at once, so a copy must be very exact.
COPY_SHARE = 0.03


def estimate_rigid(
    shifts_px: Floats, timeline: Timeline, viewing: Viewing, tracked_px: tuple[Pixel, ...]
) -> Estimate:
    """`shifts_px` has a row for each frame watched, not a number where the target was lost."""
    profile, frame_hz = viewing.profile, timeline.frame_hz
    lost = Unusable(flags.NO_MARKERS if profile.target.color else flags.NO_BACKGROUND)
    seen = ~np.isnan(shifts_px[timeline.kept, 0])
    if coverage.too_short(timeline.times_s):
        return Unusable(flags.TOO_SHORT)
    if coverage.too_short(timeline.times_s[seen]):
        return lost
    seen[seen] = ~copies(shifts_px[timeline.kept[seen]], frame_hz, COPY_SHARE)
    slots = timeline.slots[seen] - timeline.slots[seen][0]
    even_px = np.zeros((2, slots[-1] + 1))
    even_px[:, slots] = shifts_px[timeline.kept[seen]].T
    found = differentiate_twice(even_px, np.isin(np.arange(slots[-1] + 1), slots), frame_hz)

    lens = assumed_lens(viewing.picture.width, viewing.picture.height, profile.camera.hfov_deg)
    cm_per_px = 100 * (profile.target.distance_m or USUAL_DISTANCE_M) / lens.focal_px
    doubts = lens_doubts(profile, "rigid")
    if profile.target.distance_m is None:
        doubts[flags.GIVE_DISTANCE] = INTENSITY_PER_LOG * UNKNOWN_DISTANCE

    swing_px = found.shifts_px.T - low_pass(found.shifts_px.T, frame_hz, screening.QUICK_HZ)
    sizes_px = np.linalg.norm(swing_px, axis=1)
    least_px = max(LEAST_SWING_PX, NOISE_MULTIPLE * found.noise_px)
    if not found.top_hz or np.sum(sizes_px > least_px) < screening.SHORTEST_SHAKING_S * frame_hz:
        # With no target named, the camera sees only a room that moves with it.
        if profile.target.distance_m is None:
            return Unusable(flags.GIVE_DISTANCE)
        if not coverage.watched_throughout(timeline.times_s, seen):
            return lost
        hidden_px = max(SURELY_SEEN_PX, 2 * NOISE_MULTIPLE * found.noise_px)
        gal = hidden_px * cm_per_px * (2 * math.pi * BOUND_AT_HZ) ** 2 / math.sqrt(BOUND_AT_HZ)
        bound = 2 * math.log10(gal) + 0.94 + 2 * math.hypot(*doubts.values())
        return Quiet(bound, advice=most_wanted(doubts), tracked_px=tracked_px)

    # A floor's displacement is mostly slow, and a knocked tripod's is not.
    slow_px = low_pass(swing_px, frame_hz, screening.BELOW_RINGING_HZ)
    if slow_px.var() < swing_px.var() / 2 and screening.rings_freely(swing_px, frame_hz):
        return Unusable(flags.KNOCKED)
    if not found.tone_hz and not screening.goes_to_and_fro(found.px_s2.T):
        return Unusable(flags.CAMERA_TURNED)

    # The target slides left as the camera goes right, and down as it rises or flies over.
    upward: Axis = "y" if (profile.camera.tilt_deg or 0) > 45 else "z"
    across_gal, down_gal = found.px_s2 * cm_per_px
    motion = Motion(
        frame_hz, {"x": -across_gal, upward: down_gal}, float(timeline.times_s[seen][0])
    )
    level = np.sqrt(mean_square(found.px_s2.T, frame_hz).sum(axis=1))
    missed = coverage.missed_shaking(timeline.times_s[seen], level[slots], timeline.times_s)
    above = 0 if found.tone_hz else min(ABOVE_THE_BAND / found.top_hz**2, 0.5)
    return Shaking(
        motion,
        band_hz=(LOWEST_HZ, min(found.top_hz, BAND_TOP_HZ)),
        intensity_sigma=math.hypot(MODEL_SIGMA, above, missed.sigma, *doubts.values()),
        intensity_offset=above,
        lower_bound=bool(missed.flags),
        flags=(*missed.flags, *([flags.SINGLE_FREQUENCY] if found.tone_hz else [])),
        advice=most_wanted(doubts),
        tracked_px=tracked_px,
    )
