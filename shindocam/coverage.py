"""Whether the frames cover enough of the time for a method's answer to stand."""

import math
from dataclasses import replace

import numpy as np

from shindocam.measurement import Flag
from shindocam.methods.envelope import strong_span_s
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.video.stamps import ASSUMED_HZ
from shindocam.video.timeline import MIN_FRAME_HZ, SAME_RATE, Timeline

# JMA's filter passes periods of up to two seconds, so a shorter clip holds no full cycle.
MIN_DURATION_S = 2.0
# Five minutes at the highest plausible rate. More is a few frames scattered over a long time.
MAX_SLOTS = 150_000
# With more of the time unseen than this, "no earthquake" would be a guess.
MAX_BLIND_SHARE = 0.25
# With fewer of its frames than this, shaking is bridged more than seen.
MIN_SEEN_SHARE = 0.6
# Both are judgements, in units of intensity. An assumed rate is out by a factor of about 1.5, and
# acceleration goes with its square.
MISSING_FRAMES_SIGMA = 0.3
ASSUMED_RATE_SIGMA = 0.6

FRAMES_MISSING = Flag(
    code="frames_missing",
    message="Stretches of the video are missing; set the recorder to record all the time, "
    "at one frame rate.",
)
RATE_ASSUMED = Flag(
    code="frame_rate_assumed",
    message=f"The file states no frame rate, so {ASSUMED_HZ:g} a second was assumed; "
    "put the recorder's setting in the profile as camera.fps.",
)


def unfit(timeline: Timeline) -> Unusable | None:
    """Why no method can use these frames, if so."""
    if timeline.frame_hz < MIN_FRAME_HZ * (1 - SAME_RATE):
        message = (
            f"The video has {timeline.frame_hz:.2g} new pictures a second, and shaking needs at "
            f"least {MIN_FRAME_HZ:g}; set the recorder to 15 or more."
        )
        return Unusable(Flag(code="frame_rate_too_low", message=message))
    if timeline.duration_s < MIN_DURATION_S:
        message = "The clip is too short to tell; export from before the shaking until after it."
        return Unusable(Flag(code="clip_too_short", message=message))
    return Unusable(FRAMES_MISSING) if timeline.slots[-1] > MAX_SLOTS else None


def covered(estimate: Estimate, timeline: Timeline) -> Estimate:
    """The estimate, weakened as far as missing frames or an unknown rate demand."""
    if isinstance(estimate, Shaking):
        return _covered_shaking(estimate, timeline)
    if isinstance(estimate, Quiet):
        return _covered_quiet(estimate, timeline)
    return estimate


def _covered_shaking(shaking: Shaking, timeline: Timeline) -> Shaking:
    start_s, end_s = strong_span_s(shaking.motion)
    frames = np.count_nonzero((timeline.times_s >= start_s) & (timeline.times_s <= end_s))
    blind = any(first_s <= end_s and last_s >= start_s for first_s, last_s in timeline.blind_s)
    if blind or frames < MIN_SEEN_SHARE * (end_s - start_s) * timeline.frame_hz:
        shaking = replace(_doubted(shaking, MISSING_FRAMES_SIGMA, FRAMES_MISSING), lower_bound=True)
    if timeline.rate_assumed:
        shaking = replace(_doubted(shaking, ASSUMED_RATE_SIGMA, RATE_ASSUMED), advice=RATE_ASSUMED)
    return shaking


def _doubted(shaking: Shaking, sigma: float, why: Flag) -> Shaking:
    wider = math.hypot(shaking.intensity_sigma, sigma)
    return replace(shaking, intensity_sigma=wider, flags=(*shaking.flags, why))


def _covered_quiet(quiet: Quiet, timeline: Timeline) -> Estimate:
    blind_s = sum(last_s - first_s for first_s, last_s in timeline.blind_s)
    if blind_s > MAX_BLIND_SHARE * timeline.duration_s:
        return Unusable(FRAMES_MISSING)
    if blind_s:
        quiet = replace(quiet, flags=(*quiet.flags, FRAMES_MISSING))
    if timeline.rate_assumed:
        at_most = quiet.intensity_at_most + ASSUMED_RATE_SIGMA
        quiet = replace(quiet, intensity_at_most=at_most, flags=(*quiet.flags, RATE_ASSUMED))
    return quiet
