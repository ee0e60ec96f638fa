"""The mount's frequency and damping, and the shutter's speed, from the evidence of one clip."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp, softmax

from shindocam.inversion.mount.bends import Bend
from shindocam.inversion.mount.smoother import Dynamics, Smoother
from shindocam.motion import Floats

# From a camera on a pole to a dome screwed to a slab, with the middle of the range most likely.
NATURAL_HZ = np.geomspace(1.6, 24, 91)
USUAL_NATURAL_HZ, NATURAL_LOG_SPREAD = 7.5, 0.5
# Bolted metal and plastic.
DAMPINGS = (0.012, 0.02, 0.03, 0.045, 0.065, 0.1)
USUAL_DAMPING, DAMPING_LOG_SPREAD = 0.045, 0.5
# No mount is quite round: each axis has its own frequency, this near to the mount's.
AXIS_LOG_SPREAD = 0.025
GROUND_HZ = (0.7, 1.2, 2.0, 3.3, 5.5, 9.0, 15.0)
# Global, rolling, and rolling in a camera that hangs upside down, with the cost of assuming each.
SHUTTERS_S = {0.0: 2.0, 0.02: 0.0, -0.02: 2.0}
READOUT_STEPS = (0.25, 0.4, 0.55, 0.7, 0.85, 1.0, 1.15, 1.3, 1.5, 1.7, 2.0)
# A real record's spectrum has bumps that the ground's model lacks, so its frames count for less.
EVIDENCE_SHARE = 0.3


@dataclass(frozen=True)
class Identified:
    dynamics: tuple[Dynamics, ...]
    """One for each bend."""
    natural_hz: float
    natural_log_sigma: float


def grid_hz_for(frame_hz: float, natural_hz: float | None) -> float:
    """A multiple of the frame rate with at least four points in a cycle of any ringing in view."""
    wanted_hz = min(max(4 * (natural_hz or 0), 59), 100)
    return frame_hz * math.ceil(wanted_hz / frame_hz)


def identify(
    bends: Sequence[Bend], frame_hz: float, natural_hz: float | None, damping: float | None
) -> Identified:
    """Whichever of `natural_hz` and `damping` is given is kept."""
    grid_hz = grid_hz_for(frame_hz, natural_hz)
    smoothers = [Smoother(bend, grid_hz) for bend in bends]
    rough = [Smoother(bend, grid_hz, sweep_doubt=0.4) for bend in bends]
    start = Dynamics(natural_hz or USUAL_NATURAL_HZ, damping or USUAL_DAMPING, GROUND_HZ[3], 0.0)
    guess = _first_guess(rough, start, [natural_hz] if natural_hz else NATURAL_HZ[::3].tolist())
    dynamics = _with_readout(smoothers, _with_ground(smoothers, [guess] * len(bends)))
    log_sigma = 0.0
    if natural_hz is None:
        natural_hz, log_sigma = _scan(smoothers, dynamics)
    dynamics = [replace(each, natural_hz=natural_hz) for each in dynamics]
    dynamics = _with_readout(smoothers, _with_ground(smoothers, dynamics))
    dynamics = [_with_own_frequency(*pair) for pair in zip(smoothers, dynamics, strict=True)]
    if damping is None:
        dynamics = _with_damping(smoothers, dynamics)
    return Identified(tuple(dynamics), natural_hz, log_sigma)


def _cost(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics], **changes: float) -> float:
    pairs = zip(smoothers, dynamics, strict=True)
    return EVIDENCE_SHARE * sum(one.cost(replace(each, **changes)) for one, each in pairs)


def _prior_cost(value: float, usual: float, log_spread: float) -> float:
    return (math.log(value / usual) / log_spread) ** 2 / 2


def _first_guess(smoothers: Sequence[Smoother], start: Dynamics, hz: Sequence[float]) -> Dynamics:
    """The shutter's kind and the frequency together: either alone could mistake an alias."""

    def cost(guess: Dynamics) -> float:
        return (
            _cost(smoothers, [guess] * len(smoothers))
            + _prior_cost(guess.natural_hz, USUAL_NATURAL_HZ, NATURAL_LOG_SPREAD)
            + SHUTTERS_S[guess.readout_s]
        )

    choices = itertools.product(hz, [start.damping], GROUND_HZ[1::2], SHUTTERS_S)
    return min(itertools.starmap(Dynamics, choices), key=cost)


def _with_ground(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics]) -> list[Dynamics]:
    return [
        min((replace(each, ground_hz=hz) for hz in GROUND_HZ), key=smoother.cost)
        for smoother, each in zip(smoothers, dynamics, strict=True)
    ]


def _with_readout(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics]) -> list[Dynamics]:
    kind_s = 0.02 * float(np.sign(dynamics[0].readout_s))
    choices_s = sorted({kind_s * step for step in READOUT_STEPS})
    best_s = min(choices_s, key=lambda value: _cost(smoothers, dynamics, readout_s=value))
    return [replace(each, readout_s=best_s) for each in dynamics]


def _with_damping(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics]) -> list[Dynamics]:
    costs = [
        _cost(smoothers, dynamics, damping=value)
        + _prior_cost(value, USUAL_DAMPING, DAMPING_LOG_SPREAD)
        for value in DAMPINGS
    ]
    damping = math.exp(softmax(-np.array(costs)) @ np.log(DAMPINGS))
    return [replace(each, damping=damping) for each in dynamics]


def _with_own_frequency(smoother: Smoother, dynamics: Dynamics) -> Dynamics:
    sigmas = np.linspace(-2.5, 2.5, 9)
    choices_hz = dynamics.natural_hz * np.exp(AXIS_LOG_SPREAD * sigmas)
    costs = np.array([_cost([smoother], [dynamics], natural_hz=hz) for hz in choices_hz])
    return replace(dynamics, natural_hz=float(softmax(-costs - sigmas**2 / 2) @ choices_hz))


def _scan(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics]) -> tuple[float, float]:
    """The most probable frequency, and the standard error of its logarithm."""
    logs = np.log(NATURAL_HZ)
    near = -(((logs[:, None] - logs) / AXIS_LOG_SPREAD) ** 2) / 2
    belief: Floats = -(((logs - math.log(USUAL_NATURAL_HZ)) / NATURAL_LOG_SPREAD) ** 2) / 2
    for smoother, each in zip(smoothers, dynamics, strict=True):
        costs = np.array(
            [
                [_cost([smoother], [each], natural_hz=hz, ground_hz=top) for top in GROUND_HZ[::2]]
                for hz in NATURAL_HZ
            ]
        )
        belief = belief + logsumexp(near + logsumexp(-costs, axis=1), axis=1)
    chances = softmax(belief)
    peak = np.abs(logs - logs[chances.argmax()]) < 0.1
    best = np.average(logs[peak], weights=chances[peak])
    return math.exp(best), math.sqrt(chances @ (logs - best) ** 2)
