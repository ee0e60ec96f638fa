"""The imported AVS30 grid."""

import zlib

import numpy as np
import sqlalchemy as sa
from sqlalchemy.orm import Session, undefer

from shindocam.mapping.avs30 import SHEET_CELLS, Avs30, Sheet
from shindocam.mapping.grid import cells_of
from shindocam_store.locks import take_turn
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.tables.maps import Avs30Sheet, MapVersion

SPEED_TYPE = "<u2"
# A map reaches 100 km beyond its points at most, and a sheet is over 60 km across.
SHEETS_AROUND = 2
# Older events keep their maps, so that an import cannot hold up the map of a new earthquake.
EVENTS_REBUILT = 20


def save_avs30(session: Session, grid: Avs30) -> None:
    """New cells replace old ones, and the others stay."""
    take_turn(session, "avs30")
    rows = {key: row for key in grid.sheets if (row := session.get(Avs30Sheet, key))}
    merged = Avs30({key: _unpacked(row) for key, row in rows.items()}).overlaid(grid)
    for key, sheet in merged.sheets.items():
        row = rows.get(key) or Avs30Sheet(sheet_row=key[0], sheet_column=key[1])
        row.known_cells = int(np.count_nonzero(sheet))
        row.speeds_zlib = zlib.compress(sheet.astype(SPEED_TYPE).tobytes())
        session.add(row)
    _rebuild_recent_maps(session)


def delete_avs30(session: Session) -> None:
    session.execute(sa.delete(Avs30Sheet))
    _rebuild_recent_maps(session)


def known_cells(session: Session) -> int:
    return session.scalar(sa.select(sa.func.sum(Avs30Sheet.known_cells))) or 0


def avs30_around(session: Session, lat: list[float], lon: list[float]) -> Avs30:
    if not lat:
        return Avs30()
    query = sa.select(Avs30Sheet).options(undefer(Avs30Sheet.speeds_zlib))
    columns = Avs30Sheet.sheet_row, Avs30Sheet.sheet_column
    for column, cells in zip(columns, cells_of(lat, lon), strict=True):
        first, last = int(cells.min()) // SHEET_CELLS, int(cells.max()) // SHEET_CELLS
        query = query.where(column.between(first - SHEETS_AROUND, last + SHEETS_AROUND))
    rows = session.scalars(query.order_by(*columns))
    return Avs30({(row.sheet_row, row.sheet_column): _unpacked(row) for row in rows})


def _unpacked(row: Avs30Sheet) -> Sheet:
    speeds_m_s = np.frombuffer(zlib.decompress(row.speeds_zlib), SPEED_TYPE)
    return speeds_m_s.reshape(SHEET_CELLS, SHEET_CELLS)


def _rebuild_recent_maps(session: Session) -> None:
    first_maps = sa.select(MapVersion.event_id).filter_by(version=1)
    recent = first_maps.order_by(MapVersion.created_at.desc()).limit(EVENTS_REBUILT)
    for event_id in sorted(session.scalars(recent)):
        request_rebuild(session, event_id)
