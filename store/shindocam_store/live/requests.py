"""Pulls and connection tests that a person asks for."""

from datetime import UTC, datetime, timedelta
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam_store.errors import ConflictError, NotFoundError
from shindocam_store.live import pulls
from shindocam_store.live.health import find_health
from shindocam_store.live.sources import find_source, get_source
from shindocam_store.tables.base import now
from shindocam_store.tables.live import Pull, Way
from shindocam_store.tables.sites import Camera, Site

LONGEST = timedelta(minutes=10)
# No recorder keeps footage so long: an earlier year is a slip.
EARLIEST = datetime(2000, 1, 1, tzinfo=UTC)
# Each holds one of a worker's few threads, and an earthquake may need them at any moment.
MAX_OPEN_FOR_AN_ACCOUNT = 8


def request_test(session: Session, camera: Camera) -> Pull:
    get_source(session, camera.id)
    return _add(session, camera, "test", now(), now(), None)


def request_live(session: Session, camera: Camera, seconds: float, event_id: UUID | None) -> Pull:
    way: Way = "live" if find_source(session, camera.id) else _agent(session, camera)
    start = now()
    return _add(session, camera, way, start, start + timedelta(seconds=seconds), event_id)


def request_past(
    session: Session, camera: Camera, start: datetime, end: datetime, event_id: UUID | None
) -> Pull:
    if not EARLIEST <= start < end <= min(start + LONGEST, now() + LONGEST):
        raise InputError(
            "pull_range_invalid", "Give a past range of at most 10 minutes, with its start first."
        )
    source = find_source(session, camera.id)
    if source is None:
        way = _agent(session, camera)
    elif source.playback:
        way = "playback"
    elif source.buffered:
        way = "buffer"
    else:
        raise ConflictError(
            "no_past_footage", "This source keeps no past: turn on its buffer or its playback."
        )
    return _add(session, camera, way, start, end, event_id)


def get_pull(session: Session, camera_id: UUID, pull_id: UUID, *ways: Way) -> Pull:
    pull = session.get(Pull, pull_id)
    if pull is None or pull.camera_id != camera_id or pull.way not in ways:
        raise NotFoundError("pull")
    return pull


def _agent(session: Session, camera: Camera) -> Way:
    health = find_health(session, camera.id)
    if health is None or health.reporter != "agent":
        raise ConflictError(
            "camera_not_live", "This camera has no stream: give it a source, or run an agent."
        )
    return "agent"


def _add(
    session: Session,
    camera: Camera,
    way: Way,
    start: datetime,
    end: datetime,
    event_id: UUID | None,
) -> Pull:
    # Pulls that an event planned have a priority, and are not the account's doing.
    asked = (
        sa.select(sa.func.count(Pull.id))
        .join(Camera)
        .join(Site)
        .where(pulls.OPEN, Pull.priority == 0)
    )
    asked = asked.where(Pull.way == way if way in ("agent", "buffer") else pulls.FOR_WORKERS)
    if (
        session.scalars(asked.where(Site.owner_id == camera.site.owner_id)).one()
        >= MAX_OPEN_FOR_AN_ACCOUNT
    ):
        raise ConflictError(
            "too_many_pulls", "Several of your pulls are still open: ask again when one is done."
        )
    pull = pulls.add_pull(session, camera.id, way, start, end, event_id)
    session.flush()
    return pull
