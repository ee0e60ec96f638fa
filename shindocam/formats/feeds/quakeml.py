"""One event of a QuakeML 1.2 document."""

from xml.etree.ElementTree import Element

from shindocam.formats.documents import text_at
from shindocam.formats.feeds.report import Report, checked
from shindocam.formats.numbers import parse_number
from shindocam.formats.text import tidy
from shindocam.formats.times import iso_time

_EARTHQUAKES = ("", "earthquake", "not reported", "induced or triggered event")
_RETRACTED = "not existing"


def read_event(event: Element, where: str) -> Report | None:
    """None for a quarry blast or the like."""
    kind = text_at(event, "type")
    if kind not in (*_EARTHQUAKES, _RETRACTED):
        return None
    origin = _preferred(event, "origin", "preferredOriginID")
    magnitude = _preferred(event, "magnitude", "preferredMagnitudeID")

    def number(element: Element, name: str) -> float | None:
        text = text_at(element, f"{name}/value")
        return parse_number(text, f"{where}: {name}") if text else None

    issued, time = text_at(event, "creationInfo/creationTime"), text_at(origin, "time/value")
    depth_m = number(origin, "depth")
    report = Report(
        "quakeml",
        ids=tuple(tidy(event.get("publicID", "")).split()),
        issued_at=iso_time(issued, f"{where}: creationTime") if issued else None,
        standing="cancelled" if kind == _RETRACTED else "actual",
        origin_time=iso_time(time, f"{where}: time") if time or kind != _RETRACTED else None,
        lat=number(origin, "latitude"),
        lon=number(origin, "longitude"),
        depth_km=None if depth_m is None else depth_m / 1000,
        magnitude=number(magnitude, "mag"),
        magnitude_type=text_at(magnitude, "type") or None,
        place=text_at(event, "description/text"),
    )
    return checked(report, where)


def _preferred(event: Element, name: str, preference: str) -> Element:
    """The one that the event names, else the first that is no centroid, else an empty one."""
    wanted = text_at(event, preference)
    return min(
        event.iterfind(f"{{*}}{name}"),
        key=lambda one: (one.get("publicID") != wanted, text_at(one, "type") == "centroid"),
        default=Element(name),
    )
