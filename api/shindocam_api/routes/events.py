"""Earthquakes."""

from datetime import datetime
from uuid import UUID

import sqlalchemy as sa
from pydantic import Field

from shindocam_api.access import Agency, Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Given, Instant, Name, Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store import events
from shindocam_store.tables.events import Event

router = resource("events")


class NewEvent(Given):
    origin_time: Instant
    lat: float | None = Field(None, ge=-90, le=90)
    lon: float | None = Field(None, ge=-180, le=180)
    depth_km: float | None = Field(None, ge=0, le=800)
    magnitude: float | None = Field(None, ge=0, le=10)
    name: Name | None = None
    simulated: bool = False


class EventOut(Shown):
    id: UUID
    origin_time: datetime
    lat: float | None
    lon: float | None
    depth_km: float | None
    magnitude: float | None
    name: str | None
    simulated: bool
    provisional: bool


@router.post("/events", status_code=201, response_model=EventOut)
def create_event(caller: Agency, session: Db, new: NewEvent) -> Event:
    event = Event(**new.model_dump())
    session.add(event)
    session.flush()
    return event


@router.get("/events", response_model=Page[EventOut])
def list_events(caller: Anyone, session: Db, paging: Paging) -> Rows[Event]:
    return paging.newest_first(session, sa.select(Event), Event.origin_time)


@router.get("/events/{event_id}", response_model=EventOut)
def read_event(caller: Anyone, session: Db, event_id: UUID) -> Event:
    return events.get_event(session, event_id)
