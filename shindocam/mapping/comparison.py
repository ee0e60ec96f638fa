"""Cameras against stations. No estimate at a station uses that station's own record."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

import numpy as np

from shindocam.mapping.agreement import (
    ComparedStation,
    Comparison,
    EstimateAtStation,
    NearbyCamera,
    agreement,
)
from shindocam.mapping.conditioning import IntensityField, condition
from shindocam.mapping.geometry import distance_km
from shindocam.mapping.kriging.model import Normal
from shindocam.mapping.mesh import has_mesh_code, mesh_code
from shindocam.mapping.observations import Bound, Observations
from shindocam.mapping.peaks import departure_at, log_peak
from shindocam.measures.intensity import jma_class
from shindocam.measures.peaks import BAND_TOP_HZ
from shindocam.motion import Floats

NEARBY_KM, MOST_NEARBY = 5.0, 10
# Farther from every camera, their map is little more than the prior, and says nothing of them.
CAMERA_MAP_KM = 20.0


@dataclass(frozen=True)
class Station:
    """What a station recorded. A figure that it did not give is None."""

    id: str
    code: str
    name: str
    intensity: float | None
    pga_gal: float | None
    pga_by_band: Sequence[Sequence[float]] = ()
    """Pairs of a band's top, rising, and the PGA below it."""

    def pga_below(self, top_hz: float) -> float | None:
        if not self.pga_by_band:
            return None
        tops_hz, peaks_gal = np.transpose(self.pga_by_band)
        return float(np.interp(np.log(top_hz), np.log(tops_hz), peaks_gal))


def compare(field: IntensityField, stations: Sequence[Station]) -> Comparison:
    """`stations` describes the field's stations, in their order."""
    rows = tuple(_rows(field, stations)) if stations else ()
    return Comparison(
        nearby=agreement(row.nearby for row in rows),
        camera_map=agreement(row.camera_map for row in rows),
        without_cameras=agreement(row.without_cameras for row in rows),
        with_cameras=agreement(row.with_cameras for row in rows),
        stations=rows,
    )


def _rows(field: IntensityField, stations: Sequence[Station]) -> list[ComparedStation]:
    is_station, source = field.observed.is_station, field.setting.hypocentre
    lat, lon = field.observed.lat[is_station], field.observed.lon[is_station]
    with_cameras = without_cameras = field.from_others[is_station]
    cameras = field.observed[~is_station]
    if len(cameras):
        without_cameras = condition(field.setting, field.observed[is_station]).from_others
        # Conditioned afresh, or the stations would choose which cameras they are compared with.
        alone = condition(field.setting, cameras)
        cameras = cameras[~alone.set_aside & (cameras.bound == Bound.NONE)]
        mapped = alone.at(lat, lon)
        departure = departure_at(alone, "pga", lat, lon)
        mapped_pga_gal = 10 ** log_peak("pga", source, lat, lon, mapped, departure).mean

    rows = []
    for index, station in enumerate(stations):
        apart_km = distance_km(lat[index], lon[index], cameras.lat, cameras.lon)
        nearest_km = float(apart_km.min()) if len(cameras) else None
        near = np.flatnonzero(apart_km <= NEARBY_KM)
        near = near[np.argsort(apart_km[near], kind="stable")[:MOST_NEARBY]]
        nearby = _nearby(station, cameras[near], apart_km[near])
        camera_map = None
        if nearest_km is not None and nearest_km <= CAMERA_MAP_KM:
            peaks_gal = float(mapped_pga_gal[index]), station.pga_below(BAND_TOP_HZ)
            camera_map = _estimate(station, *_moments(mapped, index), *peaks_gal)
        rows.append(
            ComparedStation(
                id=station.id,
                code=station.code,
                name=station.name,
                lat=lat[index],
                lon=lon[index],
                epicentral_km=source
                and float(distance_km(source.lat, source.lon, lat[index], lon[index])),
                intensity=station.intensity,
                jma_class=None if station.intensity is None else jma_class(station.intensity),
                pga_gal=station.pga_gal,
                nearest_camera_km=nearest_km,
                cameras=nearby,
                nearby=_mean(station, nearby, cameras[near], field) if nearby else None,
                camera_map=camera_map,
                without_cameras=_estimate(station, *_moments(without_cameras, index)),
                with_cameras=_estimate(station, *_moments(with_cameras, index)),
            )
        )
    return rows


def _nearby(station: Station, cameras: Observations, apart_km: Floats) -> tuple[NearbyCamera, ...]:
    found = []
    for index, km in enumerate(apart_km.tolist()):
        lat, lon, pga_gal = cameras.lat[index], cameras.lon[index], cameras.pga_gal[index]
        top_hz = min(cameras.band_top_hz[index], BAND_TOP_HZ)
        estimate = _estimate(
            station,
            cameras.intensity[index],
            math.hypot(cameras.sigma[index], cameras.building_sigma[index]),
            pga_gal if pga_gal > 0 else None,
            station.pga_below(top_hz),
        )
        code = mesh_code(lat, lon) if has_mesh_code(lat, lon) else None
        found.append(
            NearbyCamera(**dict(estimate), mesh_code=code, distance_km=km, band_top_hz=top_hz)
        )
    return tuple(found)


def _mean(
    station: Station, nearby: Sequence[NearbyCamera], cameras: Observations, field: IntensityField
) -> EstimateAtStation:
    """Weighted by how well each camera speaks for the station's place. A building has one vote."""
    covariance = field.covariance
    apart = np.array([covariance.of_difference(camera.distance_km) for camera in nearby])
    own = np.array([camera.intensity_sigma**2 for camera in nearby])
    housemates = (cameras.building[:, None] == cameras.building).sum(axis=1)
    weights = 1 / ((own + apart) * housemates)
    weights /= weights.sum()
    # The cameras' own errors and sites average out. The station's site, and most of the way to it,
    # are the same for them all.
    private = covariance.private_variance
    variance = weights**2 @ ((own + private) * housemates) + weights @ (apart - private)
    paired = [(c.pga_gal, c.station_pga_gal) for c in nearby if c.pga_gal and c.station_pga_gal]
    peaks_gal = [geometric_mean(side) for side in zip(*paired, strict=True)]
    return _estimate(station, weights @ cameras.intensity, math.sqrt(variance), *peaks_gal)


def _moments(normal: Normal, index: int) -> tuple[float, float]:
    return float(normal.mean[index]), math.sqrt(normal.variance[index])


def _estimate(
    station: Station,
    intensity: float,
    sigma: float,
    pga_gal: float | None = None,
    station_pga_gal: float | None = None,
) -> EstimateAtStation:
    return EstimateAtStation(
        intensity=intensity,
        intensity_sigma=sigma,
        jma_class=jma_class(intensity),
        residual=None if station.intensity is None else intensity - station.intensity,
        pga_gal=pga_gal,
        station_pga_gal=station_pga_gal,
        pga_log10_residual=(
            math.log10(pga_gal / station_pga_gal) if pga_gal and station_pga_gal else None
        ),
    )
