"""What moves a camera or its light when there is no earthquake."""

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d

from shindocam.motion import Floats
from shindocam.simulation.mounts import Movement, move
from shindocam.simulation.setups import Setup
from shindocam.simulation.timeline import STEP_HZ, step_times_s

KNOCK_STEPS = 8
TREMOR_HZ = 9.0


def jostle(setup: Setup, steps: int, random: Generator) -> Movement:
    still = np.zeros((steps, 3))
    match setup.disturbance:
        case "knock":
            # A blow to the camera loads its mount as a jolt of the floor would.
            blow_m_s2, start = still.copy(), round(steps * random.uniform(0.2, 0.4))
            direction = random.standard_normal(3)
            direction *= random.uniform(6, 15) / np.linalg.norm(direction)
            blow_m_s2[start : start + KNOCK_STEPS] = direction
            return move(setup.mount, blow_m_s2)
        case "pan":
            aim_deg = random.uniform([-2, 0, 5], [2, 0, 10]) * random.choice([-1, 1])
            return Movement(np.outer(_change(steps, 2.5, random), np.radians(aim_deg)), still)
        case "hand_held":
            tremor = np.sin(2 * np.pi * TREMOR_HZ * step_times_s(steps))[:, None]
            turn_deg = (
                0.8 * _wander(steps, 0.5, random)
                + 0.15 * _wander(steps, 0.06, random)
                + 0.03 * _wander(steps, 0.1, random) * tremor
            )
            return Movement(np.radians(turn_deg), 0.015 * _wander(steps, 0.5, random))
        case _:
            return Movement(still, still)


def magnification(setup: Setup, steps: int, random: Generator) -> Floats:
    if setup.disturbance != "zoom":
        return np.ones(steps)
    return 1 + random.uniform(0.2, 0.6) * _change(steps, 2.0, random)


def illumination(setup: Setup, steps: int, random: Generator) -> Floats:
    """Lamps go out, and the camera's gain makes up for part of it."""
    if setup.disturbance != "light":
        return np.ones(steps)
    since_s = step_times_s(steps) - steps / STEP_HZ * random.uniform(0.3, 0.5)
    return np.where(since_s < 0, 1, 0.6 - 0.45 * np.exp(-np.abs(since_s) / 0.5))


def _change(steps: int, lasting_s: float, random: Generator) -> Floats:
    """From 0 to 1 at a motor's steady speed, with a short start and stop."""
    since_s = step_times_s(steps) - steps / STEP_HZ * random.uniform(0.2, 0.4)
    return np.asarray(gaussian_filter1d(np.clip(since_s / lasting_s, 0, 1), 0.08 * STEP_HZ))


def _wander(steps: int, smooth_s: float, random: Generator) -> Floats:
    path = gaussian_filter1d(random.standard_normal((steps, 3)), smooth_s * STEP_HZ, axis=0)
    return np.asarray((path - path.mean(axis=0)) / path.std())
