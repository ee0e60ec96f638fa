"""What is not known of a camera, as standard errors of intensity."""

import math
from collections.abc import Mapping

from shindocam.measurement import Flag
from shindocam.methods.target import flags
from shindocam.profile import Profile

# I = 2 log10 a + 0.94, so an error in ln a is this many times itself in intensity.
INTENSITY_PER_LOG = 2 / math.log(10)

# Each of these is a standard error of a natural logarithm.
# Arms run from a dome's 5 cm to a pole's metre; the mount's frequency narrows that a little.
UNKNOWN_ARM = 0.5
# Where a mount bends is a guess, until a calibration has fixed its frequency as well.
TAPED_ARM = 0.045
# The ground's own peaks pull at a frequency that is read from an earthquake.
FREQUENCY_FROM_SHAKING = 0.015
# Roll does not depend on the focal length. Pitch and yaw do.
UNKNOWN_LENS = {"ceiling": 0.11, "wall": 0.2, "rigid": 0.3}
# Worth asking for only if it is at least this, in intensity.
WORTH_ASKING = 0.04


def mount_doubts(profile: Profile, kind: str, natural_log_sigma: float) -> dict[Flag, float]:
    """For each fact that the profile lacks, the request for it and the error that it leaves."""
    mount, doubts = profile.mount, lens_doubts(profile, kind)
    if mount.natural_hz is None:
        frequency = math.hypot(natural_log_sigma, FREQUENCY_FROM_SHAKING)
        # The gain is arm · ω², and an arm that is assumed falls as the frequency rises.
        doubt = math.hypot(2 * frequency, TAPED_ARM) if mount.arm_m else 1.4 * frequency
        doubts[flags.GIVE_FREQUENCY] = INTENSITY_PER_LOG * doubt
    if mount.arm_m is None:
        doubts[flags.GIVE_ARM] = INTENSITY_PER_LOG * UNKNOWN_ARM
    return doubts


def lens_doubts(profile: Profile, kind: str) -> dict[Flag, float]:
    if profile.camera.hfov_deg is None:
        return {flags.GIVE_FIELD_OF_VIEW: INTENSITY_PER_LOG * UNKNOWN_LENS[kind]}
    return {}


def most_wanted(doubts: Mapping[Flag, float]) -> Flag | None:
    wanted = [flag for flag, doubt in doubts.items() if doubt >= WORTH_ASKING]
    return max(wanted, key=doubts.__getitem__, default=None)
