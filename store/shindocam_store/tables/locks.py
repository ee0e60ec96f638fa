"""Rows that transactions queue for."""

from sqlalchemy.orm import Mapped, mapped_column

from shindocam_store.tables.base import Base


class Lock(Base):
    __tablename__ = "locks"

    name: Mapped[str] = mapped_column(primary_key=True)
