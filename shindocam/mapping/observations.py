"""What the map is made from: estimates of the ground's shaking, as columns."""

from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shindocam.mapping.kriging.model import Indices, Mask
from shindocam.mapping.mesh import COLUMNS_PER_DEGREE, ROWS_PER_DEGREE
from shindocam.motion import Floats

# Cameras in the same eighth of a cell each way, about 30 m, are taken to share a building.
BUILDINGS_ALONG_CELL = 8


class Bound(IntEnum):
    AT_MOST = -1
    """Good footage that shows no shaking."""
    NONE = 0
    AT_LEAST = 1
    """Footage of only part of the shaking."""


@dataclass(frozen=True)
class Observations:
    lat: Floats
    lon: Floats
    intensity: Floats
    sigma: Floats
    """The reading's own error. It is zero for a seismometer."""
    is_station: Mask
    bound: NDArray[np.int8]
    building: Indices
    """Readings with the same number share their building's and their ground's peculiarities."""
    building_sigma: Floats
    """The error in going from the building's shaking to the ground's."""
    pga_gal: Floats
    """NaN where it is unknown, as with `pgv_cm_s`."""
    pgv_cm_s: Floats
    band_top_hz: Floats
    """The peaks hold nothing faster than this."""
    vouched: Mask
    """A person has looked at the reading and wants it kept, however odd it is."""

    def __len__(self) -> int:
        return len(self.lat)

    def __getitem__(self, chosen: Indices | Mask) -> "Observations":
        return Observations(*(getattr(self, field.name)[chosen] for field in fields(self)))


def observations(
    lat: ArrayLike,
    lon: ArrayLike,
    intensity: ArrayLike,
    sigma: ArrayLike = 0.0,
    *,
    is_station: ArrayLike = True,
    bound: ArrayLike = Bound.NONE,
    building_sigma: ArrayLike = 0.0,
    pga_gal: ArrayLike = np.nan,
    pgv_cm_s: ArrayLike = np.nan,
    band_top_hz: ArrayLike = np.inf,
    vouched: ArrayLike = False,
) -> Observations:
    """Build the columns, repeating single values, and group the cameras into buildings."""
    lats, lons = np.array(lat, dtype=np.float64), np.array(lon, dtype=np.float64)

    def floats(values: ArrayLike) -> Floats:
        return np.full(len(lats), values, dtype=np.float64)

    stations = np.full(len(lats), is_station, dtype=np.bool_)
    rows = np.floor(lats * ROWS_PER_DEGREE * BUILDINGS_ALONG_CELL).astype(np.intp)
    columns = np.floor(lons * COLUMNS_PER_DEGREE * BUILDINGS_ALONG_CELL).astype(np.intp)
    lots = np.unique((rows << 32) + columns, return_inverse=True)[1]
    return Observations(
        lat=lats,
        lon=lons,
        intensity=floats(intensity),
        sigma=floats(sigma),
        is_station=stations,
        bound=np.full(len(lats), bound, dtype=np.int8),
        building=np.where(stations, len(lats) + np.arange(len(lats)), lots),
        building_sigma=floats(building_sigma),
        pga_gal=floats(pga_gal),
        pgv_cm_s=floats(pgv_cm_s),
        band_top_hz=floats(band_top_hz),
        vouched=np.full(len(lats), vouched, dtype=np.bool_),
    )
