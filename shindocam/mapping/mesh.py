"""The JIS X 0410 mesh. Its 250 m cell is 7.5″ of latitude by 11.25″ of longitude.

Rows count north from the equator and columns east from 100° E. Codes exist for Japan's part of the
world only, but rows and columns go on beyond it.
"""

import math
import re
from dataclasses import dataclass

from shindocam.errors import InputError

ROWS_PER_DEGREE = 480
COLUMNS_PER_DEGREE = 320
FIRST_COLUMN_LON = 100

# 250 m cells along the side of a first-order (80 km), second-order (10 km) and 1 km square.
_FIRST, _SECOND, _THIRD = 320, 40, 4
# A point on a cell's edge belongs to the cell that begins there, whatever binary rounding does.
EDGE_TOLERANCE_CELLS = 1e-7
_CODE = re.compile(r"[0-9]{4}[0-7]{2}[0-9]{2}[1-4]{0,2}")


@dataclass(frozen=True)
class Square:
    """A square of `side` by `side` 250 m cells, by its south-west cell."""

    row: int
    column: int
    side: int


def cell_of(lat: float, lon: float) -> tuple[int, int]:
    """The row and column of the 250 m cell that holds a point."""
    return (
        math.floor(lat * ROWS_PER_DEGREE + EDGE_TOLERANCE_CELLS),
        math.floor((lon - FIRST_COLUMN_LON) * COLUMNS_PER_DEGREE + EDGE_TOLERANCE_CELLS),
    )


def has_mesh_code(lat: float, lon: float) -> bool:
    """Whether a point lies where the code's two-digit fields reach."""
    return 0 <= lat < 66.66 and FIRST_COLUMN_LON <= lon <= 180


def mesh_code(lat: float, lon: float) -> str:
    """The ten-digit code of the 250 m cell that holds a point."""
    if not has_mesh_code(lat, lon):
        raise InputError(
            "outside_mesh",
            f"lat {lat:g}, lon {lon:g} is outside Japan's mesh (lat 0 to 66, lon 100 to 180); "
            "check that lat and lon are not swapped.",
        )
    return code_of_cell(*cell_of(lat, lon))


def code_of_cell(row: int, column: int) -> str:
    return (
        f"{row // _FIRST:02}{column // _FIRST:02}"
        f"{row % _FIRST // _SECOND}{column % _FIRST // _SECOND}"
        f"{row % _SECOND // _THIRD}{column % _SECOND // _THIRD}"
        # Halves and quarters are numbered south-west, south-east, north-west, north-east.
        f"{1 + (row & 2) + (column & 2) // 2}{1 + 2 * (row & 1) + (column & 1)}"
    )


def square_of(code: str) -> Square:
    """The square that a 1 km (eight digits), 500 m (nine) or 250 m (ten) code names."""
    if not _CODE.fullmatch(code):
        raise InputError(
            "bad_mesh_code",
            f"{code[:20]!r} is not a mesh code; give the 8, 9 or 10 digits of JIS X 0410.",
        )
    row = int(code[:2]) * _FIRST + int(code[4]) * _SECOND + int(code[6]) * _THIRD
    column = int(code[2:4]) * _FIRST + int(code[5]) * _SECOND + int(code[7]) * _THIRD
    side = _THIRD
    for digit in code[8:]:
        side //= 2
        north, east = divmod(int(digit) - 1, 2)
        row, column = row + north * side, column + east * side
    return Square(row, column, side)


def cell_centre(code: str) -> tuple[float, float]:
    """The latitude and longitude of the middle of a code's square."""
    square = square_of(code)
    return (
        (square.row + square.side / 2) / ROWS_PER_DEGREE,
        (square.column + square.side / 2) / COLUMNS_PER_DEGREE + FIRST_COLUMN_LON,
    )
