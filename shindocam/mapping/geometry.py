"""Distances on the sphere, and a plane in kilometres around a point."""

import numpy as np
from numpy.typing import ArrayLike

from shindocam.motion import Floats

EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


def distance_km(lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> Floats:
    """The great-circle distance, by the haversine. The arguments broadcast."""
    phi1, phi2 = np.radians(lat1), np.radians(lat2)
    across = np.sin(np.radians(np.subtract(lon2, lon1)) / 2) ** 2
    haversine = np.sin((phi2 - phi1) / 2) ** 2 + np.cos(phi1) * np.cos(phi2) * across
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def to_plane_km(lat: Floats, lon: Floats, origin: tuple[float, float]) -> Floats:
    """East and north of `origin` (lat, lon), in the azimuthal equidistant projection: (n, 2)."""
    phi, phi0, delta = np.radians(lat), np.radians(origin[0]), np.radians(lon - origin[1])
    azimuth = np.arctan2(
        np.sin(delta) * np.cos(phi),
        np.cos(phi0) * np.sin(phi) - np.sin(phi0) * np.cos(phi) * np.cos(delta),
    )
    radius_km = distance_km(*origin, lat, lon)
    return np.column_stack([radius_km * np.sin(azimuth), radius_km * np.cos(azimuth)])
