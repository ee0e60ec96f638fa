"""The floor's acceleration from the sway of a mount that bends."""

import math
from dataclasses import dataclass

import numpy as np

from shindocam.inversion.mount.bends import (
    USUAL_TILT_DEG,
    Bend,
    BendingKind,
    bends_of,
    kind_seen,
)
from shindocam.inversion.mount.identify import Identified, grid_hz_for, identify
from shindocam.inversion.mount.priors import (
    USUAL_ARM_M,
    USUAL_DISTANCE_M,
    usual_arm_m,
    usual_natural_hz,
)
from shindocam.inversion.mount.smoother import Smoother
from shindocam.inversion.mount.sway import Sway
from shindocam.motion import Motion
from shindocam.profile import Profile

# The strongest seconds show the mount best, and the rest would only cost time.
IDENTIFYING_S = 12.0
DRAWS = 8


@dataclass(frozen=True, eq=False)
class Inverted:
    kind: BendingKind
    arm_m: float
    parallax: float
    mount: Identified
    bends: tuple[Bend, Bend]
    motion: Motion
    """The posterior's mean: it lacks whatever the frames could not show."""
    draws: tuple[Motion, ...]
    """Whole motions that the frames allow."""


def gal_per_rad(arm_m: float, natural_hz: float) -> float:
    """The steady acceleration that bends a mount by a radian: arm · ω²."""
    return 100 * arm_m * (2 * math.pi * natural_hz) ** 2


def resolve(sway: Sway, profile: Profile) -> tuple[BendingKind, tuple[Bend, Bend]]:
    """The kind of mount, from the profile or else the picture, and its two bends."""
    tilt_deg = USUAL_TILT_DEG if profile.camera.tilt_deg is None else profile.camera.tilt_deg
    given = profile.mount.kind
    kind = kind_seen(sway, tilt_deg) if given is None or given == "rigid" else given
    return kind, bends_of(sway, kind, tilt_deg, _parallax(profile, kind))


def _parallax(profile: Profile, kind: BendingKind) -> float:
    arm_m = profile.mount.arm_m or USUAL_ARM_M[kind]
    # Outdoors, where arms are long, the scene is far.
    return arm_m / (profile.target.distance_m or max(USUAL_DISTANCE_M, 8 * arm_m))


def invert(sway: Sway, profile: Profile) -> Inverted:
    given = profile.mount
    _, strongest = resolve(_strongest(sway), profile)
    kind, bends = resolve(sway, profile)
    mount = identify(strongest, sway.frame_hz, given, usual_natural_hz(kind, given.arm_m))
    arm_m = given.arm_m or usual_arm_m(kind, mount.natural_hz)
    grid_hz = grid_hz_for(sway.frame_hz, mount.natural_hz)
    # An axis's own frequency places its notch, but is too uncertain to set its gain.
    gain = gal_per_rad(arm_m, mount.natural_hz)
    gal = {
        bend.axis: gain * Smoother(bend, grid_hz).load_rad(dynamics, DRAWS, seed)
        for seed, (bend, dynamics) in enumerate(zip(bends, mount.dynamics, strict=True))
    }
    mean, *draws = (
        Motion(grid_hz, {axis: rows[row] for axis, rows in gal.items()}, float(bends[0].times_s[0]))
        for row in range(1 + DRAWS)
    )
    return Inverted(kind, arm_m, _parallax(profile, kind), mount, bends, mean, tuple(draws))


def _strongest(sway: Sway) -> Sway:
    rows = min(round(IDENTIFYING_S * sway.frame_hz), len(sway.seen))
    totals = np.cumsum(np.append(0, sway.level_px * sway.seen))
    first = int(np.argmax(totals[rows:] - totals[:-rows]))
    return sway.during(slice(first, first + rows))
