"""A list of places whose shaking someone wants to know: shelters, hospitals, shops."""

from dataclasses import dataclass

from shindocam.errors import InputError
from shindocam.formats.files import MEGABYTE
from shindocam.formats.tables import LAT, LON, Column, read_table

# The most rows that a table may have, with an address and a few notes in each.
MAX_FACILITY_BYTES = 50 * MEGABYTE

_COLUMNS = (
    LAT,
    LON,
    Column(
        "name", "facility", "名称", "施設名", "施設名称", "施設・場所名", "店舗名", required=False
    ),
    Column("code", "id", "共通ID", "コード", "施設コード", "番号", "no", required=False),
    Column("kind", "type", "category", "種別", "種類", "分類", required=False),
)


@dataclass(frozen=True)
class Facility:
    code: str
    name: str
    kind: str
    lat: float
    lon: float


def read_facilities(data: bytes, source: str) -> list[Facility]:
    """In the table's order. Only the position is required."""
    table = read_table(data, _COLUMNS, source=source)
    if not table:
        raise InputError("no_rows", f"{source} has no rows below its header; add the facilities.")
    lat, lon = table.positions()
    texts = map(table.texts, ("code", "name", "kind"))
    return [Facility(*row) for row in zip(*texts, lat.tolist(), lon.tolist(), strict=True)]
