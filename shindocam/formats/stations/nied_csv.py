"""NIED's CSV: a commented header, then K-NET's three channels or KiK-net's six."""

import re

import numpy as np

from shindocam.errors import InputError
from shindocam.formats.numbers import parse_number
from shindocam.formats.stations.knet import KNET_AXES
from shindocam.formats.stations.record import (
    MAX_SAMPLES,
    SAMPLE_HZ,
    StationRecord,
    station_code,
    station_motion,
    station_position,
)
from shindocam.formats.tables import Column, parse_table
from shindocam.formats.times import japan_time

_GAL = {"gal": 1.0}
# KiK-net numbers its channels, and 4 to 6 are at the surface.
_COLUMNS = (
    Column("Time"),
    Column("RelativeTime"),
    Column("N-S", "4", units=_GAL),
    Column("E-W", "5", units=_GAL),
    Column("U-D", "6", units=_GAL),
)
_HEADER_CHARACTERS = 4000
# The file gives times to a hundredth of a second, even at 200 Hz.
_TIME_SLACK_S = 0.006


def is_nied_csv(text: str) -> bool:
    return "#SamplingFrequency" in text[:_HEADER_CHARACTERS]


def read_nied_csv(text: str, source: str) -> StationRecord:
    code, lat, lon = _values_below("Code", 3, text, source)
    (rate,) = _values_below("SamplingFrequency", 1, text, source)
    (duration,) = _values_below("DurationTime", 1, text, source)
    sample_hz = parse_number(rate, f"{source}: SamplingFrequency", SAMPLE_HZ)
    table = parse_table(text, _COLUMNS, max_rows=MAX_SAMPLES, source=source)
    gal = {axis: table.numbers(name) for name, axis in KNET_AXES.items()}
    motion = station_motion(
        gal, sample_hz, source, parse_number(duration, f"{source}: DurationTime")
    )
    times_s = table.numbers("RelativeTime", (0, 1e6))
    for row in np.flatnonzero(np.abs(times_s - times_s[0] - motion.times_s) > _TIME_SLACK_S):
        raise InputError(
            "uneven_samples",
            f"{table.where(int(row))}: RelativeTime is {times_s[row]:g}, so rows are missing or "
            "out of order; download the file again.",
        )
    return StationRecord(
        station_code(code, source),
        *station_position(lat, lon, source),
        start_time=japan_time(table.cells["Time"][0], f"{table.where(0)}: Time"),
        motion=motion,
        network="KiK-net" if table.headings["N-S"].text.startswith("4") else "K-NET",
    )


def _values_below(label: str, count: int, text: str, source: str) -> list[str]:
    head = text[:_HEADER_CHARACTERS].replace('"', "")
    match = re.search(rf"^#{label}.*\n\s*#(.*)", head, re.MULTILINE)
    values = re.split("[\t;]" if re.search("[\t;]", match[1]) else ",", match[1]) if match else []
    if len(values) < count:
        raise InputError("missing_header", f'{source} has no "#{label}" values; download it again.')
    return values[:count]
