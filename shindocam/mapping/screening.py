"""Weigh each observation against what all the others say of its place.

A reading is either sound, with its stated error, or wild, and then says nothing. A bound is
replaced by the ordinary reading that would have the same effect, as in expectation propagation
(Rasmussen and Williams 2006, section 3.6).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from shindocam.mapping.kriging.model import Mask, Normal
from shindocam.mapping.observations import Bound, Observations
from shindocam.motion import Floats

# How often a reading is wild: a lorry, the wrong clip, a mistyped position. A seismometer seldom
# is, and an odd one may be the only witness of the worst-hit town.
WILD_CAMERA_SHARE = 0.05
WILD_STATION_SHARE = 0.0001
# A wild reading falls anywhere within this many intensity units, and meets a bound half the time.
WILD_SPAN = 6.0
# A reading within a class or so of its neighbours is never called wild, however smooth they are.
LEAST_WILD_MISFIT = 0.75
# Keeps a reading that counts for nothing, or a seismometer's that is exact, finite in the algebra.
LEAST_WEIGHT = 1e-5
LEAST_VARIANCE = 1e-4


@dataclass(frozen=True)
class Weighed:
    """Each observation as an ordinary reading of the residual field."""

    value: Floats
    variance: Floats
    """Its own error, raised for a loose bound or a doubtful reading."""
    wild_chance: Floats


def at_face_value(observed: Observations, residual: Floats) -> Weighed:
    """The first guess: every reading is sound, and the bounds wait to be judged."""
    own = np.maximum(observed.sigma**2, LEAST_VARIANCE)
    variance = np.where(observed.bound == Bound.NONE, own, 1 / LEAST_WEIGHT)
    return Weighed(residual, variance, np.zeros(len(observed)))


def weigh(observed: Observations, residual: Floats, others: Normal, judged: Mask) -> Weighed:
    """`others` is the residual that the other buildings predict for each reading's building.

    Only readings where `judged` holds can be found wild.
    """
    own = np.maximum(observed.sigma**2, LEAST_VARIANCE)
    spread = np.sqrt(others.variance + own)
    misfit = residual - others.mean
    is_bound = observed.bound != Bound.NONE

    # How far the prediction lies on the allowed side of a bound; then a truncated normal's mean.
    room = -observed.bound * misfit / spread
    hazard = np.exp(_log_density(room) - log_ndtr(room))
    value = np.where(is_bound, others.mean + observed.bound * spread / (hazard + room), residual)
    weight = np.where(is_bound, hazard * (hazard + room), 1.0)

    share = np.where(observed.is_station, WILD_STATION_SHARE, WILD_CAMERA_SHARE)
    if_wild = share * np.where(is_bound, 0.5, 1 / WILD_SPAN)
    if_sound = (1 - share) * np.exp(
        np.where(is_bound, log_ndtr(room), _log_density(misfit / spread) - np.log(spread))
    )
    doubted = judged & ~observed.vouched & (np.abs(misfit) > LEAST_WILD_MISFIT)
    wild_chance = np.where(doubted, if_wild / (if_wild + if_sound), 0.0)

    # A reading's pull on the field goes as 1 / spread², so this scales the pull by the weight.
    weight = np.maximum(weight * (1 - wild_chance), LEAST_WEIGHT)
    added = spread**2 * (1 / weight - 1)
    # A building's cameras are doubted together, so their number must not average the doubt away.
    housemates = np.bincount(observed.building)[observed.building]
    return Weighed(value, own + housemates * added, wild_chance)


def _log_density(z: Floats) -> Floats:
    return np.asarray(-(z**2 + np.log(2 * np.pi)) / 2)
