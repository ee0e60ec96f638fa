"""The list that an agency reviews, and its decisions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.mapping.grid import Grid
from shindocam.measurement import Flag
from shindocam_store import audit
from shindocam_store.callers import Caller
from shindocam_store.errors import ConflictError, NotFoundError
from shindocam_store.mapping.admission import Ruling, decisions_on, rulings_on
from shindocam_store.mapping.readings import Reading, readings_of
from shindocam_store.maps import current_map
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.tables.events import Event
from shindocam_store.tables.maps import Decision, ReviewDecision, ReviewEntry, Standing
from shindocam_store.tables.sites import Site
from shindocam_store.tables.stations import StationObservation


@dataclass(frozen=True)
class Outlier:
    reason: Flag
    ground_intensity: float
    expected_intensity: float
    expected_sigma: float


def decide(
    session: Session,
    event: Event,
    subject_id: UUID,
    by: Caller,
    decision: Decision | None,
    note: str | None = None,
) -> None:
    """On a station, a camera or all of a site's cameras. None leaves it to the map again."""
    readings = readings_of(session, event, only=subject_id)
    if not readings:
        raise NotFoundError("observation")
    if decision == "restore" and readings[0].site_state == "excluded":
        raise ConflictError(
            "site_excluded", "This site is excluded from every map: verify the site instead."
        )
    # First, since it holds off a build that is publishing its own list.
    request_rebuild(session, event.id)
    ids = [reading.id for reading in readings]
    for table in (ReviewDecision, ReviewEntry):
        session.execute(
            sa.delete(table).where(table.event_id == event.id, table.observation_id.in_(ids))
        )
    session.add_all(
        ReviewDecision(
            event_id=event.id,
            observation_id=reading.id,
            camera_id=None if reading.station else reading.id,
            station_id=reading.id if reading.station else None,
            decision=decision,
            note=note,
            reading_sha256=reading.sha256,
        )
        for reading in readings
        if decision
    )
    # The list shows the decision at once, and the map follows.
    shaking = current_map(session, event.id)
    rulings = rulings_on(readings, decisions_on(session, event.id))
    _add_entries(session, event.id, readings, rulings, {}, shaking.grid if shaking else None)
    detail = {"event_id": str(event.id), "decision": decision}
    audit.record(session, by.user_id, "observation.reviewed", subject_id, **detail)


def replace_entries(
    session: Session,
    event_id: UUID,
    readings: Sequence[Reading],
    rulings: Mapping[UUID, Ruling],
    outliers: Mapping[UUID, Outlier],
    grid: Grid | None,
) -> None:
    session.execute(sa.delete(ReviewEntry).filter_by(event_id=event_id))
    _add_entries(session, event_id, readings, rulings, outliers, grid)


def entries(
    session: Session, event_id: UUID, state: Standing | None, skip: int, limit: int
) -> Sequence[sa.Row[*tuple[Any, ...]]]:
    """The strongest first, since those matter most if they are true."""
    station = StationObservation
    query = (
        sa.select(
            *ReviewEntry.__table__.columns,
            sa.func.coalesce(Site.name, sa.func.nullif(station.name, ""), station.code).label(
                "name"
            ),
            sa.func.coalesce(Site.lat, station.lat).label("lat"),
            sa.func.coalesce(Site.lon, station.lon).label("lon"),
        )
        .outerjoin_from(ReviewEntry, Site)
        .outerjoin_from(ReviewEntry, station)
        .where(ReviewEntry.event_id == event_id)
        .order_by(ReviewEntry.intensity.desc(), ReviewEntry.observation_id)
    )
    if state:
        query = query.where(ReviewEntry.state == state)
    return session.execute(query.offset(skip).limit(limit)).all()


def _add_entries(
    session: Session,
    event_id: UUID,
    readings: Sequence[Reading],
    rulings: Mapping[UUID, Ruling],
    outliers: Mapping[UUID, Outlier],
    grid: Grid | None,
) -> None:
    listed = [reading for reading in readings if reading.id in rulings or reading.id in outliers]
    rows = []
    for reading, expected in zip(listed, _mapped_at(listed, grid), strict=True):
        intensity = reading.intensity
        if outlier := outliers.get(reading.id):
            ruling, intensity = Ruling("set_aside", outlier.reason), outlier.ground_intensity
            expected = outlier.expected_intensity, outlier.expected_sigma
        else:
            ruling = rulings[reading.id]
        rows.append(
            {
                "event_id": event_id,
                "observation_id": reading.id,
                "site_id": reading.site_id,
                "station_id": reading.id if reading.station else None,
                "state": ruling.state,
                "code": ruling.reason.code,
                "message": ruling.reason.message,
                "intensity": intensity,
                "intensity_sigma": reading.sigma,
                "bound": int(reading.bound),
                "expected_intensity": expected[0],
                "expected_sigma": expected[1],
            }
        )
    if rows:
        session.execute(sa.insert(ReviewEntry).execution_options(render_nulls=True), rows)


def _mapped_at(
    readings: Sequence[Reading], grid: Grid | None
) -> list[tuple[float | None, float | None]]:
    if grid is None:
        return [(None, None)] * len(readings)
    there = grid.at([each.lat for each in readings], [each.lon for each in readings])
    pairs = zip(there.intensity.tolist(), there.intensity_sigma.tolist(), strict=True)
    return [(None, None) if math.isnan(mean) else (mean, sigma) for mean, sigma in pairs]
