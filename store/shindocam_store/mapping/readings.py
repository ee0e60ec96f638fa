"""An event's stations and cameras, one reading each, as they were measured."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.mapping.observations import Bound
from shindocam.mapping.peaks import INTENSITY_FROM_PEAK_SIGMA, Peak, intensity_of_peak
from shindocam.mapping.prior import Hypocentre
from shindocam.measures.peaks import BAND_TOP_HZ
from shindocam_store.tables.events import Event
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera, ReviewState, Site
from shindocam_store.tables.stations import StationObservation

# Most damaging earthquakes in Japan's crust begin at about this depth.
UNSTATED_DEPTH_KM = 10.0
# What a camera would have seen rests on its gain, as a value does.
UPPER_BOUND_SIGMA = 0.3


@dataclass(frozen=True, slots=True)
class Reading:
    id: UUID
    """The camera's or the station's."""
    lat: float
    lon: float
    intensity: float
    sigma: float
    pga_gal: float | None
    pgv_cm_s: float | None
    bound: Bound = Bound.NONE
    band_top_hz: float = BAND_TOP_HZ
    flags: Sequence[Mapping[str, str]] = ()
    station: StationObservation | None = field(default=None, repr=False)

    site_id: UUID | None = None
    site_state: ReviewState = "verified"
    mesh_code: str = ""
    floor: int = 1
    storeys: int | None = None
    building: str | None = None
    footage_sha256: str = ""
    setup_sha256: str = ""

    @property
    def sha256(self) -> str:
        """Of what a reviewer judges."""
        judged = (self.lat, self.lon, self.floor, self.intensity, self.sigma, int(self.bound))
        return hashlib.sha256(repr(judged).encode()).hexdigest()


def hypocentre_of(event: Event) -> Hypocentre | None:
    if event.provisional or event.cancelled:
        return None
    if event.lat is None or event.lon is None or event.magnitude is None:
        return None
    depth_km = UNSTATED_DEPTH_KM if event.depth_km is None else event.depth_km
    return Hypocentre(float(event.lat), float(event.lon), float(depth_km), float(event.magnitude))


def readings_of(session: Session, event: Event, only: UUID | None = None) -> list[Reading]:
    """Stations, then cameras as their footage arrived. `only` is a station, a camera or a site."""
    return [*_stations(session, event, only), *_cameras(session, event, only)]


def _stations(session: Session, event: Event, only: UUID | None) -> Iterator[Reading]:
    query = sa.select(StationObservation).filter_by(event_id=event.id)
    if only:
        query = query.filter_by(id=only)
    for row in session.scalars(query.order_by(StationObservation.code)):
        intensity, sigma = row.intensity, row.intensity_sigma or 0.0
        if intensity is None:
            peak: Peak = "pgv" if row.pgv_cm_s else "pga"
            if not (value := row.pgv_cm_s or row.pga_gal):
                continue
            intensity = intensity_of_peak(peak, hypocentre_of(event), row.lat, row.lon, value)
            sigma = INTENSITY_FROM_PEAK_SIGMA[peak]
        peaks = row.pga_gal, row.pgv_cm_s
        yield Reading(
            row.id, row.lat, row.lon, intensity, sigma, *peaks, flags=row.flags, station=row
        )


def _cameras(session: Session, event: Event, only: UUID | None) -> list[Reading]:
    measured = StoredMeasurement
    query = (
        sa.select(
            *(measured.camera_id, measured.site_id, measured.fingerprint, measured.received_at),
            *(measured.intensity, measured.intensity_sigma, measured.intensity_at_most),
            *(measured.lower_bound, measured.pga_gal, measured.pgv_cm_s),
            measured.report["band_hz"].label("band_hz"),
            measured.report["flags"].label("flags"),
            measured.report["method"].label("method"),
            sa.cast(Camera.profile, sa.Text).label("profile"),
            *(Site.lat, Site.lon, Site.mesh_code, Site.review_state),
            *(Site.floor, Site.storeys, Site.building),
        )
        .join_from(measured, Site)
        .join(Camera, Camera.id == measured.camera_id)
        .where(measured.event_id == event.id)
        .where(measured.intensity.is_not(None) | measured.intensity_at_most.is_not(None))
        .where(measured.status != "unusable")
    )
    if only:
        query = query.where((measured.camera_id == only) | (measured.site_id == only))
    # A camera's least doubtful measurement comes last, and so stays.
    rows = session.execute(query.order_by(measured.doubt.desc(), measured.id.desc()))
    best = {row.camera_id: row for row in rows}.values()
    return [_camera(row) for row in sorted(best, key=lambda row: (row.received_at, row.camera_id))]


def _camera(row: sa.Row[*tuple[Any, ...]]) -> Reading:
    intensity, sigma = row.intensity, row.intensity_sigma or 0.0
    bound = Bound.AT_LEAST if row.lower_bound else Bound.NONE
    if intensity is None:
        intensity, sigma, bound = row.intensity_at_most, UPPER_BOUND_SIGMA, Bound.AT_MOST
    return Reading(
        id=row.camera_id,
        lat=row.lat,
        lon=row.lon,
        intensity=intensity,
        sigma=sigma,
        pga_gal=row.pga_gal,
        pgv_cm_s=row.pgv_cm_s,
        bound=bound,
        band_top_hz=row.band_hz[1] if row.band_hz else BAND_TOP_HZ,
        flags=row.flags or (),
        site_id=row.site_id,
        site_state=row.review_state,
        mesh_code=row.mesh_code,
        floor=row.floor,
        storeys=row.storeys,
        building=row.building,
        footage_sha256=row.fingerprint,
        setup_sha256=hashlib.sha256(f"{row.method} {row.profile}".encode()).hexdigest(),
    )
