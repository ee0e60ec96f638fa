"""Earthquakes, and how they came to be known."""

from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from shindocam_store.tables.base import Base, Row, belongs_to, now


class Event(Row):
    """The columns hold what `reports` say together."""

    __tablename__ = "events"
    __table_args__ = (sa.Index(None, "origin_time", "id"),)

    origin_time: Mapped[datetime]
    lat: Mapped[float | None]
    lon: Mapped[float | None]
    depth_km: Mapped[float | None]
    magnitude: Mapped[float | None]
    magnitude_type: Mapped[str | None]
    name: Mapped[str | None]
    simulated: Mapped[bool] = mapped_column(default=False)
    provisional: Mapped[bool] = mapped_column(default=False)
    """Known from the cameras alone. Its position is where they are, not an epicentre."""
    cancelled: Mapped[bool] = mapped_column(default=False)
    reports: Mapped[list[Any]] = mapped_column(default=list)
    """The latest `Report` of each source."""
    updated_at: Mapped[datetime] = mapped_column(default=now)


class EventAlias(Base):
    """Another name of an event: a source's id for it, or the id of an event merged into it."""

    __tablename__ = "event_aliases"

    alias: Mapped[str] = mapped_column(primary_key=True)
    event_id: Mapped[UUID] = belongs_to("events")


class TimeMatch(Base):
    """A measurement that found its event by time. Unlike a person's choice, it can be bettered."""

    __tablename__ = "time_matches"

    measurement_id: Mapped[UUID] = mapped_column(
        sa.ForeignKey("measurements.id", ondelete="CASCADE"), primary_key=True
    )
    event_id: Mapped[UUID] = belongs_to("events")


class FetchedDocument(Base):
    """What polling has read already."""

    __tablename__ = "fetched_documents"

    url_sha256: Mapped[str] = mapped_column(primary_key=True)
    etag: Mapped[str | None]
    fetched_at: Mapped[datetime] = mapped_column(index=True)
