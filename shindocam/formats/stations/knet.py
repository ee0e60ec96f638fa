"""NIED's ASCII format for K-NET and KiK-net: one component in each file."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta

import numpy as np

from shindocam.errors import InputError
from shindocam.formats.numbers import parse_number
from shindocam.formats.stations.record import (
    COMPONENTS,
    MAX_SAMPLES,
    SAMPLE_HZ,
    StationRecord,
    station_code,
    station_motion,
    station_position,
)
from shindocam.formats.text import quoted
from shindocam.formats.times import JST, japan_time
from shindocam.motion import Axis, Floats

# "Record Time" is the trigger; the file begins with what the logger held from before it.
PRE_TRIGGER = timedelta(seconds=15)

KNET_AXES: Mapping[str, Axis] = {"N-S": "y", "E-W": "x", "U-D": "z"}
_KIKNET_SURFACE_AXES: Mapping[str, Axis] = {"4": "y", "5": "x", "6": "z"}
_KIKNET_BOREHOLE = ("1", "2", "3")
_LABEL_WIDTH = 18
_COUNTS_PER_LINE = 8
_MOST_COUNTS_PER_LINE = 100
# The full scale of K-NET's present instruments.
_WRITTEN_SCALE = (7845, 8223790)


def is_knet(text: str) -> bool:
    return text.lstrip().startswith("Origin Time")


def read_knet(text: str, source: str) -> StationRecord | None:
    """The one component in the file, or None if it is from the bottom of a borehole."""
    head, memo, rest = text.partition("\nMemo.")
    if not memo:
        raise InputError("record_cut_off", f"{source} ends in its header; download it again.")

    def field(label: str) -> str:
        if match := re.search(rf"^{re.escape(label)}(.*)", head, re.MULTILINE):
            return match[1].strip()
        raise InputError("missing_header", f'{source} has no "{label}" line; download it again.')

    direction = field("Dir.")
    if direction in _KIKNET_BOREHOLE:
        return None
    axis = KNET_AXES.get(direction) or _KIKNET_SURFACE_AXES.get(direction)
    if axis is None:
        raise InputError(
            "unknown_component",
            f"{source}: Dir. is {quoted(direction)}; it must be N-S, E-W, U-D or 1 to 6.",
        )
    rate = field("Sampling Freq(Hz)").removesuffix("Hz")
    counts = _counts(rest.partition("\n")[2], source, first_line=head.count("\n") + 3)
    return StationRecord(
        station_code(field("Station Code"), source),
        *station_position(field("Station Lat."), field("Station Long."), source),
        start_time=japan_time(field("Record Time"), f"{source}: Record Time") - PRE_TRIGGER,
        motion=station_motion(
            {axis: counts * _gal_per_count(field("Scale Factor"), source)},
            parse_number(rate, f"{source}: Sampling Freq", SAMPLE_HZ),
            source,
            stated_s=parse_number(field("Duration Time(s)"), f"{source}: Duration Time"),
        ),
        network="K-NET" if direction in KNET_AXES else "KiK-net",
    )


def _gal_per_count(scale: str, source: str) -> float:
    gal, _, counts = scale.partition("(gal)/")
    field = f"{source}: Scale Factor"
    return parse_number(gal, field, (1e-9, 1e9)) / parse_number(counts, field, (1, 1e12))


def _counts(body: str, source: str, first_line: int) -> Floats:
    counts: list[int] = []
    for line, text in enumerate(body.split("\n", MAX_SAMPLES), start=first_line):
        try:
            counts += map(int, text.split(maxsplit=_MOST_COUNTS_PER_LINE))
        except ValueError:
            raise InputError(
                "damaged_record",
                f"{source}, line {line}: {quoted(text)} is not a row of counts; download it again.",
            ) from None
        if len(counts) > MAX_SAMPLES:
            raise InputError("record_too_long", f"{source} is too long; cut it to the earthquake.")
    try:
        return np.array(counts, dtype=np.int64).astype(np.float64)
    except OverflowError:
        raise InputError(
            "damaged_record", f"{source} holds a count of over 18 digits; download it again."
        ) from None


def write_knet(
    record: StationRecord,
    *,
    origin_time: datetime,
    lat: float,
    lon: float,
    depth_km: float,
    magnitude: float,
) -> dict[str, bytes]:
    """A file for each component, named as NIED names it. The arguments are the hypocentre.

    The format holds whole seconds, so a fraction in `record.start_time` is lost.
    """
    origin = origin_time.astimezone(JST)
    trigger = f"{(record.start_time + PRE_TRIGGER).astimezone(JST):%Y/%m/%d %H:%M:%S}"
    full_scale_gal, full_scale_counts = _WRITTEN_SCALE
    files = {}
    for direction, axis in KNET_AXES.items():
        if (trace := record.motion.gal.get(axis)) is None:
            continue
        header = {
            "Origin Time": f"{origin:%Y/%m/%d %H:%M}:00",
            "Lat.": f"{lat:.3f}",
            "Long.": f"{lon:.3f}",
            "Depth. (km)": f"{depth_km:.0f}",
            "Mag.": f"{magnitude:.1f}",
            "Station Code": record.code,
            "Station Lat.": f"{record.lat or 0:.4f}",
            "Station Long.": f"{record.lon or 0:.4f}",
            "Station Height(m)": "0",
            "Record Time": trigger,
            "Sampling Freq(Hz)": f"{record.motion.sample_hz:g}Hz",
            "Duration Time(s)": f"{len(trace) // record.motion.sample_hz:.0f}",
            "Dir.": direction,
            "Scale Factor": f"{full_scale_gal}(gal)/{full_scale_counts}",
            "Max. Acc. (gal)": f"{np.abs(trace - trace.mean()).max():.3f}",
            "Last Correction": trigger,
            "Memo.": "",
        }
        counts = np.rint(trace * full_scale_counts / full_scale_gal).astype(int).tolist()
        lines = [f"{label:<{_LABEL_WIDTH}}{value}" for label, value in header.items()] + [
            "".join(f"{count:8d} " for count in counts[start : start + _COUNTS_PER_LINE])
            for start in range(0, len(counts), _COUNTS_PER_LINE)
        ]
        name = f"{record.code}{origin:%y%m%d%H%M}.{COMPONENTS[axis]}"
        files[name] = "\n".join([*lines, ""]).encode()
    return files
