"""Turns an earthquake into a pull from every live camera in range."""

from collections import defaultdict
from datetime import timedelta
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.mapping.geometry import distance_km
from shindocam.streams.windows import Window, window_at, window_without_magnitude
from shindocam_store.dialects import insert
from shindocam_store.live import pulls
from shindocam_store.mapping.readings import hypocentre_of
from shindocam_store.tables.base import now
from shindocam_store.tables.events import Event
from shindocam_store.tables.live import CameraHealth, CameraSource, PlannedEvent, Pull, Way
from shindocam_store.tables.sites import Camera, Site

# Neither our buffers nor most video recorders reach further back.
OLDEST = timedelta(days=7)
# Windows are generous, so a revision that moves one by less than this is not worth a second pull.
WORTH_REPEATING = timedelta(seconds=15)
# A shorter clip holds too little to measure.
SHORTEST_LIVE = timedelta(seconds=5)


def unplanned_events(session: Session) -> list[UUID]:
    """Recent real events that are new or were revised."""
    query = sa.select(Event.id).outerjoin(PlannedEvent, PlannedEvent.event_id == Event.id)
    return list(
        session.scalars(
            query.where(
                Event.origin_time.between(now() - OLDEST, now() + timedelta(hours=1)),
                ~Event.simulated,
                PlannedEvent.revised_at.is_distinct_from(Event.updated_at),
            )
        )
    )


def plan(session: Session, event_id: UUID) -> None:
    """Safe to repeat: a revision moves the windows that are still ahead, and adds what is new."""
    event = session.get(Event, event_id)
    if event is None:
        return  # It has just been merged into another.
    # This write comes first, so that two planners of one event take turns.
    mark = {"revised_at": event.updated_at}
    upsert = insert(session, PlannedEvent).values(event_id=event_id, **mark)
    session.execute(upsert.on_conflict_do_update(index_elements=["event_id"], set_=mark))
    if event.cancelled:
        session.execute(sa.delete(Pull).filter_by(event_id=event_id, state="queued"))
        return

    earlier: defaultdict[UUID, list[Pull]] = defaultdict(list)
    for pull in session.scalars(
        sa.select(Pull).where(Pull.event_id == event_id, Pull.priority > 0)
    ):
        earlier[pull.camera_id].append(pull)
    for camera_id, lat, lon, source in session.execute(_live_cameras()).all():
        window = _window(event, lat, lon)
        if window and not any(_serves(pull, window) for pull in earlier[camera_id]):
            _add(session, camera_id, source, window, event_id)


def _live_cameras() -> sa.Select[UUID, float, float, CameraSource]:
    with_agent = sa.select(CameraHealth.camera_id).filter_by(reporter="agent")
    return (
        sa.select(Camera.id, Site.lat, Site.lon, CameraSource)
        .join(Site, Site.id == Camera.site_id)
        .outerjoin(CameraSource, CameraSource.camera_id == Camera.id)
        .where(CameraSource.id.is_not(None) | Camera.id.in_(with_agent))
    )


def _window(event: Event, lat: float, lon: float) -> Window | None:
    if hypocentre := hypocentre_of(event):
        return window_at(hypocentre, event.origin_time, lat, lon)
    if event.lat is None or event.lon is None:
        return None
    away_km = float(distance_km(event.lat, event.lon, lat, lon))
    return window_without_magnitude(event.origin_time, away_km)


def _serves(pull: Pull, window: Window) -> bool:
    """Whether an earlier pull gives this window, after being moved to it if there is still time."""
    if pull.state == "queued" and pull.way != "live" and pull.end > now():
        pulls.set_window(pull, window.start, window.end)
        pull.priority = window.expected_intensity
    return pull.start - WORTH_REPEATING < window.start and window.end < pull.end + WORTH_REPEATING


def _add(
    session: Session, camera_id: UUID, source: CameraSource | None, window: Window, event_id: UUID
) -> None:
    way: Way
    if source is None:
        way = "agent"
    elif source.buffered:
        way = "buffer"
    elif source.playback:
        way = "playback"
    elif window.end > now() + SHORTEST_LIVE:
        way = "live"
    else:
        return
    pulls.add_pull(
        session, camera_id, way, window.start, window.end, event_id, window.expected_intensity
    )
