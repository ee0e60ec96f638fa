"""Footage on its way to a measurement. A clip's row is also its job."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from shindocam_store.tables.base import Base, Row, belongs_to, now, refers_to
from shindocam_store.tables.measurements import Source, StoredMeasurement
from shindocam_store.tables.sites import Camera

ClipState = Literal["queued", "running", "done", "failed"]
Purpose = Literal["measure", "calibrate"]


class Clip(Row):
    __tablename__ = "clips"
    __table_args__ = (
        sa.UniqueConstraint("camera_id", "request_key"),
        sa.Index(None, "state", "turn"),
        sa.Index(None, "owner_id", "state", "turn"),
        sa.Index(None, "created_at"),
    )

    camera_id: Mapped[UUID] = belongs_to("cameras", index=False)
    owner_id: Mapped[UUID] = belongs_to("users", index=False)
    event_id: Mapped[UUID | None] = refers_to("events")
    purpose: Mapped[Purpose]
    source: Mapped[Source]
    recorded_at: Mapped[datetime | None]
    """When the first frame was taken, by the recorder's clock."""
    sha256: Mapped[str]
    request_key: Mapped[str]
    """The same for the same file sent for the same reason, however often."""
    size_bytes: Mapped[int] = mapped_column(sa.BigInteger)
    flags: Mapped[list[Any]] = mapped_column(default=list)
    """What the source knew to be wrong, such as a gap in a stream."""

    footage_key: Mapped[str | None]
    reference_key: Mapped[str | None]
    still_key: Mapped[str | None]
    tracked_px: Mapped[list[Any]] = mapped_column(default=list)

    state: Mapped[ClipState]
    queued_at: Mapped[datetime] = mapped_column(default=now)
    turn: Mapped[int] = mapped_column(sa.BigInteger)
    priority: Mapped[float] = mapped_column(default=0.0)
    attempts: Mapped[int] = mapped_column(default=0)
    claim_id: Mapped[UUID | None]
    lease_until: Mapped[datetime | None]
    progress: Mapped[float] = mapped_column(default=0.0)
    error_code: Mapped[str | None]
    error: Mapped[str | None]
    profile: Mapped[dict[str, Any] | None]
    """What a calibration found."""

    camera: Mapped[Camera] = relationship()
    measurement: Mapped[StoredMeasurement | None] = relationship(viewonly=True, lazy="selectin")

    @property
    def has_footage(self) -> bool:
        return self.footage_key is not None

    @property
    def has_still(self) -> bool:
        return self.still_key is not None


class Upload(Row):
    """A resumable upload. Its parts wait in the file store, so any API process can continue it."""

    __tablename__ = "uploads"

    camera_id: Mapped[UUID] = belongs_to("cameras")
    event_id: Mapped[UUID | None] = refers_to("events")
    clip_id: Mapped[UUID | None] = belongs_to("clips")
    recorded_at: Mapped[datetime | None]
    metadata_header: Mapped[str]
    size_bytes: Mapped[int] = mapped_column(sa.BigInteger)
    offset_bytes: Mapped[int] = mapped_column(sa.BigInteger, default=0)
    part_keys: Mapped[list[Any]] = mapped_column(default=list)

    camera: Mapped[Camera] = relationship()


class LooseFile(Base):
    """A stored file that is due for deletion, unless a row takes it over first."""

    __tablename__ = "loose_files"

    key: Mapped[str] = mapped_column(primary_key=True)
    delete_after: Mapped[datetime] = mapped_column(index=True)
