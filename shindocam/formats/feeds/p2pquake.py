"""P2PQuake's JSON, whose messages of code 551 relay JMA's earthquake reports."""

from shindocam.formats.documents import JsonShape, shaped
from shindocam.formats.feeds.report import Report, checked
from shindocam.formats.text import tidy
from shindocam.formats.times import japan_time

_EARTHQUAKE_CODE = 551
# What stands for "unknown".
_NO_POSITION, _NO_VALUE, _NO_YEAR = -200, -1, "0001"


class _Message(JsonShape):
    code: int


class _Hypocentre(JsonShape):
    name: str = ""
    latitude: float = _NO_POSITION
    longitude: float = _NO_POSITION
    depth: float = _NO_VALUE
    magnitude: float = _NO_VALUE


class _Earthquake(JsonShape):
    time: str
    hypocenter: _Hypocentre | None = None


class _Issue(JsonShape):
    time: str
    type: str


class _EarthquakeMessage(JsonShape):
    issue: _Issue
    earthquake: _Earthquake


def read_message(value: object, where: str) -> Report | None:
    """None for a message that tells of no one earthquake."""
    if shaped(_Message, value, where).code != _EARTHQUAKE_CODE:
        return None
    message = shaped(_EarthquakeMessage, value, where)
    if message.earthquake.time.startswith(_NO_YEAR):
        return None
    hypocentre = message.earthquake.hypocenter or _Hypocentre()
    located = _NO_POSITION not in (hypocentre.latitude, hypocentre.longitude)
    sized = hypocentre.magnitude != _NO_VALUE
    # For distant earthquakes JMA quotes other agencies' magnitudes, of no stated type.
    is_jma_magnitude = sized and message.issue.type != "Foreign"
    report = Report(
        "p2pquake",
        issued_at=japan_time(message.issue.time, f"{where}: issue.time"),
        origin_time=japan_time(message.earthquake.time, f"{where}: earthquake.time"),
        lat=hypocentre.latitude if located else None,
        lon=hypocentre.longitude if located else None,
        depth_km=None if hypocentre.depth == _NO_VALUE else hypocentre.depth,
        magnitude=hypocentre.magnitude if sized else None,
        magnitude_type="Mj" if is_jma_magnitude else None,
        place=tidy(hypocentre.name),
    )
    return checked(report, where)
