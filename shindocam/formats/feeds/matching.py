"""Which reports tell of one earthquake, and what they say together."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

from shindocam.formats.feeds.report import Report, Source
from shindocam.mapping.geometry import distance_km

# Agencies' origins for one earthquake agree to within these, even far offshore.
SAME_WITHIN_S = 16.0
SAME_WITHIN_KM = 100.0
# JMA's first reports give the minute in which shaking was detected, which is after the origin.
_DETECTED_WITHIN_S = 30.0
# Cameras notice the S wave, which takes up to this long to reach any that it can shake.
_FELT_WITHIN_S = 120.0
_FELT_WITHIN_KM = 500.0

# Lower is believed first, after any correction. P2PQuake relays JMA: the newer of those wins.
_RANKS: dict[Source, int] = {
    "jma": 1,
    "p2pquake": 1,
    "usgs": 2,
    "quakeml": 2,
    "manual": 3,
    "cameras": 4,
}
_LONG_AGO = datetime.min.replace(tzinfo=UTC)


def mismatch(report: Report, known: Sequence[Report]) -> float | None:
    """How badly `report` fits the earthquake of the `known` reports, or None if it is another.

    Ids are not looked up here, but a source that gives two different ones means two earthquakes.
    """
    if any(_told_apart(report, other) for other in known):
        return None
    together = combined(known)
    if report.origin_time is None or together.origin_time is None:
        return None
    (start, end), (known_start, known_end) = _origin_window(report), _origin_window(together)
    if max(start - known_end, known_start - end) > SAME_WITHIN_S:
        return None
    apart_km = _apart_km(report, together)
    reach_km = _FELT_WITHIN_KM if "cameras" in (report.source, together.source) else SAME_WITHIN_KM
    if apart_km > reach_km:
        return None
    apart_s = abs(start + end - known_start - known_end) / 2
    magnitudes = [one.magnitude for one in (report, together) if one.magnitude is not None]
    spread = max(magnitudes, default=0) - min(magnitudes, default=0)
    # A minute, the whole reach and one unit of magnitude are about equally telling.
    return apart_s / 60 + apart_km / reach_km + spread


def combined(reports: Sequence[Report]) -> Report:
    """Each fact from the most trusted report that has it, under the most trusted source's name.

    The cameras' position is where shaking was seen, so it never passes for an agency's epicentre.
    """
    corrections = [report for report in reports if report.source == "correction"]
    witnesses = [report for report in reports if report.source != "correction"]
    witnesses = [report for report in witnesses if report.standing == "actual"] or witnesses
    witnesses = [report for report in witnesses if report.source != "cameras"] or witnesses
    witnesses.sort(key=_issued, reverse=True)
    witnesses.sort(key=lambda report: _RANKS[report.source])
    best = witnesses[0]
    for correction in corrections:
        if correction.standing == "cancelled":
            best = replace(best, standing="cancelled")
        if correction.lat is not None and best.source == "cameras":
            best = replace(best, source="manual")
    ranked = corrections + witnesses
    timed = [report for report in ranked if report.origin_time]
    exact = [one for one in timed if one.source == "correction" or not _to_the_minute(one)]
    located = next((report for report in ranked if report.lat is not None), best)
    sized = next((report for report in ranked if report.magnitude is not None), best)
    return replace(
        best,
        origin_time=(exact or timed or ranked)[0].origin_time,
        lat=located.lat,
        lon=located.lon,
        depth_km=next((one.depth_km for one in ranked if one.depth_km is not None), None),
        magnitude=sized.magnitude,
        magnitude_type=sized.magnitude_type,
        place=next((report.place for report in ranked if report.place), ""),
    )


def revised(old: Report, new: Report) -> Report:
    """One source's word after another message, in whichever order the two were issued.

    JMA repeats its first, intensity-only telegram, which must not erase a hypocentre.
    """
    if new.issued_at and old.issued_at and new.issued_at < old.issued_at:
        old, new = new, old
    located = old if new.lat is None else new
    sized = old if new.magnitude is None else new
    return replace(
        new,
        ids=tuple(sorted({*old.ids, *new.ids})),
        origin_time=new.origin_time or old.origin_time,
        lat=located.lat,
        lon=located.lon,
        depth_km=old.depth_km if new.depth_km is None else new.depth_km,
        magnitude=sized.magnitude,
        magnitude_type=sized.magnitude_type,
        place=new.place or old.place,
    )


def _told_apart(report: Report, other: Report) -> bool:
    # QuakeML comes from many agencies, each with ids of its own.
    if report.source == other.source != "quakeml" and report.ids and other.ids:
        return set(report.ids).isdisjoint(other.ids)
    if report.source == other.source == "quakeml" and report.ids and other.ids:
        return report.ids != other.ids and _authority(report) == _authority(other)
    both_from_jma = {report.source, other.source} <= {"jma", "p2pquake"}
    by_minute = _to_the_minute(report) and _to_the_minute(other)
    return both_from_jma and by_minute and report.origin_time != other.origin_time


def _authority(report: Report) -> str:
    return report.ids[0].partition("/")[0]


def _issued(report: Report) -> datetime:
    return report.issued_at or _LONG_AGO


def _to_the_minute(report: Report) -> bool:
    time = report.origin_time
    return time is not None and time.second == time.microsecond == 0


def _origin_window(report: Report) -> tuple[float, float]:
    """The earliest and the latest that the earthquake can have begun, as timestamps."""
    time_s = (report.origin_time or _LONG_AGO).timestamp()
    if report.source == "cameras":
        return time_s - _FELT_WITHIN_S, time_s
    if _to_the_minute(report):
        return time_s - _DETECTED_WITHIN_S, time_s + 60
    return time_s, time_s


def _apart_km(one: Report, other: Report) -> float:
    if one.lat is None or one.lon is None or other.lat is None or other.lon is None:
        return 0.0
    return float(distance_km(one.lat, one.lon, other.lat, other.lon))
