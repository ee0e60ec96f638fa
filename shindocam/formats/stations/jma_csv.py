"""JMA's strong-motion CSV. Its first line holds the epicentre, which is not the station."""

import re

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
from shindocam.formats.tables import Column, parse_table
from shindocam.formats.text import quoted, tidy
from shindocam.formats.times import japan_time

_COLUMNS = [Column(name) for name in COMPONENTS.values()]
_HEADER_CHARACTERS = 2000


def is_jma_csv(text: str) -> bool:
    return bool(re.search(r"SITE CODE *=", text[:_HEADER_CHARACTERS]))


def read_jma_csv(text: str, source: str) -> StationRecord:
    def field(label: str) -> str:
        pattern = rf'^[ "]*{re.escape(label)} *=([^,;\t\n"]*)'
        if match := re.search(pattern, text[:_HEADER_CHARACTERS], re.MULTILINE):
            return tidy(match[1])
        raise InputError("missing_header", f'{source} has no "{label}" line; download it again.')

    if not field("UNIT").lower().startswith(("gal", "cm/s/s")):
        raise InputError(
            "unknown_unit", f"{source}: UNIT is {quoted(field('UNIT'))}; give it in gal."
        )
    # The name follows the code with nothing between them.
    site = field("SITE CODE")
    name = re.sub(r"^[!-~]*", "", site)
    rate = field("SAMPLING RATE").removesuffix("Hz")
    table = parse_table(text, _COLUMNS, max_rows=MAX_SAMPLES, source=source)
    return StationRecord(
        station_code(site.removesuffix(name) or name, source),
        *station_position(field("LAT."), field("LON."), source),
        start_time=japan_time(field("INITIAL TIME"), f"{source}: INITIAL TIME"),
        motion=station_motion(
            {axis: table.numbers(column) for axis, column in COMPONENTS.items()},
            parse_number(rate, f"{source}: SAMPLING RATE", SAMPLE_HZ),
            source,
        ),
        network="JMA",
        name=name.strip(),
    )
