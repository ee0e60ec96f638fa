"""The shaking within a boundary."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from shindocam.mapping.grid import Grid


@dataclass(frozen=True)
class AreaShaking:
    max_intensity: float
    intensity_sigma: float
    """At the strongest cell, which is at `lat`, `lon`."""
    lat: float
    lon: float
    mean_intensity: float
    max_pga_gal: float
    max_pgv_cm_s: float
    covered_share: float
    """How much of the area the map covers. The other figures speak for that part alone."""


def shaking_over(grid: Grid, area: BaseGeometry) -> AreaShaking | None:
    """Over the cells whose middles lie in `area` (lon, lat); None if it is wholly off the map."""
    area = shapely.make_valid(area)
    covered = shapely.intersection(area, shapely.box(*grid.extent.bounds))
    if not covered.area:
        return None
    west, south, east, north = covered.bounds
    lats, lons = grid.extent.centres
    lat, lon = np.meshgrid(
        lats[(lats >= south) & (lats <= north)], lons[(lons >= west) & (lons <= east)]
    )
    shapely.prepare(area)
    inside = shapely.contains_xy(area, lon, lat)
    lat, lon = lat[inside], lon[inside]
    if not inside.any():
        # An area smaller than a cell takes the value of the cell that it lies in.
        point = covered.representative_point()
        lat, lon = np.array([point.y]), np.array([point.x])
    cells = grid.at(lat, lon)
    strongest = np.argmax(cells.intensity)
    return AreaShaking(
        max_intensity=float(cells.intensity[strongest]),
        intensity_sigma=float(cells.intensity_sigma[strongest]),
        lat=float(lat[strongest]),
        lon=float(lon[strongest]),
        mean_intensity=float(cells.intensity.mean()),
        max_pga_gal=float(cells.pga_gal.max()),
        max_pgv_cm_s=float(cells.pgv_cm_s.max()),
        covered_share=min(covered.area / area.area, 1.0),
    )
