"""The residual field: a trend, correlated parts at a few scales, and a part private to each place.

    r(x) = h(x)ᵀβ + Σₖ fₖ(x) + ε,    cov(fₖ) = vₖ exp(−d / rangeₖ),    β ~ N(0, diag(trend))

The first term of h is 1, so the first of β is the event term.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from shindocam.motion import Floats

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Places:
    """Points, or blocks that stand for the weighted mean of several."""

    xy_km: Floats
    trend: Floats
    """h(x), a row for each place."""
    spread_km2: Floats
    """A block's mean squared distance from its centre; zero for a point."""

    @classmethod
    def points(cls, xy_km: Floats, trend: Floats) -> Self:
        return cls(xy_km, trend, np.zeros(len(xy_km)))

    def __len__(self) -> int:
        return len(self.xy_km)

    def __getitem__(self, chosen: Indices | Mask | slice) -> "Places":
        return Places(self.xy_km[chosen], self.trend[chosen], self.spread_km2[chosen])


@dataclass(frozen=True)
class Residuals:
    """Noisy readings of the field. Their errors are independent and include ε."""

    places: Places
    value: Floats
    variance: Floats

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, chosen: Indices | Mask | slice) -> "Residuals":
        return Residuals(self.places[chosen], self.value[chosen], self.variance[chosen])

    def merged(self, group: Indices) -> "Residuals":
        """One precision-weighted reading for each group, the groups being numbered from zero."""
        precision = np.bincount(group, 1 / self.variance)
        share = 1 / (self.variance * precision[group])

        def mean(values: Floats) -> Floats:
            return np.asarray(np.bincount(group, share * values), dtype=np.float64)

        xy_km = np.column_stack([mean(column) for column in self.places.xy_km.T])
        trend = np.column_stack([mean(column) for column in self.places.trend.T])
        off_centre_km2 = ((self.places.xy_km - xy_km[group]) ** 2).sum(axis=1)
        places = Places(xy_km, trend, mean(self.places.spread_km2 + off_centre_km2))
        return Residuals(places, mean(self.value), 1 / precision)


@dataclass(frozen=True)
class Normal:
    """A mean and a variance for each of several places."""

    mean: Floats
    variance: Floats

    def __getitem__(self, chosen: Indices | Mask) -> "Normal":
        return Normal(self.mean[chosen], self.variance[chosen])


@dataclass(frozen=True)
class Covariance:
    trend_variances: tuple[float, ...]
    ranges_km: tuple[float, ...]
    variances: tuple[float, ...]
    private_variance: float
    """Of ε: what two instruments a street apart do not share. `between` leaves it out."""

    def between(self, first: Places, second: Places) -> Floats:
        apart_km = separation_km(first, second)
        correlated = np.zeros_like(apart_km)
        for variance, range_km in zip(self.variances, self.ranges_km, strict=True):
            correlated += variance * np.exp(apart_km * (-1 / range_km))
        return np.asarray((first.trend * self.trend_variances) @ second.trend.T + correlated)

    def at(self, points: Places) -> Floats:
        return np.asarray(points.trend**2 @ self.trend_variances + sum(self.variances))

    def of_difference(self, apart_km: float) -> float:
        """The variance of the difference between two instruments, the trend aside."""
        unshared = 1 - np.exp(-apart_km / np.array(self.ranges_km))
        return 2 * float(unshared @ self.variances + self.private_variance)


def separation_km(first: Places, second: Places) -> NDArray[np.float32]:
    """The root-mean-square distance between the members of each pair of places.

    An exponential of it is still a valid covariance. Single precision triples the speed.
    """
    (x1, y1), (x2, y2) = first.xy_km.T.astype(np.float32), second.xy_km.T.astype(np.float32)
    squared: NDArray[np.float32] = np.square(x1[:, None] - x2)
    squared += np.square(y1[:, None] - y2)
    squared += first.spread_km2.astype(np.float32)[:, None]
    squared += second.spread_km2.astype(np.float32)
    return np.sqrt(squared, out=squared)
