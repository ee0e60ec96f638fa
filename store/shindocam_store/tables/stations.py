"""What seismometers recorded. Their networks forbid passing waveforms on, so none is served."""

from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from shindocam_store.tables.base import Located, Row, belongs_to, position_index


class StationObservation(Located, Row):
    """One station in one event. It has an intensity, a PGA or a PGV, and mostly all three."""

    __tablename__ = "station_observations"
    __table_args__ = (position_index(), sa.UniqueConstraint("event_id", "code"))

    event_id: Mapped[UUID] = belongs_to("events", index=False)
    code: Mapped[str]
    name: Mapped[str]
    network: Mapped[str]
    start_time: Mapped[datetime | None]
    intensity: Mapped[float | None]
    intensity_sigma: Mapped[float | None]
    pga_gal: Mapped[float | None]
    pgv_cm_s: Mapped[float | None]
    unfiltered_peaks_gal: Mapped[list[Any] | None]
    """North-south, east-west and up-down. Null, like `pga_by_band`, for a row of a table."""
    pga_by_band: Mapped[list[Any] | None]
    """Pairs of a band's top in hertz and the PGA below it."""
    flags: Mapped[list[Any]] = mapped_column(default=list)


class PartialRecord(Row):
    """Components that came without the others, kept until those come too."""

    __tablename__ = "partial_records"
    __table_args__ = (sa.UniqueConstraint("event_id", "code", "start_time"),)

    event_id: Mapped[UUID] = belongs_to("events", index=False)
    code: Mapped[str]
    start_time: Mapped[datetime]
    sample_hz: Mapped[float]
    traces_gal: Mapped[bytes]
    """A NumPy .npz file with an array for each axis."""
