"""Addresses to notify of strong shaking, and what was sent to them."""

from datetime import datetime
from typing import Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from shindocam_store.tables.base import Row, belongs_to, now

DeliveryState = Literal["pending", "delivered", "failed"]


class Webhook(Row):
    __tablename__ = "webhooks"

    owner_id: Mapped[UUID] = belongs_to("users")
    origin: Mapped[str]
    """Scheme, host and port. The rest of an address is often a secret itself."""
    encrypted_url: Mapped[str]
    encrypted_secret: Mapped[str]
    min_intensity: Mapped[float]
    lat: Mapped[float | None]
    """Where the map is read; null for its strongest cell."""
    lon: Mapped[float | None]


class Delivery(Row):
    """A message, which is also the job of sending it."""

    __tablename__ = "webhook_deliveries"
    __table_args__ = (
        sa.UniqueConstraint("webhook_id", "event_id", "class_rank"),
        sa.Index(None, "state", "due_at"),
    )

    webhook_id: Mapped[UUID] = belongs_to("webhooks", index=False)
    event_id: Mapped[UUID | None] = belongs_to("events")
    """Null for a test."""
    class_rank: Mapped[int | None]
    """The JMA class that was announced, counted from 0."""
    body: Mapped[str]
    state: Mapped[DeliveryState] = mapped_column(default="pending")
    attempts: Mapped[int] = mapped_column(default=0)
    due_at: Mapped[datetime] = mapped_column(default=now)
    error: Mapped[str | None]

    webhook: Mapped[Webhook] = relationship()
