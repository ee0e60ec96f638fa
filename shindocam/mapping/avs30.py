"""AVS30, the mean S-wave speed of the top 30 m of ground, by 250 m cell."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from shindocam.errors import InputError
from shindocam.formats.tables import Column, read_table
from shindocam.mapping.grid import cells_of
from shindocam.mapping.mesh import square_of
from shindocam.mapping.prior import AVERAGE_AVS30_M_S
from shindocam.motion import Floats

SHEET_CELLS = 320
"""Cells along the side of a sheet, which is a first-order square of the mesh."""
Sheet = NDArray[np.uint16]
"""Metres a second, rows from the south. Zero is unknown."""

# The largest prefecture. All Japan must come as an archive of first-order squares.
MOST_ROWS = 1_500_000
# Japan's land lies on about 180, and each takes 200 kB.
MOST_SHEETS = 500
# Zero is J-SHIS's mark for water. No ground is as fast as the upper limit.
SPEED_RANGE_M_S = (0, 4000)
_COLUMNS = (
    Column("code", "mesh_code", "mesh", "メッシュコード", "メッシュ"),
    Column("avs", "avs30", "vs30", "avs30_m_s", "平均S波速度"),
)


@dataclass(frozen=True)
class Avs30:
    sheets: Mapping[tuple[int, int], Sheet] = field(default_factory=dict)
    """By the sheet's row and column."""

    @property
    def known_cells(self) -> int:
        return sum(int(np.count_nonzero(sheet)) for sheet in self.sheets.values())

    def overlaid(self, newer: "Avs30") -> "Avs30":
        """With the cells that `newer` knows in place of these."""
        merged = dict(self.sheets)
        for key, sheet in newer.sheets.items():
            merged[key] = np.where(sheet > 0, sheet, merged.get(key, sheet))
        _check_area(len(merged))
        return Avs30(merged)

    def at(self, lat: Floats, lon: Floats) -> Floats:
        """Metres a second; average ground where it is unknown."""
        rows, columns = np.broadcast_arrays(*cells_of(lat, lon))
        speed_m_s = np.zeros(rows.shape)
        sheet_rows, sheet_columns = rows // SHEET_CELLS, columns // SHEET_CELLS
        for (row, column), sheet in self.sheets.items():
            inside = (sheet_rows == row) & (sheet_columns == column)
            speed_m_s[inside] = sheet[rows[inside] % SHEET_CELLS, columns[inside] % SHEET_CELLS]
        return np.where(speed_m_s > 0, speed_m_s, AVERAGE_AVS30_M_S)


def read_avs30(data: bytes, source: str) -> Avs30:
    """J-SHIS's mesh CSV, or any table of 250 m, 500 m or 1 km mesh codes and speeds."""
    table = read_table(data, _COLUMNS, max_rows=MOST_ROWS, source=source)
    speeds_m_s = np.rint(table.numbers("avs", within=SPEED_RANGE_M_S, default=0)).tolist()
    sheets: dict[tuple[int, int], Sheet] = defaultdict(_blank_sheet)
    for index, (code, speed_m_s) in enumerate(zip(table.texts("code"), speeds_m_s, strict=True)):
        try:
            square = square_of(unicodedata.normalize("NFKC", code))
        except InputError as error:
            raise InputError("bad_mesh_code", f"{table.where(index)}: {error}") from None
        if speed_m_s:
            sheet_row, row = divmod(square.row, SHEET_CELLS)
            sheet_column, column = divmod(square.column, SHEET_CELLS)
            cells = np.s_[row : row + square.side, column : column + square.side]
            sheets[sheet_row, sheet_column][cells] = speed_m_s
            _check_area(len(sheets))
    return Avs30(dict(sheets))


def _blank_sheet() -> Sheet:
    return np.zeros((SHEET_CELLS, SHEET_CELLS), dtype=np.uint16)


def _check_area(sheets: int) -> None:
    if sheets > MOST_SHEETS:
        raise InputError(
            "avs30_too_wide",
            f"The mesh codes lie in over {MOST_SHEETS} first-order squares, far more than Japan "
            "has; check the column of codes.",
        )
