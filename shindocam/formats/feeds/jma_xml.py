"""JMA's earthquake telegrams, and the Atom feed that lists them."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from shindocam.errors import InputError
from shindocam.formats.documents import any_namespace, text_at
from shindocam.formats.feeds.report import Report, Standing, checked
from shindocam.formats.numbers import parse_number
from shindocam.formats.text import quoted, tidy
from shindocam.formats.times import iso_time

# VXSE51, 52, 53 and 61. Early warnings are left out: their hypocentre may be a placeholder.
TITLES = (
    "震度速報",
    "震源に関する情報",
    "震源・震度に関する情報",
    "顕著な地震の震源要素更新のお知らせ",
)

# ISO 6709: latitude, longitude and, if it is known, the height in metres.
_COORDINATE = re.compile(r"([+-]\d+(?:\.\d+)?)([+-]\d+(?:\.\d+)?)([+-]\d+(?:\.\d+)?)?/", re.ASCII)
_IN_MINUTES = "震源位置（度分）"


def read_telegram(root: Element, source: str) -> Report:
    if (title := text_at(root, "Control/Title")) not in TITLES:
        raise InputError(
            "not_an_earthquake_report",
            f"{source} is JMA's {quoted(title)}; bring a VXSE51, 52, 53 or 61 telegram.",
        )
    report = Report(
        "jma",
        ids=tuple(text_at(root, "Head/EventID").split()),
        issued_at=iso_time(text_at(root, "Control/DateTime"), f"{source}: DateTime"),
        standing=_standing(root),
    )
    if report.standing == "cancelled":
        return checked(report, source)
    # The first telegram gives only intensities, and the time at which shaking was detected.
    time = text_at(root, "Body/Earthquake/OriginTime") or text_at(root, "Head/TargetDateTime")
    report = replace(
        report,
        origin_time=iso_time(time, f"{source}: OriginTime"),
        place=text_at(root, "Body/Earthquake/Hypocenter/Area/Name"),
    )
    return checked(_with_magnitude(_with_hypocentre(report, root, source), root, source), source)


def telegram_links(root: Element) -> list[str]:
    """The addresses of the earthquake telegrams in an Atom feed, which lists the newest first."""
    return [
        link.attrib["href"]
        for entry in root.iterfind("{*}entry")
        if text_at(entry, "title") in TITLES
        for link in entry.findall("{*}link[@href]")[:1]
    ]


def _standing(root: Element) -> Standing:
    # The others are 訓練, a drill, and 試験, a test.
    if text_at(root, "Control/Status") != "通常":
        return "drill"
    return "cancelled" if text_at(root, "Head/InfoType") == "取消" else "actual"


def _with_hypocentre(report: Report, root: Element, source: str) -> Report:
    given = root.iterfind(any_namespace("Body/Earthquake/Hypocenter/Area/Coordinate"))
    # An update repeats the hypocentre more finely, in degrees and minutes.
    finest = max(given, key=lambda element: element.get("type") == _IN_MINUTES, default=None)
    if finest is None or not (text := tidy(finest.text or "")):
        return report
    if not (match := _COORDINATE.fullmatch(text)):
        raise InputError(
            "bad_field", f"{source}: Coordinate is {quoted(text)}, not like +34.8+135.6-10000/."
        )
    lat, lon = float(match[1]), float(match[2])
    if finest.get("type") == _IN_MINUTES:
        lat, lon = _from_minutes(lat), _from_minutes(lon)
    depth_km = abs(float(match[3])) / 1000 if match[3] else None
    return replace(report, lat=lat, lon=lon, depth_km=depth_km)


def _from_minutes(degrees_and_minutes: float) -> float:
    degrees, minutes = divmod(abs(degrees_and_minutes), 100)
    return round(degrees + minutes / 60, 4) * (-1 if degrees_and_minutes < 0 else 1)


def _with_magnitude(report: Report, root: Element, source: str) -> Report:
    element = root.find(any_namespace("Body/Earthquake/Magnitude"))
    # NaN stands for "unknown", and for "a great earthquake, over magnitude 8".
    if element is None or (text := tidy(element.text or "")) in ("", "NaN"):
        return report
    magnitude = parse_number(text, f"{source}: Magnitude")
    return replace(report, magnitude=magnitude, magnitude_type=tidy(element.get("type", "Mj")))
