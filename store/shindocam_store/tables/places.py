"""The areas and the places that an agency wants a map read at."""

from sqlalchemy.orm import Mapped, mapped_column

from shindocam_store.tables.base import Row


class Boundary(Row):
    __tablename__ = "boundaries"

    code: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    prefecture: Mapped[str]
    west: Mapped[float]
    south: Mapped[float]
    east: Mapped[float]
    north: Mapped[float]
    outline_wkb: Mapped[bytes]


class StoredFacility(Row):
    __tablename__ = "facilities"

    row: Mapped[int] = mapped_column(unique=True)
    """Its place in the list, from 0."""
    code: Mapped[str]
    name: Mapped[str]
    kind: Mapped[str]
    lat: Mapped[float]
    lon: Mapped[float]
