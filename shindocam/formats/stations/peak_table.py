"""A plain table of stations with their intensities, classes or peaks."""

import math
from collections import Counter

import numpy as np

from shindocam.errors import InputError
from shindocam.formats.stations.reading import INSTRUMENT_SIGMA, StationReading
from shindocam.formats.stations.record import MAX_GAL, station_code
from shindocam.formats.tables import LAT, LON, Column, Table, parse_table
from shindocam.formats.text import quoted
from shindocam.motion import GRAVITY_GAL, Floats

# Several times all the seismometers of Japan.
MAX_STATIONS = 20_000
INTENSITY_RANGE = (-4.0, 8.0)
MAX_PGV_CM_S = 1000.0

_JMA = {"JMA": 1.0}
_GAL_PER = {"gal": 1, "cm/s2": 1, "cm/s/s": 1, "m/s2": 100, "m/s/s": 100}
_COLUMNS = (
    LAT,
    LON,
    Column("station", "code", "station code", "id", "観測点コード", "コード", required=False),
    Column("name", "station name", "観測点名", "観測点", "名称", required=False),
    Column("intensity", "jma intensity", "計測震度", required=False, units=_JMA),
    Column("jma_class", "class", "shindo", "震度", "震度階級", required=False, units=_JMA),
    Column(
        "pga_gal",
        "pga",
        "最大加速度",
        required=False,
        units={**_GAL_PER, "g": GRAVITY_GAL, "%g": GRAVITY_GAL / 100},
    ),
    Column("pgv_cm_s", "pgv", "最大速度", required=False, units={"cm/s": 1, "kine": 1, "m/s": 100}),
)
# The middle and the width of each class. Classes 5 and 6 were whole until 1996.
_CLASSES = {
    **{str(whole): (float(whole), 1.0) for whole in range(7)},
    **{f"{whole}{half}": (whole - 0.25, 0.5) for whole in (5, 6) for half in "-弱"},
    **{f"{whole}{half}": (whole + 0.25, 0.5) for whole in (5, 6) for half in "+強"},
    "7": (6.75, 0.5),
}


def read_peak_table(text: str, source: str) -> list[StationReading]:
    table = parse_table(text, _COLUMNS, max_rows=MAX_STATIONS, source=source)
    lat, lon = table.positions()
    figures = np.column_stack(
        [
            *_intensities(table),
            table.numbers("pga_gal", (0, MAX_GAL), default=math.nan),
            table.numbers("pgv_cm_s", (0, MAX_PGV_CM_S), default=math.nan),
        ]
    )
    for empty in np.flatnonzero(np.isnan(figures).all(axis=1)):
        raise InputError(
            "no_station_values",
            f"{table.where(int(empty))} has no intensity, jma_class, pga_gal or pgv_cm_s; "
            "give one or delete the row.",
        )
    names = table.texts("name")
    codes = _codes(table, [name or f"{lat[i]:.4f} {lon[i]:.4f}" for i, name in enumerate(names)])
    readings = []
    for row, code in enumerate(codes):
        intensity, sigma, pga, pgv = (None if math.isnan(v) else v for v in figures[row].tolist())
        position = float(lat[row]), float(lon[row])
        readings.append(
            StationReading(code, names[row], "", *position, None, intensity, sigma, pga, pgv)
        )
    return readings


def _intensities(table: Table) -> tuple[Floats, Floats]:
    """The instrumental intensity where a row has one, else the middle of its class."""
    intensity, sigma = _intensity_column(table, "intensity")
    of_class, class_sigma = _intensity_column(table, "jma_class")
    missing = np.isnan(intensity)
    return np.where(missing, of_class, intensity), np.where(missing, class_sigma, sigma)


def _intensity_column(table: Table, name: str) -> tuple[Floats, Floats]:
    # People head either kind of column 震度 or "intensity", so the cells decide.
    cells = table.texts(name)
    has_halves = any(cell.endswith(tuple("+-＋－弱強")) for cell in cells)
    has_decimals = any(mark in cell for cell in cells for mark in ".,．")
    if has_halves or (name == "jma_class" and not has_decimals):
        classes = table.choices(name, _CLASSES, default=(math.nan, math.nan))
        middle, width = np.array(classes).reshape(-1, 2).T
        return middle, width / math.sqrt(12)
    intensity = table.numbers(name, INTENSITY_RANGE, default=math.nan)
    return intensity, np.where(np.isnan(intensity), math.nan, INSTRUMENT_SIGMA)


def _codes(table: Table, stand_ins: list[str]) -> list[str]:
    """A row with no code is known by its name or position, numbered where that repeats."""
    seen: Counter[str] = Counter()
    codes = []
    for row, given in enumerate(table.texts("station")):
        code = station_code(given or stand_ins[row], table.where(row))
        seen[code] += 1
        if given and seen[code] > 1:
            raise InputError(
                "repeated_station",
                f"{table.where(row)}: station {quoted(code)} is listed twice; keep one row.",
            )
        codes.append(code if seen[code] == 1 else f"{code} ({seen[code]})")
    return codes
