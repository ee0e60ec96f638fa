"""The two directions in which a mount bends.

Either kind pitches: a ceiling mount under forward shaking, a wall bracket under vertical. Sideways
shaking turns the first about the room's forward axis and the second about its vertical, and a
tilted camera sees each as its own mixture of roll and yaw. The mixture tells the kinds apart.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from shindocam.inversion.mount.series import low_pass, mean_square
from shindocam.inversion.mount.sway import Sway
from shindocam.motion import Axis, Floats

BendingKind = Literal["ceiling", "wall"]
USUAL_TILT_DEG = 25.0
# What quarter-pixel motion vectors and skipped blocks leave in a frame's turn, and in its sweep.
CODEC_TURN_PX, CODEC_SWEEP_PX = 0.025, 0.05
# What parallax, blur and the mount's higher modes add, as a share of the motion.
UNMODELLED_TURN, UNMODELLED_SWEEP = 0.03, 0.1
# Parallax that grows down the picture looks like a sweep in step with the turn, up to this size.
MOST_LEAK = 0.15
RINGING_FROM_HZ = 2.5
# A second mode, at about 15 Hz, turns through this many radians while the shutter crosses.
SECOND_MODE_SWEEP = 2.0


@dataclass(frozen=True, eq=False)
class Bend:
    """The bend that one axis of the floor causes, in the frames that were seen.

    Its sign is that of the floor's acceleration.
    """

    axis: Axis
    times_s: Floats
    angle_rad: Floats
    angle_sigma_rad: Floats
    sweep_rad: Floats
    sweep_sigma_rad: Floats
    level_rad: Floats
    """The angle's running root mean square."""
    ringing_rad: Floats
    """That of its part above `RINGING_FROM_HZ`."""

    def doubted(self, second_mode: float, sweep_share: float) -> "Bend":
        """With room for a faster mode of that share of the ringing, and for mis-sized sweeps."""
        mode_rad = second_mode * self.ringing_rad
        sweep_ratio = np.linalg.norm(self.sweep_rad) / (np.linalg.norm(self.angle_rad) + 1e-12)
        sweep_rad = np.hypot(
            SECOND_MODE_SWEEP * mode_rad, sweep_share * sweep_ratio * self.level_rad
        )
        return replace(
            self,
            angle_sigma_rad=np.hypot(self.angle_sigma_rad, mode_rad),
            sweep_sigma_rad=np.hypot(self.sweep_sigma_rad, sweep_rad),
        )


def sideways_axis(sway: Sway) -> Floats:
    """The unit vector, among yaw and roll, about which the camera turned most."""
    yaw_roll_px = sway.turn_px[sway.seen, 1:]
    direction = np.linalg.eigh(yaw_roll_px.T @ yaw_roll_px)[1][:, 1] / sway.px_per_rad[1:]
    return np.append(0, direction / np.linalg.norm(direction))


def room_axis(kind: BendingKind, tilt_deg: float) -> Floats:
    """What sideways shaking turns a mount about, on the camera's axes."""
    sine, cosine = math.sin(math.radians(tilt_deg)), math.cos(math.radians(tilt_deg))
    return np.array([0, -sine, cosine] if kind == "ceiling" else [0, -cosine, -sine])


def kind_seen(sway: Sway, tilt_deg: float) -> BendingKind:
    axis = sideways_axis(sway)
    ceiling, wall = (abs(axis @ room_axis(kind, tilt_deg)) for kind in ("ceiling", "wall"))
    return "ceiling" if ceiling >= wall else "wall"


def bends_of(sway: Sway, kind: BendingKind, tilt_deg: float, parallax: float) -> tuple[Bend, Bend]:
    """`parallax` is the arm over the scene's distance: a camera that swings also shifts."""
    _, yaw, roll = expected = room_axis(kind, tilt_deg)
    sideways = sideways_axis(sway)
    sideways *= math.copysign(math.hypot(yaw - parallax, roll), sideways @ expected)
    pitch = np.array([-1 - parallax * abs(yaw), 0, 0])
    return _bend(sway, "x", sideways), _bend(sway, "y" if kind == "ceiling" else "z", pitch)


def _bend(sway: Sway, axis: Axis, turn_per_bend: Floats) -> Bend:
    along_px = turn_per_bend * sway.px_per_rad
    px_per_rad = float(np.linalg.norm(along_px))
    unit = along_px / px_per_rad
    angle_px, sweep_px = sway.turn_px @ unit, sway.sweep_px @ unit
    leak = (sweep_px @ angle_px) / (angle_px @ angle_px + 1e-12)
    sweep_px = sweep_px - np.clip(leak, -MOST_LEAK, MOST_LEAK) * angle_px
    power, sweep_power = (mean_square(trace, sway.frame_hz) for trace in (angle_px, sweep_px))
    variance, sweep_variance = (sway.covariances @ unit @ unit).T
    variance = variance + CODEC_TURN_PX**2 + UNMODELLED_TURN**2 * power
    sweep_variance = (
        sweep_variance + CODEC_SWEEP_PX**2 + UNMODELLED_SWEEP**2 * (power + sweep_power)
    )
    level_px = np.sqrt(power + CODEC_TURN_PX**2)
    fast_px = angle_px - low_pass(angle_px, sway.frame_hz, RINGING_FROM_HZ)
    ringing_px = np.sqrt(mean_square(fast_px, sway.frame_hz))
    in_px = (angle_px, np.sqrt(variance), sweep_px, np.sqrt(sweep_variance), level_px)
    in_rad = [trace[sway.seen] / px_per_rad for trace in (*in_px, ringing_px)]
    return Bend(axis, sway.times_s[sway.seen], *in_rad)
