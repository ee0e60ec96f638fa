"""Earthquakes: entered by hand, or read from an agency's message."""

from collections import Counter
from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

import sqlalchemy as sa
from fastapi import Depends, UploadFile
from pydantic import Field, field_validator

from shindocam.errors import InputError
from shindocam.formats.feeds.reader import MAX_FEED_BYTES, read_feed
from shindocam.formats.feeds.report import DEPTH_KM, MAGNITUDE, Report, Source, checked
from shindocam_api.access import Agency, Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Given, Instant, Name, Shown
from shindocam_api.imports import FileProblem, content_of, name_of, shown_problems
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store import audit, events
from shindocam_store.tables.events import Event

router = resource("events")

# Each event that is opened asks for a map and for footage, all in one transaction.
MAX_IMPORTED_REPORTS = 1000


class _Facts(Given):
    lat: float | None = Field(None, description="Of the epicentre, from -90 to 90.")
    lon: float | None = Field(None, description="From -180 to 180.")
    depth_km: float | None = Field(None, ge=DEPTH_KM[0], le=DEPTH_KM[1])
    magnitude: float | None = Field(None, ge=MAGNITUDE[0], le=MAGNITUDE[1])
    magnitude_type: str | None = Field(None, pattern=r"^[A-Za-z_]{1,20}$", examples=["Mj", "Mw"])
    name: Name | None = None

    def report(self, source: Source, origin_time: datetime | None) -> Report:
        facts = self.model_dump(include=_Facts.model_fields.keys() - {"name"})
        if self.magnitude_type and self.magnitude is None:
            raise InputError("type_without_magnitude", "Give magnitude with magnitude_type.")
        report = Report(source, origin_time=origin_time, place=self.name or "", **facts)
        return checked(report, "The event")


class NewEvent(_Facts):
    origin_time: Instant
    simulated: bool = False


class EventChange(_Facts):
    """What is given here overrules every feed from now on."""

    origin_time: Instant | None = None
    cancelled: bool | None = None


class EventOut(Shown):
    id: UUID
    origin_time: datetime
    lat: float | None
    lon: float | None
    depth_km: float | None
    magnitude: float | None
    magnitude_type: str | None
    name: str | None
    simulated: bool
    provisional: bool = Field(
        description="Known from cameras alone. `lat` and `lon` are then where they are."
    )
    cancelled: bool
    sources: list[Source] = Field(validation_alias="reports")
    updated_at: datetime

    @field_validator("sources", mode="before")
    @classmethod
    def _names(cls, reports: list[dict[str, Any]]) -> list[str]:
        return [report["source"] for report in reports]


class EventImport(Shown):
    created: int
    updated: int
    unchanged: int
    ignored: int = Field(description="Drills, tests and cancellations of unknown earthquakes.")
    events: list[EventOut]
    problems: list[FileProblem]


def _event(session: Db, event_id: UUID) -> Event:
    return events.get_event(session, event_id)


PathEvent = Annotated[Event, Depends(_event)]


@router.post("/events", status_code=201, response_model=EventOut)
def create_event(caller: Agency, session: Db, new: NewEvent) -> Event:
    """If a feed or the cameras have reported this earthquake already, the answer is that event."""
    return events.enter(session, new.report("manual", new.origin_time), new.simulated)


@router.post("/events/imports")
def import_events(caller: Agency, session: Db, file: UploadFile) -> EventImport:
    """JMA XML, P2PQuake JSON, USGS GeoJSON or QuakeML."""
    name = name_of(file)
    feed = read_feed(content_of(file, MAX_FEED_BYTES), name)
    if feed.links:
        raise InputError("only_links", f"{name} only lists telegrams; send a telegram itself.")
    if len(feed.reports) > MAX_IMPORTED_REPORTS:
        raise InputError(
            "too_many_rows", f"{name} has over {MAX_IMPORTED_REPORTS:,} earthquakes; split it."
        )
    outcomes: Counter[events.Outcome] = Counter()
    touched = []
    for report in feed.reports:
        outcome, event = events.receive(session, report)
        outcomes[outcome] += 1
        touched += [event.id] if event else []
    # By id, since a later report may have merged an earlier one's event away.
    survivors = dict.fromkeys(events.get_event(session, event_id) for event_id in touched)
    return EventImport(
        created=outcomes["created"],
        updated=outcomes["updated"],
        unchanged=outcomes["unchanged"],
        ignored=outcomes["ignored"],
        events=[EventOut.model_validate(event) for event in survivors],
        problems=shown_problems(feed.problems),
    )


@router.get("/events", response_model=Page[EventOut])
def list_events(
    caller: Anyone, session: Db, paging: Paging, include_cancelled: bool = False
) -> Rows[Event]:
    query = sa.select(Event) if include_cancelled else sa.select(Event).where(~Event.cancelled)
    return paging.newest_first(session, query, Event.origin_time)


@router.get("/events/{event_id}", response_model=EventOut)
def read_event(caller: Anyone, event: PathEvent) -> Event:
    """The id of an event that was merged gives the event that it became part of."""
    return event


@router.patch("/events/{event_id}", response_model=EventOut)
def correct_event(caller: Agency, session: Db, event_id: UUID, change: EventChange) -> Event:
    correction = change.report("correction", change.origin_time)
    event = events.correct(session, event_id, correction, change.cancelled)
    fields = " ".join(sorted(change.model_fields_set))
    audit.record(session, caller.user_id, "event.corrected", event.id, fields=fields)
    return event
