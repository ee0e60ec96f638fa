"""A city's shaking and its cameras, simulated without the map's own covariance model."""

import numpy as np

from shindocam.mapping.geometry import to_plane_km
from shindocam.mapping.grid import Extent
from shindocam.mapping.mesh import cell_of
from shindocam.mapping.observations import Observations, observations
from shindocam.mapping.prior import Hypocentre, expected_intensities
from shindocam.motion import Floats

SOURCE = Hypocentre(lat=34.80, lon=135.60, depth_km=12, magnitude=6.8)
CITY = Extent(*cell_of(34.50, 135.20), rows=200, columns=200)
SITE_SIGMA = 0.25
WILD_SHARE = 0.03


def true_intensity(
    lat: Floats, lon: Floats, source: Hypocentre = SOURCE, seeds: tuple[int, ...] = (0,)
) -> Floats:
    """The prior and, from each seed equally, an offset and ripples from 2 to 80 km long."""
    xy_km = to_plane_km(lat.ravel(), lon.ravel(), (SOURCE.lat, SOURCE.lon))
    residual = np.zeros(lat.size)
    for rng in map(np.random.default_rng, seeds):
        residual += rng.normal(0, 0.4)
        for length_km in np.geomspace(2, 80, 40):
            heading, phase = rng.uniform(0, 2 * np.pi, 2)
            along_km = xy_km @ (np.cos(heading), np.sin(heading))
            residual += 0.03 * length_km**0.35 * np.cos(2 * np.pi * along_km / length_km + phase)
    residual /= len(seeds) ** 0.5
    return expected_intensities(source, lat, lon) + residual.reshape(lat.shape)


def positions(count: int, rng: np.random.Generator, clustered: bool = False) -> Floats:
    """Latitudes and longitudes, stacked."""
    share = rng.random((count, 2))
    if clustered:
        towns, size = rng.uniform(0.1, 0.9, (12, 2)), rng.uniform(0.01, 0.08, (12, 1))
        town = rng.integers(12, size=count)
        in_town = (towns[town] + size[town] * rng.normal(size=(count, 2))) % 1
        share = np.where(rng.random((count, 1)) < 0.95, in_town, share)
    west, south, east, north = CITY.bounds
    return np.asarray((south, west) + share * (north - south, east - west)).T


def cameras(count: int, rng: np.random.Generator, clustered: bool = False) -> Observations:
    lat, lon = positions(count, rng, clustered)
    sigma = rng.uniform(0.15, 0.6, count)
    ground = true_intensity(lat, lon) + rng.normal(0, SITE_SIGMA, count)
    wild = (rng.random(count) < WILD_SHARE) * rng.choice((-2.5, 2.5), count)
    intensity = ground + rng.normal(0, sigma) + wild
    pgv_cm_s = 10 ** ((intensity - 2.3) / 2 + rng.normal(0, 0.1, count))
    return observations(
        lat, lon, intensity, sigma, is_station=False, pga_gal=10 * pgv_cm_s, pgv_cm_s=pgv_cm_s
    )
