"""Maps, what was left out of them, and what they taught about each camera."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from shindocam_store.tables.base import Base, Row, belongs_to

Decision = Literal["exclude", "restore"]
Standing = Literal["set_aside", "unverified", "excluded", "restored"]


def _key_to(table: str, *, index: bool = False) -> Mapped[UUID]:
    return mapped_column(
        sa.ForeignKey(f"{table}.id", ondelete="CASCADE"), primary_key=True, index=index
    )


class Rebuild(Base):
    """An event's map is out of date while `built` is behind `wanted`. Both count requests."""

    __tablename__ = "rebuilds"

    event_id: Mapped[UUID] = _key_to("events")
    wanted: Mapped[int] = mapped_column(sa.BigInteger)
    taken: Mapped[int] = mapped_column(sa.BigInteger)
    built: Mapped[int] = mapped_column(sa.BigInteger)
    attempts: Mapped[int]
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """When a sweep should step in; null while the map is up to date."""
    claim_id: Mapped[UUID | None]


class MapVersion(Row):
    """It never changes, and holds no site's name or exact position."""

    __tablename__ = "map_versions"
    __table_args__ = (sa.UniqueConstraint("event_id", "version"),)

    event_id: Mapped[UUID] = belongs_to("events", index=False)
    version: Mapped[int]
    inputs_sha256: Mapped[str]
    event: Mapped[dict[str, Any]]
    """The event as it was then known."""
    stations: Mapped[int]
    cameras: Mapped[int]
    set_aside: Mapped[int]
    bounds: Mapped[list[Any] | None]
    """Null, as is the grid, for a version that withdraws the map because nothing is left."""
    max_intensity: Mapped[float | None]
    max_intensity_sigma: Mapped[float | None]
    outliers: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    grid_npz: Mapped[bytes | None] = mapped_column(deferred=True)
    listing_json_zlib: Mapped[bytes] = mapped_column(deferred=True)
    comparison_json: Mapped[bytes] = mapped_column(deferred=True)


class ReviewDecision(Row):
    """An agency's word on one camera or one station in one event."""

    __tablename__ = "review_decisions"
    __table_args__ = (sa.UniqueConstraint("event_id", "observation_id"),)

    event_id: Mapped[UUID] = belongs_to("events", index=False)
    observation_id: Mapped[UUID]
    """Whichever of the next two is set."""
    camera_id: Mapped[UUID | None] = belongs_to("cameras")
    station_id: Mapped[UUID | None] = belongs_to("station_observations")
    decision: Mapped[Decision]
    note: Mapped[str | None]
    reading_sha256: Mapped[str]
    """What the agency saw. A restoration lapses if the reading or its place changes."""


class ReviewEntry(Base):
    """An observation that is not simply in the map, and why. Each rebuild writes them afresh."""

    __tablename__ = "review_entries"

    event_id: Mapped[UUID] = _key_to("events")
    observation_id: Mapped[UUID] = mapped_column(primary_key=True)
    site_id: Mapped[UUID | None] = belongs_to("sites")
    station_id: Mapped[UUID | None] = belongs_to("station_observations")
    state: Mapped[Standing]
    code: Mapped[str]
    message: Mapped[str]
    intensity: Mapped[float]
    intensity_sigma: Mapped[float]
    bound: Mapped[int]
    expected_intensity: Mapped[float | None]
    expected_sigma: Mapped[float | None]


class GroundEstimate(Base):
    """What a map took from a camera, and how that compared with better-known instruments.

    The measurement itself, which is the building's shaking, is never changed.
    """

    __tablename__ = "ground_estimates"

    event_id: Mapped[UUID] = _key_to("events")
    camera_id: Mapped[UUID] = _key_to("cameras", index=True)
    setup_sha256: Mapped[str]
    """Of the profile and the method. A gain is carried over only while they stay the same."""
    measured_intensity: Mapped[float]
    measured_sigma: Mapped[float]
    gain_offset: Mapped[float]
    ground_intensity: Mapped[float]
    ground_sigma: Mapped[float]
    evidence: Mapped[dict[str, Any] | None]


class Avs30Sheet(Base):
    __tablename__ = "avs30_sheets"

    sheet_row: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    sheet_column: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    known_cells: Mapped[int]
    speeds_zlib: Mapped[bytes] = mapped_column(deferred=True)
    """Little-endian 16-bit metres a second, in rows from the south."""
