"""Finds the earthquake that a measurement belongs to."""

from datetime import timedelta
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store.tables.events import Event
from shindocam_store.tables.measurements import StoredMeasurement

CLOCK_ERROR = timedelta(minutes=10)


def event_for(session: Session, measurement: StoredMeasurement) -> UUID | None:
    if measurement.recorded_at is None:
        return None
    shaken_at = measurement.recorded_at + timedelta(seconds=measurement.report["onset_s"] or 0)
    near = Event.origin_time.between(shaken_at - CLOCK_ERROR, shaken_at + CLOCK_ERROR)
    events = session.scalars(sa.select(Event).where(near)).all()
    return min(events, key=lambda e: abs(e.origin_time - shaken_at)).id if events else None
