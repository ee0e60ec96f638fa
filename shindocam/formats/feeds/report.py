"""What one message says about one earthquake."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from shindocam.errors import InputError
from shindocam.formats.numbers import Range, check_range
from shindocam.formats.positions import check_optional_position

Source = Literal["correction", "jma", "p2pquake", "usgs", "quakeml", "manual", "cameras"]
Standing = Literal["actual", "cancelled", "drill"]

# Above sea level under a volcano, down to the deepest earthquakes.
DEPTH_KM: Range = (-10, 800)
MAGNITUDE: Range = (-3, 10)
MAX_ID_CHARACTERS = 200
MAX_PLACE_CHARACTERS = 200
MAX_MAGNITUDE_TYPE_CHARACTERS = 20


@dataclass(frozen=True)
class Report:
    """A first report may know no more than the time, and a cancellation not even that."""

    source: Source
    ids: tuple[str, ...] = ()
    """The source's names for the earthquake."""
    issued_at: datetime | None = None
    standing: Standing = "actual"
    origin_time: datetime | None = None
    lat: float | None = None
    lon: float | None = None
    depth_km: float | None = None
    magnitude: float | None = None
    magnitude_type: str | None = None
    """As the source writes it: Mj, Mww, mb. They differ by half a unit and more."""
    place: str = ""


def checked(report: Report, where: str) -> Report:
    check_optional_position(report.lat, report.lon, where)
    if report.depth_km is not None:
        check_range(report.depth_km, f"{where}: depth_km", DEPTH_KM)
    if report.magnitude is not None:
        check_range(report.magnitude, f"{where}: magnitude", MAGNITUDE)
    for field, text, limit in (
        ("the place", report.place, MAX_PLACE_CHARACTERS),
        ("the magnitude's type", report.magnitude_type or "", MAX_MAGNITUDE_TYPE_CHARACTERS),
        ("the id", ",".join(report.ids), MAX_ID_CHARACTERS),
    ):
        if len(text) > limit:
            raise InputError(
                "text_too_long", f"{where}: {field} is longer than {limit} characters; shorten it."
            )
    return report
