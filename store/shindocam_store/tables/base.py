"""What the tables share."""

from datetime import UTC, datetime
from typing import Any, Literal
from uuid import UUID, uuid4

import sqlalchemy as sa
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from shindocam_store.dialects import Position, PositionFromLatLon, UtcDateTime


def now() -> datetime:
    return datetime.now(UTC)


class Base(DeclarativeBase):
    # Migrations can alter only constraints that have names.
    metadata = sa.MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map = {  # noqa: RUF012
        datetime: UtcDateTime,
        float: sa.Double,
        str: sa.Text,
        Literal: sa.Text,
        dict[str, Any]: sa.JSON(none_as_null=True),
        list[Any]: sa.JSON(none_as_null=True),
    }


class Row(Base):
    """A row with an id that cannot be guessed."""

    __abstract__ = True

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4, sort_order=-2)
    created_at: Mapped[datetime] = mapped_column(default=now, sort_order=-1)


class Located:
    """A place. A table that has one lists `position_index()` among its arguments."""

    lat: Mapped[float] = mapped_column(index=True)
    lon: Mapped[float]
    position: Mapped[Any] = mapped_column(
        Position, sa.Computed(PositionFromLatLon(), persisted=True), nullable=True, deferred=True
    )


def position_index() -> sa.Index:
    return sa.Index(None, "position", postgresql_using="gist")


def belongs_to(table: str, *, index: bool = True) -> Mapped[Any]:
    """A foreign key to a row whose deletion takes this one along."""
    return mapped_column(sa.ForeignKey(f"{table}.id", ondelete="CASCADE"), index=index)


def refers_to(table: str, *, index: bool = True) -> Mapped[Any]:
    """A foreign key to a row that this one outlives."""
    return mapped_column(sa.ForeignKey(f"{table}.id", ondelete="SET NULL"), index=index)
