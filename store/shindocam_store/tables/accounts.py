"""Who may do what, and the record of what they did."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from shindocam_store.tables.base import Row, belongs_to

Role = Literal["operator", "agency", "admin"]
Scope = Literal["session", "full", "read", "camera"]


class User(Row):
    __tablename__ = "users"

    username: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    """Null for an account that only programs use."""
    role: Mapped[Role]


class Token(Row):
    __tablename__ = "tokens"

    user_id: Mapped[UUID] = belongs_to("users")
    digest: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    scope: Mapped[Scope]
    camera_id: Mapped[UUID | None] = belongs_to("cameras")
    expires_at: Mapped[datetime | None]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class AuditEntry(Row):
    """It cites by id and has no foreign keys, so that it outlives what it describes."""

    __tablename__ = "audit_log"
    __table_args__ = (sa.Index(None, "created_at"),)

    actor_id: Mapped[UUID | None]
    """Null for the service itself and for the command line."""
    action: Mapped[str]
    subject_id: Mapped[UUID | None]
    detail: Mapped[dict[str, Any]]
