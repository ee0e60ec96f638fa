"""What mounts, shutters and earthquakes are like, before a clip is seen.

The figures for mounts are engineering judgement, not a survey.
"""

from shindocam.inversion.mount.bends import BendingKind
from shindocam.inversion.mount.smoother import Ground

# From a camera on a pole to a dome screwed to a slab. Spreads are of natural logarithms.
USUAL_NATURAL_HZ, NATURAL_LOG_SPREAD = 7.5, 0.5
USUAL_ARM_M: dict[BendingKind, float] = {"ceiling": 0.22, "wall": 0.2}
# Short mounts are stiff. On the same joint f ∝ 1 / arm, but long arms are built heavier.
ARM_FREQUENCY_EXPONENT = -0.6
# Bolted metal and plastic.
USUAL_DAMPING, DAMPING_LOG_SPREAD = 0.045, 0.5
# No mount is quite round: each axis has its own frequency, this near to the mount's.
AXIS_LOG_SPREAD = 0.025
# From a shop's ceiling to its floor and shelves.
USUAL_DISTANCE_M = 4.5

# Global, rolling, and rolling in a camera that hangs upside down, with −ln of each one's odds.
USUAL_READOUT_S = 0.02
SHUTTERS_S = {USUAL_READOUT_S: 0.0, 0.0: 2.0, -USUAL_READOUT_S: 4.0}

# From soft soil to rock. Soil has a peak and a steep fall of its own: without those here, the
# mount's resonance would be placed on the ground's to supply them.
BROAD_GROUNDS: tuple[Ground, ...] = (
    ((1.1, 0.4), (3.5, 0.5)),
    ((1.3, 0.5),),
    ((2.2, 0.6), (6.0, 0.6)),
    ((3.0, 0.9),),
    ((8.0, 1.0),),
)
SOIL_DAMPING = 0.3
# Traffic and machines. Without this, their aliases would have to be explained as slow shaking.
RUMBLE: Ground = ((10.0, 0.25), (13.0, 0.25))
GROUNDS: tuple[Ground, ...] = (
    *BROAD_GROUNDS,
    ((0.8, 0.6),),
    ((2.0, 0.7),),
    ((5.0, 0.9),),
    ((14.0, 1.0),),
)


def usual_arm_m(kind: BendingKind, natural_hz: float) -> float:
    return float(USUAL_ARM_M[kind] * (natural_hz / USUAL_NATURAL_HZ) ** ARM_FREQUENCY_EXPONENT)


def usual_natural_hz(kind: BendingKind, arm_m: float | None) -> float:
    if arm_m is None:
        return USUAL_NATURAL_HZ
    return float(USUAL_NATURAL_HZ * (arm_m / USUAL_ARM_M[kind]) ** ARM_FREQUENCY_EXPONENT)
