"""Makes transactions take turns, alike on both databases."""

from sqlalchemy.orm import Session

from shindocam_store.dialects import insert
from shindocam_store.tables.locks import Lock


def take_turn(session: Session, name: str) -> None:
    """Wait until no other transaction holds `name`, then hold it until this one ends."""
    row = insert(session, Lock).values(name=name)
    session.execute(row.on_conflict_do_update(index_elements=[Lock.name], set_={"name": name}))
