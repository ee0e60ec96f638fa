"""The mount's frequency and damping, and the shutter's speed, from the evidence of one clip."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import logsumexp, softmax

from shindocam.inversion.mount import priors
from shindocam.inversion.mount.bends import Bend
from shindocam.inversion.mount.smoother import Dynamics, Ground, Smoother
from shindocam.inversion.mount.tone import tone_hz
from shindocam.motion import Floats
from shindocam.profile import Mount

# Steps no wider than a resonance.
NATURAL_HZ = np.geomspace(1.6, 24, 40)
DAMPINGS = (0.012, 0.02, 0.03, 0.045, 0.065, 0.1)
READOUTS_S = (0.005, 0.008, 0.011, 0.014, 0.017, 0.02, 0.023, 0.026, 0.03, 0.034, 0.04)
# Until the shutter's speed is known, the sweeps' size is in doubt by this share.
READOUT_DOUBT = 0.4
# A second mode may ring with this share of the first, and must not be taken for it.
SECOND_MODE = 0.15
# Frequencies further apart than this, in logarithm, are rival explanations and not one peak.
PEAK_LOG_WIDTH = 0.15
# A real record's spectrum has bumps that the ground's model lacks, so its frames count for less.
EVIDENCE_SHARE = 0.25
# The chance that is left to a mount stiffer than any surveyed, when the evidence points that way.
STIFFER_CHANCE = 0.1


@dataclass(frozen=True)
class Identified:
    dynamics: tuple[Dynamics, ...]
    """One for each bend."""
    natural_hz: float
    natural_log_sigma: float


def grid_hz_for(frame_hz: float, natural_hz: float | None) -> float:
    """A multiple of the frame rate with about four points in a cycle of any ringing in view."""
    wanted_hz = min(max(4 * (natural_hz or 0), 59), 100)
    return frame_hz * math.ceil(wanted_hz / frame_hz)


def identify(bends: Sequence[Bend], frame_hz: float, given: Mount, usual_hz: float) -> Identified:
    """Whichever of the frequency and the damping is `given` is kept."""
    grid_hz = grid_hz_for(frame_hz, given.natural_hz)
    choices_hz = np.array([given.natural_hz]) if given.natural_hz else NATURAL_HZ
    damping = priors.USUAL_DAMPING if given.damping is None else given.damping
    guesses, chances = _survey(bends, grid_hz, choices_hz, damping, usual_hz)

    smoothers = [Smoother(bend.doubted(SECOND_MODE / 2, 0), grid_hz) for bend in bends]
    dynamics = _with_readout(smoothers, _with_ground(smoothers, guesses))
    natural_hz, log_sigma = guesses[0].natural_hz, 0.0
    if given.natural_hz is None:
        natural_hz, log_sigma = _sharpen(smoothers, dynamics)
        offsets = np.log(choices_hz / natural_hz)
        rivals = np.abs(offsets) > PEAK_LOG_WIDTH
        log_sigma = math.sqrt(log_sigma**2 + chances[rivals] @ offsets[rivals] ** 2)
        dynamics = [replace(each, natural_hz=natural_hz) for each in dynamics]
        dynamics = _with_readout(smoothers, _with_ground(smoothers, dynamics))
    # A single tone says nothing of the resonance, and would only pull it nearer.
    if not tone_hz([bend.angle_rad for bend in bends], frame_hz):
        dynamics = [_with_own_frequency(*pair) for pair in zip(smoothers, dynamics, strict=True)]
    if given.damping is None:
        dynamics = _with_damping(smoothers, dynamics)
    return Identified(tuple(dynamics), natural_hz, log_sigma)


def _cost(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics], **changes: Any) -> float:
    pairs = zip(smoothers, dynamics, strict=True)
    return EVIDENCE_SHARE * sum(one.cost(replace(each, **changes)) for one, each in pairs)


def _prior_cost(value: float, usual: float, log_spread: float) -> float:
    return (math.log(value / usual) / log_spread) ** 2 / 2


def _survey(
    bends: Sequence[Bend], grid_hz: float, choices_hz: Floats, damping: float, usual_hz: float
) -> tuple[list[Dynamics], Floats]:
    """The likeliest frequency and kind of shutter, and each frequency's chance.

    They are sought together, for a ringing and its alias differ only in the sign of their sweeps.
    """
    smoothers = [Smoother(bend.doubted(SECOND_MODE, READOUT_DOUBT), grid_hz) for bend in bends]

    def weigh(grounds: Sequence[Ground]) -> tuple[list[Dynamics], Floats]:
        guesses, costs = [], []
        for natural_hz in choices_hz.tolist():
            start = Dynamics(natural_hz, damping, grounds[0], priors.USUAL_READOUT_S)
            dynamics = _with_ground(smoothers, [start] * len(bends), grounds)
            unusual = _prior_cost(natural_hz, usual_hz, priors.NATURAL_LOG_SPREAD)
            for readout_s, rare in priors.SHUTTERS_S.items():
                guesses.append([replace(each, readout_s=readout_s) for each in dynamics])
                costs.append(_cost(smoothers, guesses[-1]) + unusual + rare)
        chances = _peaks_only(np.reshape(costs, (len(choices_hz), -1)))
        return guesses[chances.argmax()], chances.sum(axis=1)

    if len(choices_hz) == 1:
        return weigh([*priors.BROAD_GROUNDS, priors.RUMBLE])
    best, chances = weigh(priors.BROAD_GROUNDS)
    # A peak that is better explained as a blunt one may be the soil's. Let the ground have it.
    if _cost(smoothers, best, damping=priors.SOIL_DAMPING) < _cost(smoothers, best) + 2:
        soil = (best[0].natural_hz, priors.SOIL_DAMPING)
        best, chances = weigh([*priors.BROAD_GROUNDS, *((each.ground[0], soil) for each in best)])
    return best, chances


def _peaks_only(costs: Floats) -> Floats:
    """Chances by frequency and shutter. Evidence that still rises at the top is no resonance.

    A ringing near the frame rate folds onto slow shaking, and the codec's faults in the sweeps
    can favour it. Believing that would multiply the acceleration by ten.
    """
    evidence = logsumexp(-costs, axis=1)
    falling = np.flatnonzero(np.diff(evidence) < 0)
    if evidence.argmax() < len(evidence) - 1 or not len(falling):
        return np.asarray(softmax(-costs))
    chances, trough = np.zeros_like(costs), falling[-1] + 1
    chances[:trough] = (1 - STIFFER_CHANCE) * softmax(-costs[:trough])
    chances[-1] = STIFFER_CHANCE / costs.shape[1]
    return chances


def _sharpen(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics]) -> tuple[float, float]:
    """The frequency that both axes lie near, and the standard error of its logarithm."""
    logs = math.log(dynamics[0].natural_hz) + PEAK_LOG_WIDTH * np.linspace(-1, 1, 13)
    near = -(((logs[:, None] - logs) / priors.AXIS_LOG_SPREAD) ** 2) / 2
    belief = np.zeros(len(logs))
    for smoother, each in zip(smoothers, dynamics, strict=True):
        grounds = sorted(priors.GROUNDS, key=lambda it: smoother.cost(replace(each, ground=it)))
        costs = [
            [_cost([smoother], [each], natural_hz=hz, ground=ground) for ground in grounds[:3]]
            for hz in np.exp(logs)
        ]
        belief += logsumexp(near + logsumexp(-np.array(costs), axis=1), axis=1)
    chances = softmax(belief)
    best = float(chances @ logs)
    return math.exp(best), math.sqrt(chances @ (logs - best) ** 2)


def _with_ground(
    smoothers: Sequence[Smoother],
    dynamics: Sequence[Dynamics],
    grounds: Sequence[Ground] = priors.GROUNDS,
) -> list[Dynamics]:
    return [
        min((replace(each, ground=ground) for ground in (each.ground, *grounds)), key=smoother.cost)
        for smoother, each in zip(smoothers, dynamics, strict=True)
    ]


def _with_readout(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics]) -> list[Dynamics]:
    choices_s = np.unique(np.sign(dynamics[0].readout_s) * np.array(READOUTS_S)).tolist()
    best_s = min(choices_s, key=lambda value: _cost(smoothers, dynamics, readout_s=value))
    return [replace(each, readout_s=best_s) for each in dynamics]


def _with_damping(smoothers: Sequence[Smoother], dynamics: Sequence[Dynamics]) -> list[Dynamics]:
    costs = [
        _cost(smoothers, dynamics, damping=value)
        + _prior_cost(value, priors.USUAL_DAMPING, priors.DAMPING_LOG_SPREAD)
        for value in DAMPINGS
    ]
    damping = math.exp(softmax(-np.array(costs)) @ np.log(DAMPINGS))
    return [replace(each, damping=damping) for each in dynamics]


def _with_own_frequency(smoother: Smoother, dynamics: Dynamics) -> Dynamics:
    sigmas = np.linspace(-2.5, 2.5, 9)
    choices_hz = dynamics.natural_hz * np.exp(priors.AXIS_LOG_SPREAD * sigmas)
    costs = np.array([_cost([smoother], [dynamics], natural_hz=hz) for hz in choices_hz])
    return replace(dynamics, natural_hz=float(softmax(-costs - sigmas**2 / 2) @ choices_hz))
