"""Shops and their cameras."""

from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from shindocam_store.tables.base import Located, Row, belongs_to, position_index

ReviewState = Literal["unverified", "verified", "excluded"]


class Site(Located, Row):
    __tablename__ = "sites"
    __table_args__ = (position_index(), sa.Index(None, "created_at", "id"))

    owner_id: Mapped[UUID] = belongs_to("users")
    name: Mapped[str]
    floor: Mapped[int] = mapped_column(default=1)
    """As Japan counts: 1 is the ground floor and −1 the first basement."""
    storeys: Mapped[int | None]
    building: Mapped[str | None]
    """A label that the sites in one building share."""
    review_state: Mapped[ReviewState]
    public: Mapped[bool] = mapped_column(default=False)
    """The owner chose to show the name and the exact position."""
    mesh_code: Mapped[str]
    cell_lat: Mapped[float]
    cell_lon: Mapped[float]


class Camera(Row):
    __tablename__ = "cameras"

    site_id: Mapped[UUID] = belongs_to("sites")
    name: Mapped[str]
    profile: Mapped[dict[str, Any]]

    site: Mapped[Site] = relationship(lazy="joined", innerjoin=True)
