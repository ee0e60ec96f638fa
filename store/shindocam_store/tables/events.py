"""Earthquakes."""

from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from shindocam_store.tables.base import Row


class Event(Row):
    __tablename__ = "events"
    __table_args__ = (sa.Index(None, "origin_time", "id"),)

    origin_time: Mapped[datetime]
    lat: Mapped[float | None]
    lon: Mapped[float | None]
    depth_km: Mapped[float | None]
    magnitude: Mapped[float | None]
    name: Mapped[str | None]
    simulated: Mapped[bool] = mapped_column(default=False)
    provisional: Mapped[bool] = mapped_column(default=False)
    """Opened by the cameras themselves, and not yet confirmed by an official message."""
