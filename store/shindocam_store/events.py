"""Earthquakes."""

from uuid import UUID

from sqlalchemy.orm import Session

from shindocam_store.errors import NotFoundError
from shindocam_store.tables.events import Event


def get_event(session: Session, event_id: UUID) -> Event:
    if event := session.get(Event, event_id):
        return event
    raise NotFoundError("event")
