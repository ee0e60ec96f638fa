"""Cameras' own triggers, and the rule by which they open a provisional event."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from statistics import fmean
from typing import NamedTuple
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.mapping.geometry import distance_km
from shindocam.streams.windows import S_KM_S
from shindocam_store.events import open_provisional
from shindocam_store.live.health import in_condition
from shindocam_store.queue import enqueue
from shindocam_store.spatial import within_radius
from shindocam_store.tables.base import now
from shindocam_store.tables.live import CameraHealth, Trigger
from shindocam_store.tables.sites import Camera, Site

WEIGH_TASK = "upkeep.weigh_triggers"

MIN_SITES = 3
# A lorry, a train or a pile driver shakes everything within this distance.
SEPARATE_KM = 0.3
# Among thousands of cameras three are always being knocked, so a share of them must agree too.
MIN_SHARE = 0.25
# From a town centre to the strongly shaken area of a moderate earthquake.
RADII_KM = (3.0, 10.0, 30.0)
# What sensitivity and rationing spread triggers by, beyond the waves' travel time.
SPREAD_S = 10.0
# A camera rests for a minute after a trigger, so two this close are one, sent twice.
SAME = timedelta(seconds=30)
LIFETIME = timedelta(days=1)


class _Shaken(NamedTuple):
    site_id: UUID
    lat: float
    lon: float
    time: datetime


def record(session: Session, camera_id: UUID, times: Iterable[datetime]) -> None:
    for time in times:
        if not now() - LIFETIME < time < now() + SAME:
            continue
        same = sa.select(Trigger.id).where(
            Trigger.camera_id == camera_id, Trigger.time.between(time - SAME, time + SAME)
        )
        if session.scalar(same.limit(1)) is None:
            session.add(Trigger(camera_id=camera_id, time=time))
            enqueue(session, WEIGH_TASK)


def weigh_new(session: Session) -> None:
    """Open a provisional event for each new trigger that its neighbours bear out."""
    new = session.scalars(sa.select(Trigger.id).where(~Trigger.weighed).limit(500)).all()
    borne_out: list[list[_Shaken]] = []
    for shaken in _verified(session, Trigger.id.in_(new)):
        if not any(shaken in group for group in borne_out) and (
            group := _agreeing(session, shaken)
        ):
            borne_out.append(group)
    for group in borne_out:
        lat, lon = fmean(each.lat for each in group), fmean(each.lon for each in group)
        open_provisional(session, min(each.time for each in group), lat, lon)
    if new:
        session.execute(sa.update(Trigger).where(Trigger.id.in_(new)).values(weighed=True))


def delete_old(session: Session) -> None:
    session.execute(sa.delete(Trigger).where(Trigger.time < now() - LIFETIME))


def _agreeing(session: Session, first: _Shaken) -> list[_Shaken]:
    for radius_km in RADII_KM:
        near = within_radius(session, Site, first.lat, first.lon, radius_km)
        reach = timedelta(seconds=SPREAD_S + radius_km / S_KM_S)
        found = _verified(
            session, near & Trigger.time.between(first.time - reach, first.time + reach)
        )
        group = [
            other
            for other in found
            if abs(other.time - first.time).total_seconds() <= SPREAD_S + _km(first, other) / S_KM_S
        ]
        if _are_separate(group):
            watching = (
                sa.select(sa.func.count(Camera.site_id.distinct())).join(Site).join(CameraHealth)
            )
            watching = watching.where(
                near, Site.review_state == "verified", in_condition("streaming")
            )
            if len({each.site_id for each in group}) >= MIN_SHARE * session.scalars(watching).one():
                return group
    return []


def _verified(session: Session, which: sa.ColumnElement[bool]) -> list[_Shaken]:
    query = (
        sa.select(Site.id, Site.lat, Site.lon, Trigger.time)
        .select_from(Trigger)
        .join(Camera)
        .join(Site)
    )
    return [
        _Shaken(*row)
        for row in session.execute(query.where(which, Site.review_state == "verified"))
    ]


def _are_separate(group: Sequence[_Shaken]) -> bool:
    separate: list[_Shaken] = []
    for shaken in group:
        if all(_km(shaken, other) >= SEPARATE_KM for other in separate):
            separate.append(shaken)
        if len(separate) >= MIN_SITES:
            return True
    return False


def _km(one: _Shaken, other: _Shaken) -> float:
    return float(distance_km(one.lat, one.lon, other.lat, other.lon))
