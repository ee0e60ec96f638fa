"""Asks for an event's map to be built again."""

from uuid import UUID

from sqlalchemy.orm import Session

from shindocam_store.queue import enqueue
from shindocam_store.settings import settings


def request_rebuild(session: Session, event_id: UUID) -> None:
    enqueue(session, "maps.rebuild", str(event_id), countdown_s=settings().map_debounce_s)
