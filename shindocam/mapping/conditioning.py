"""The prior conditioned on the observations, as ShakeMap 4 does it (Worden and others 2018)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shindocam.mapping.kriging.fitting import fit_covariance
from shindocam.mapping.kriging.model import Covariance, Indices, Mask, Normal, Places, Residuals
from shindocam.mapping.kriging.solution import Solution
from shindocam.mapping.observations import Bound, Observations
from shindocam.mapping.screening import LEAST_WEIGHT, Weighed, at_face_value, weigh
from shindocam.mapping.setting import Setting
from shindocam.measurement import Flag
from shindocam.motion import Floats

# Each round judges every reading by the others' last weights. The second clears the neighbours of a
# wild reading, and the third uses variances that were fitted without it.
ROUNDS_BEFORE_FIT, ROUNDS_AFTER_FIT = 2, 1
# Bounds settle more slowly, since each one moves the others' predictions.
EXTRA_ROUNDS_FOR_BOUNDS = 2
# It takes two other buildings to outvote one. They are counted in the nine squares around it.
LEAST_NEIGHBOURS = 2
NEIGHBOURHOOD_SQUARE_KM = 40.0
SET_ASIDE_ABOVE_CHANCE = 0.8


@dataclass(frozen=True)
class IntensityField:
    """The ground's intensity anywhere, and what became of each observation."""

    setting: Setting
    observed: Observations
    covariance: Covariance
    weighed: Weighed

    @cached_property
    def set_aside(self) -> Mask:
        return self.weighed.wild_chance > SET_ASIDE_ABOVE_CHANCE

    def at(self, lat: Floats, lon: Floats) -> Normal:
        """The intensity that an instrument placed at each point would have recorded."""
        residual = self.residual_at(lat, lon)
        return Normal(self.setting.prior(lat, lon) + residual.mean, residual.variance)

    def residual_at(self, lat: Floats, lon: Floats) -> Normal:
        field = self._solution.predict(self.places(lat, lon))
        return Normal(field.mean, field.variance + self.covariance.private_variance)

    @cached_property
    def from_others(self) -> Normal:
        """`at` each observation, with its own building left out."""
        field = self._solution.leave_one_out()[self._building]
        prior = self.setting.prior(self.observed.lat, self.observed.lon)
        return Normal(prior + field.mean, field.variance + self.covariance.private_variance)

    def reason_set_aside(self, index: int) -> Flag:
        reading, others = self.observed.intensity[index], self.from_others
        expected = f"{others.mean[index]:.1f} ± {np.sqrt(others.variance[index]):.1f}"
        if self.observed.bound[index] == Bound.AT_MOST:
            return Flag(
                code="still_among_shaken",
                message=f"It saw nothing above {reading:.1f} where its neighbours give {expected}; "
                "the clip may be of another time.",
            )
        message = f"It reads {reading:.1f} where its neighbours give {expected}."
        if reading > others.mean[index]:
            return Flag(code="far_above_neighbours", message=message)
        return Flag(code="far_below_neighbours", message=message)

    def places(self, lat: Floats, lon: Floats) -> Places:
        return self.setting.places(lat, lon, self._origin)

    def buildings(self, chosen: Mask) -> Residuals:
        """One reading for each building, from its `chosen` cameras, without the private part."""
        observed = self.observed[chosen]
        building = np.unique(observed.building, return_inverse=True)[1]
        variance = np.where(self.set_aside, 1 / LEAST_WEIGHT, self.weighed.variance)[chosen]
        places = self.places(observed.lat, observed.lon)
        merged = Residuals(places, self.weighed.value[chosen], variance).merged(building)
        # However many cameras a building has, its own error stays.
        share = merged.variance[building] / variance
        shared = np.bincount(building, share * observed.building_sigma**2)
        return replace(merged, variance=merged.variance + shared)

    @cached_property
    def _origin(self) -> tuple[float, float]:
        if source := self.setting.hypocentre:
            return source.lat, source.lon
        return float(np.median(self.observed.lat)), float(np.median(self.observed.lon))

    @cached_property
    def _building(self) -> Indices:
        return np.unique(self.observed.building, return_inverse=True)[1]

    @cached_property
    def _solution(self) -> Solution:
        readings = self.buildings(np.ones(len(self.observed), dtype=np.bool_))
        variance = readings.variance + self.covariance.private_variance
        return Solution(self.covariance, replace(readings, variance=variance))


def condition(setting: Setting, observed: Observations) -> IntensityField:
    """Weigh the observations, fit the field's variances to the sound ones, and weigh them again."""
    prior = setting.prior(observed.lat, observed.lon)
    residual = observed.intensity - prior
    face_value = at_face_value(observed, residual)
    field = IntensityField(setting, observed, setting.usual_covariance, face_value)
    if not len(observed):
        return field
    judged = _neighbours(field) >= LEAST_NEIGHBOURS

    def reweighed(field: IntensityField, rounds: int) -> IntensityField:
        for _ in range(rounds):
            ground = field.from_others
            others = Normal(ground.mean - prior, ground.variance + observed.building_sigma**2)
            field = replace(field, weighed=weigh(observed, residual, others, judged))
        return field

    field = reweighed(field, ROUNDS_BEFORE_FIT)
    sound = (observed.bound == Bound.NONE) & ~field.set_aside
    readings = replace(field, weighed=face_value).buildings(sound)
    field = replace(field, covariance=fit_covariance(field.covariance, readings))
    return reweighed(field, ROUNDS_AFTER_FIT + EXTRA_ROUNDS_FOR_BOUNDS * bool(observed.bound.any()))


def _neighbours(field: IntensityField) -> Indices:
    """How many other buildings stand in the nine squares around each observation."""
    observed = field.observed
    xy_km = field.places(observed.lat, observed.lon).xy_km
    squares = np.floor(xy_km / NEIGHBOURHOOD_SQUARE_KM).astype(np.intp)
    keys = (squares[:, 0] << 32) + squares[:, 1]
    occupied = np.sort(keys[np.unique(observed.building, return_index=True)[1]])
    # Each strip of three squares is one run of keys.
    strips = keys + (np.array([[-1], [0], [1]]) << 32)
    counts = np.searchsorted(occupied, strips + 1, "right") - np.searchsorted(occupied, strips - 1)
    return np.asarray(counts.sum(axis=0) - 1)
