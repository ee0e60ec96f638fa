"""Live cameras: where their streams are, who records them, and what is wanted from them."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from shindocam.streams.health import StreamState
from shindocam.streams.playback import PlaybackKind
from shindocam_store.tables.base import Base, Row, belongs_to, refers_to
from shindocam_store.tables.sites import Camera

Way = Literal["buffer", "live", "playback", "agent", "test"]
PullState = Literal["queued", "running", "done", "failed"]
Reporter = Literal["recorder", "agent"]


class Recorder(Row):
    """A running recorder process. Deleting its row frees its cameras."""

    __tablename__ = "recorders"

    lease_until: Mapped[datetime]


class CameraSource(Row):
    """A change replaces the row, so a recorder need only compare ids."""

    __tablename__ = "camera_sources"
    __table_args__ = (sa.UniqueConstraint("camera_id"),)

    camera_id: Mapped[UUID] = belongs_to("cameras", index=False)
    address: Mapped[str]
    username: Mapped[str]
    encrypted_password: Mapped[str | None]
    buffered: Mapped[bool]
    playback: Mapped[PlaybackKind | None]
    playback_template: Mapped[str | None]
    channel: Mapped[int]
    time_zone: Mapped[str]
    recorder_id: Mapped[UUID | None] = refers_to("recorders")

    @property
    def has_password(self) -> bool:
        return self.encrypted_password is not None


class CameraHealth(Row):
    __tablename__ = "camera_health"
    __table_args__ = (sa.UniqueConstraint("camera_id"), sa.Index(None, "created_at", "id"))

    camera_id: Mapped[UUID] = belongs_to("cameras", index=False)
    reporter: Mapped[Reporter]
    reported_at: Mapped[datetime]
    state: Mapped[StreamState]
    report: Mapped[dict[str, Any]]
    """The whole `StreamHealth`."""

    camera: Mapped[Camera] = relationship(lazy="joined", innerjoin=True)


class Pull(Row):
    """A window of time that is wanted from a camera, or a connection test. The row is the job."""

    __tablename__ = "pulls"
    __table_args__ = (sa.Index(None, "state", "way", "due_at"),)

    camera_id: Mapped[UUID] = belongs_to("cameras")
    event_id: Mapped[UUID | None] = refers_to("events")
    way: Mapped[Way]
    start: Mapped[datetime]
    end: Mapped[datetime]
    priority: Mapped[float]
    """The expected intensity."""

    state: Mapped[PullState] = mapped_column(default="queued")
    due_at: Mapped[datetime]
    """When it may begin or, while it runs, when it is taken to be lost."""
    attempts: Mapped[int] = mapped_column(default=0)
    error_code: Mapped[str | None]
    error: Mapped[str | None]

    clip_id: Mapped[UUID | None] = refers_to("clips")
    measurement_id: Mapped[UUID | None] = refers_to("measurements")
    findings: Mapped[dict[str, Any] | None]
    still_jpeg: Mapped[bytes | None] = mapped_column(deferred=True)

    camera: Mapped[Camera] = relationship()


class PlannedEvent(Base):
    """The revision of an event that pulls were planned for. No foreign key: a merge leaves it."""

    __tablename__ = "planned_events"

    event_id: Mapped[UUID] = mapped_column(primary_key=True)
    revised_at: Mapped[datetime]


class Trigger(Row):
    __tablename__ = "triggers"

    camera_id: Mapped[UUID] = belongs_to("cameras")
    time: Mapped[datetime] = mapped_column(index=True)
    weighed: Mapped[bool] = mapped_column(default=False, index=True)
