"""Which cells an earthquake's map covers."""

import numpy as np

from shindocam.mapping.conditioning import IntensityField
from shindocam.mapping.geometry import KM_PER_DEGREE
from shindocam.mapping.grid import Extent, cells_of
from shindocam.mapping.observations import Bound
from shindocam.mapping.prior import Hypocentre, expected_intensities

MOST_CELLS = 4_000_000
"""A square of about 500 km. It bounds the time and memory that a map and its products take."""
# Around each observation: about as far as it says more than the prior does.
MARGIN_KM = 20.0
# Around the epicentre: as far as the prior reaches this intensity, where things begin to fall.
NOTABLE_INTENSITY = 4.0
FARTHEST_FROM_SOURCE_KM = 100.0
# Mercator tiles end here, and cells have shrunk to slivers.
HIGHEST_LAT = 85.0
# A map that must be cut is centred on this share of the observations, the strongest.
STRONGEST_SHARE = 0.1


def extent_of(field: IntensityField) -> Extent:
    """The box around the source and the observations. The field must have one or the other."""
    observed = field.observed[~field.set_aside]
    # A camera that saw nothing may be at the other end of the country.
    if (shaken := observed.bound != Bound.AT_MOST).any():
        observed = observed[shaken]
    lat, lon, reach_km = observed.lat, observed.lon, np.full(len(observed), MARGIN_KM)
    if source := field.setting.hypocentre:
        lat, lon = np.append(lat, source.lat), np.append(lon, source.lon)
        reach_km = np.append(reach_km, _notable_within_km(source))
    elif not len(observed):
        lat, lon, reach_km = field.observed.lat, field.observed.lon, np.array(MARGIN_KM)
    lat = np.clip(lat, -HIGHEST_LAT, HIGHEST_LAT)
    north = reach_km / KM_PER_DEGREE
    east = north / np.cos(np.radians(lat))
    low = np.array(cells_of((lat - north).min(), (lon - east).min()))
    size = np.array(cells_of((lat + north).max(), (lon + east).max())) + 1 - low

    # The longer side is cut first.
    allowed = np.minimum(size, np.maximum(int(MOST_CELLS**0.5), MOST_CELLS // size[::-1]))
    strongest = np.argsort(-observed.intensity)[: int(STRONGEST_SHARE * len(observed)) + 1]
    cells = np.array(cells_of(lat[strongest], lon[strongest]) if len(observed) else low[:, None])
    centre = np.quantile(cells, 0.5, axis=1, method="nearest").astype(np.intp)
    low = np.clip(centre - allowed // 2, low, low + size - allowed)
    return Extent(*low.tolist(), *allowed.tolist())


def _notable_within_km(source: Hypocentre) -> float:
    radii_km = np.arange(MARGIN_KM, FARTHEST_FROM_SOURCE_KM + 1, 5)
    expected = expected_intensities(source, source.lat + radii_km / KM_PER_DEGREE, source.lon)
    return float(radii_km[expected >= NOTABLE_INTENSITY].max(initial=MARGIN_KM))
