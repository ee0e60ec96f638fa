"""A feed of any kind, told apart by its content."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from shindocam.errors import InputError
from shindocam.formats.archives import Problem
from shindocam.formats.documents import any_namespace, document_text, parse_json, parse_xml
from shindocam.formats.feeds import jma_xml, p2pquake, quakeml, usgs
from shindocam.formats.feeds.report import Report
from shindocam.formats.files import MEGABYTE, check_size

# USGS's list of a whole month's earthquakes is about 8 MB and 12,000 entries.
MAX_FEED_BYTES = 20 * MEGABYTE
MAX_REPORTS = 20_000

_Entry = TypeVar("_Entry")


@dataclass(frozen=True)
class Feed:
    reports: Sequence[Report] = ()
    problems: Sequence[Problem] = ()
    links: Sequence[str] = ()
    """Where the reports are, if the document only lists them."""


def read_feed(data: bytes, source: str) -> Feed:
    """A bad entry is reported and the rest are read. Raises if there were only bad ones."""
    check_size(len(data), MAX_FEED_BYTES, source)
    text = document_text(data, source)
    if not (start := text.lstrip()[:1]):
        raise InputError("empty_file", f"{source} is empty; export it again.")
    feed = _xml(text, source) if start == "<" else _json(text, source) if start in "{[" else None
    if feed is None:
        raise InputError(
            "unknown_feed_format",
            f"{source} is not JMA XML, P2PQuake JSON, USGS GeoJSON or QuakeML.",
        )
    return feed


def _xml(text: str, source: str) -> Feed | None:
    root = parse_xml(text, source)
    match root.tag.rpartition("}")[2]:
        case "Report":
            return Feed([jma_xml.read_telegram(root, source)])
        case "feed":
            return Feed(links=jma_xml.telegram_links(root))
        case "quakeml":
            events = root.findall(any_namespace("eventParameters/event"))
            return _each(quakeml.read_event, events, source)
    return None


def _json(text: str, source: str) -> Feed | None:
    match document := parse_json(text, source):
        case {"features": list(features)}:
            return _each(usgs.read_feature, features, source)
        case {"type": "Feature"}:
            return _each(usgs.read_feature, [document], source)
        case {"code": _}:
            return _each(p2pquake.read_message, [document], source)
        case list():
            return _each(p2pquake.read_message, document, source)
    return None


def _each(
    read: Callable[[_Entry, str], Report | None], entries: Sequence[_Entry], source: str
) -> Feed:
    if len(entries) > MAX_REPORTS:
        raise InputError("too_many_rows", f"{source} has over {MAX_REPORTS:,} entries; split it.")
    reports, problems = [], []
    for number, entry in enumerate(entries, start=1):
        try:
            if report := read(entry, f"{source}, entry {number}"):
                reports.append(report)
        except InputError as error:
            problems.append(Problem(source, error.code, error.message))
    if problems and not reports:
        raise InputError(problems[0].code, problems[0].message)
    return Feed(reports, problems)
