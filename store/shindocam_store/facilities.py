"""The agency's list of facilities, which serves every event."""

from collections.abc import Sequence

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.formats.facilities import Facility
from shindocam_store.locks import take_turn
from shindocam_store.tables.places import StoredFacility


def replace_facilities(session: Session, facilities: Sequence[Facility]) -> None:
    take_turn(session, "facilities")
    session.execute(sa.delete(StoredFacility))
    if facilities:
        rows = [vars(facility) | {"row": row} for row, facility in enumerate(facilities)]
        session.execute(sa.insert(StoredFacility), rows)


def stored_facilities(session: Session) -> list[Facility]:
    row = StoredFacility
    query = sa.select(row.code, row.name, row.kind, row.lat, row.lon).order_by(row.row)
    return [Facility(*columns) for columns in session.execute(query)]
