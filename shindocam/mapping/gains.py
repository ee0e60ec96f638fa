"""Learn each camera's gain from earthquakes that better-known instruments also recorded.

A camera's excess over its reference has three parts: its gain error, its site's own lasting
peculiarity, and the chance of one earthquake. More earthquakes average out only the third. The
first two are split by their prior variances, so a well-calibrated camera on soft ground keeps its
reading, and the excess is put down to the site.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shindocam.mapping.conditioning import condition
from shindocam.mapping.kriging.model import Mask
from shindocam.mapping.observations import Bound, Observations
from shindocam.mapping.setting import Setting
from shindocam.mapping.shifts import Shift, lasting_shift
from shindocam.motion import Floats

TIER_SIGMAS = (0.0, 0.2, 0.35, math.inf)
"""Cameras fall into tiers by their sigma, and each is compared with the tiers before it only."""
PASSING_SIGMA = 0.1
"""The part of a camera's error that changes from one earthquake to the next."""
# What two nearby places do not share is mostly their ground, which the next earthquake finds
# unchanged. The rest is the waves' direction and chance.
LASTING_SHARE = 0.6
# A reference looser than this is mostly the prior, whose errors every camera would learn alike.
LOOSEST_REFERENCE_SIGMA = 0.6
# An excess beyond this many sigmas is a lorry or the wrong clip, not a gain.
WILD_SIGMAS = 3.5
EXCESS_SCATTER = 0.2
"""The least scatter of a camera's excess from one earthquake to the next."""


@dataclass(frozen=True)
class Evidence:
    """What one earthquake says of one camera."""

    excess: float
    """Its uncorrected ground intensity less the reference."""
    passing_sigma: float
    lasting_sigma: float
    same_building: bool
    """The reference is a camera beside it, so the site's peculiarity cancels."""


@dataclass(frozen=True)
class Gain:
    offset: float
    """By how much the camera reads too high, in intensity. A factor of two is 0.6."""
    sigma: float
    """The error of a reading from which `offset` has been taken."""
    site_term: float = 0.0
    """The lasting excess that is put down to the site, and that no reading is corrected for."""


def estimate_gain(stated_sigma: float, history: Sequence[Evidence]) -> Gain:
    """From a camera's evidence, oldest first, and the sigma that its own analysis states."""
    if shift := gain_shift(history):
        history = history[shift.first :]
    prior_variance = max(stated_sigma**2 - PASSING_SIGMA**2, 0)
    sound = [
        each
        for each in history
        if abs(each.excess)
        < WILD_SIGMAS * math.hypot(stated_sigma, each.passing_sigma, each.lasting_sigma)
    ]
    offset, variance, site_term = 0.0, prior_variance, 0.0
    for same_building in (True, False):
        if alike := [each for each in sound if each.same_building == same_building]:
            precision = sum(each.passing_sigma**-2 for each in alike)
            mean = sum(each.excess / each.passing_sigma**2 for each in alike) / precision
            lasting = sum((each.lasting_sigma / each.passing_sigma) ** 2 for each in alike)
            total = variance + (lasting + 1) / precision
            surprise = (mean - offset) / total
            site_term = 0.0 if same_building else surprise * lasting / precision
            offset, variance = offset + surprise * variance, variance * (1 - variance / total)
    return Gain(offset, math.sqrt(stated_sigma**2 - prior_variance + variance), site_term)


def gain_shift(history: Sequence[Evidence]) -> Shift | None:
    """A camera that was remounted starts afresh."""
    return lasting_shift([each.excess for each in history], EXCESS_SCATTER)


def gather_evidence(
    setting: Setting, observed: Observations, offsets: Floats
) -> dict[int, Evidence]:
    """By the index of each camera that has a reference. `offsets` were taken from `observed`.

    A reference is conditioned afresh on the stations and the better tiers, so that no camera's own
    reading reaches it, even through the choice of outliers.
    """
    tier = np.where(observed.is_station, 0, np.searchsorted(TIER_SIGMAS, observed.sigma, "right"))
    measured = observed.bound == Bound.NONE
    uncorrected = observed.intensity + offsets
    evidence: dict[int, Evidence] = {}
    for rank in range(1, len(TIER_SIGMAS)):
        learners, known = measured & (tier == rank), measured & (tier < rank)
        if learners.any() and known.any():
            evidence |= _against(setting, observed, uncorrected, learners, known)
    return evidence


def _against(
    setting: Setting, observed: Observations, uncorrected: Floats, learners: Mask, known: Mask
) -> dict[int, Evidence]:
    field = condition(setting, observed[known])
    ground = field.at(observed.lat[learners], observed.lon[learners])
    sound = np.flatnonzero(known)[~field.set_aside]
    # The best-known camera of each building is written last, and so stays.
    housemate_in = {observed.building[i]: i for i in sound[np.argsort(-observed.sigma[sound])]}
    evidence = {}
    for place, index in enumerate(np.flatnonzero(learners).tolist()):
        building_variance = observed.building_sigma[index] ** 2
        if (mate := housemate_in.get(observed.building[index])) is not None:
            floors_variance = abs(building_variance - observed.building_sigma[mate] ** 2)
            evidence[index] = Evidence(
                float(uncorrected[index] - observed.intensity[mate]),
                passing_sigma=math.sqrt(2) * PASSING_SIGMA,
                lasting_sigma=math.sqrt(observed.sigma[mate] ** 2 + floors_variance),
                same_building=True,
            )
        elif (variance := ground.variance[place]) <= LOOSEST_REFERENCE_SIGMA**2:
            evidence[index] = Evidence(
                float(uncorrected[index] - ground.mean[place]),
                passing_sigma=math.sqrt((1 - LASTING_SHARE) * variance + PASSING_SIGMA**2),
                lasting_sigma=math.sqrt(LASTING_SHARE * variance + building_variance),
                same_building=False,
            )
    return evidence
