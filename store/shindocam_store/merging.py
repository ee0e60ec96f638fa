"""Folds one event into another, when both turn out to be one earthquake."""

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store import audit
from shindocam_store.tables.base import Base
from shindocam_store.tables.events import Event, EventAlias

# Rows that an event owns go with it, as its maps do, unless they cannot be made again.
_OWNED_BUT_MOVED = (
    "event_aliases",
    "partial_records",
    "review_decisions",
    "station_observations",
    "time_matches",
    "webhook_deliveries",
)


def merge(session: Session, double: Event, into: Event) -> None:
    session.flush()
    _move_rows(session, double, into)
    # A worker that had one of those rows may have added another meanwhile. The lock stops more;
    # taken first, it would deadlock with that worker.
    session.execute(sa.select(Event.id).filter_by(id=double.id).with_for_update())
    _move_rows(session, double, into)
    session.add(EventAlias(alias=str(double.id), event_id=into.id))
    audit.record(session, None, "event.merged", double.id, into=str(into.id))
    session.delete(double)
    session.flush()
    session.expire_all()


def _move_rows(session: Session, double: Event, into: Event) -> None:
    for table in Base.metadata.sorted_tables:
        for key in table.foreign_keys:
            cites_event = key.column is Event.__table__.c.id
            if cites_event and (key.ondelete != "CASCADE" or table.name in _OWNED_BUT_MOVED):
                move = sa.update(table).where(key.parent == double.id, *_free(key.parent, into))
                session.execute(move.values({key.parent: into.id}))


def _free(column: sa.Column[object], into: Event) -> list[sa.ColumnElement[bool]]:
    """Conditions that leave a row behind if `into` has its like already."""
    table, other = column.table, column.table.alias()
    return [
        ~sa.exists().where(
            *(other.c[c.name] == (into.id if c is column else c) for c in constraint.columns)
        )
        for constraint in table.constraints
        if isinstance(constraint, sa.UniqueConstraint) and constraint.contains_column(column)
    ]
