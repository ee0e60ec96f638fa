"""How the camera moves relative to what it films."""

from dataclasses import dataclass

import numpy as np

from shindocam.motion import Floats
from shindocam.simulation.setups import Bracket, Rig
from shindocam.simulation.timeline import sway_m

# A cantilever with a mass at its tip has its second mode at some multiple of this order.
SECOND_MODE_RATIO = 3.3
# The joint holds until the bend reaches this share of its peak.
SLIP_FROM = 0.7
# What "stands still" beside a rig is a mass on a spring far slower than any shaking.
STANDING_HZ, STANDING_DAMPING = 0.02, 0.2


@dataclass(frozen=True)
class Movement:
    """The camera's departure from rest at each step, on the room's axes."""

    turn_rad: Floats
    """Rotation vectors."""
    shift_m: Floats


def move(mount: Bracket | Rig | None, floor_m_s2: Floats) -> Movement:
    still = np.zeros_like(floor_m_s2)
    if mount is None:
        return Movement(still, still)
    if isinstance(mount, Rig):
        travel_m = [-sway_m(axis, STANDING_HZ, STANDING_DAMPING) for axis in floor_m_s2.T]
        return Movement(still, np.column_stack(travel_m))
    return _bend(mount, floor_m_s2)


def _bend(bracket: Bracket, floor_m_s2: Floats) -> Movement:
    arm = np.array([0, 0, -1] if bracket.kind == "ceiling" else [0, 1, 0])
    across_m_s2 = floor_m_s2 * (arm == 0)
    natural_hz = bracket.natural_hz * bracket.axis_ratio ** np.array([0.5, -0.5, -0.5])

    def mode_m(ratio: float) -> Floats:
        pairs = zip(across_m_s2.T, ratio * natural_hz, strict=True)
        return np.column_stack([sway_m(load, hz, bracket.damping) for load, hz in pairs])

    shift_m = mode_m(1)
    # The second mode turns the tip and hardly displaces it.
    second_m = bracket.second_mode * SECOND_MODE_RATIO**2 * mode_m(SECOND_MODE_RATIO)
    turn_rad = np.cross(arm, shift_m + second_m) / bracket.arm_m
    return Movement(turn_rad + _slip_rad(turn_rad, bracket.slip_deg), shift_m)


def _slip_rad(turn_rad: Floats, slip_deg: float) -> Floats:
    """The camera droops, and swings a little aside."""
    bend_rad = np.linalg.norm(turn_rad, axis=1)
    given = np.cumsum(np.maximum(bend_rad - SLIP_FROM * bend_rad.max(), 0))
    return np.outer(given / (given[-1] or 1), np.radians(slip_deg) * np.array([-0.8, 0, 0.6]))
