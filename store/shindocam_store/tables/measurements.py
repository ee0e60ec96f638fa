"""What cameras measured. These rows outlive the footage."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from shindocam.measurement import JmaClass, Status
from shindocam_store.tables.base import Base, Row, belongs_to, refers_to
from shindocam_store.tables.sites import Site

Source = Literal["upload", "stream", "agent"]


class StoredMeasurement(Row):
    """`report` is the whole `Measurement`; the columns beside it repeat what queries need."""

    __tablename__ = "measurements"
    __table_args__ = (
        sa.UniqueConstraint("clip_id"),
        sa.Index(None, "event_id", "site_id", "doubt"),
        sa.Index(None, "event_id", "id"),
    )

    site_id: Mapped[UUID] = belongs_to("sites")
    camera_id: Mapped[UUID] = belongs_to("cameras")
    clip_id: Mapped[UUID | None] = refers_to("clips", index=False)
    event_id: Mapped[UUID | None] = refers_to("events", index=False)
    source: Mapped[Source]
    fingerprint: Mapped[str] = mapped_column(index=True)
    """The SHA-256 of the footage, which shows one clip sent for several sites."""
    recorded_at: Mapped[datetime | None]
    """The time at which the clip's own time, as in `onset_s`, is zero."""
    received_at: Mapped[datetime]
    mapped_at: Mapped[datetime | None] = mapped_column(index=True)

    status: Mapped[Status]
    intensity: Mapped[float | None]
    intensity_sigma: Mapped[float | None]
    jma_class: Mapped[JmaClass | None]
    intensity_at_most: Mapped[float | None]
    lower_bound: Mapped[bool]
    pga_gal: Mapped[float | None]
    pgv_cm_s: Mapped[float | None]
    peak_log10_sigma: Mapped[float | None]
    dominant_hz: Mapped[float | None]
    doubt: Mapped[float]
    """Orders a site's measurements of one event: the least speaks for the site."""
    report: Mapped[dict[str, Any]]

    site: Mapped[Site] = relationship()


class Waveform(Base):
    __tablename__ = "waveforms"

    measurement_id: Mapped[UUID] = mapped_column(
        sa.ForeignKey("measurements.id", ondelete="CASCADE"), primary_key=True
    )
    sample_hz: Mapped[float]
    start_s: Mapped[float]
    axes: Mapped[str]
    samples_gal: Mapped[bytes]
    """Little-endian 32-bit floats: all of the first axis in `axes`, then all of the next."""
