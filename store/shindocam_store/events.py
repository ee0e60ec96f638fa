"""Earthquakes. Whoever tells of one, person, feed or camera, does so in a `Report`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Literal
from uuid import UUID, uuid4

import sqlalchemy as sa
from pydantic import TypeAdapter
from sqlalchemy.orm import Session

from shindocam.formats.feeds.matching import combined, mismatch, revised
from shindocam.formats.feeds.report import Report
from shindocam_store import matching
from shindocam_store.dialects import insert
from shindocam_store.errors import NotFoundError
from shindocam_store.locks import take_turn
from shindocam_store.merging import merge
from shindocam_store.queue import enqueue
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.tables.base import now
from shindocam_store.tables.events import Event, EventAlias

Outcome = Literal["created", "updated", "unchanged", "ignored"]

CHANGED_TASK = "upkeep.plan_pulls"
# Wider than any time by which two reports of one earthquake can differ.
_CANDIDATES_WITHIN = timedelta(minutes=5)
_REPORTS = TypeAdapter(list[Report])


def get_event(session: Session, event_id: UUID) -> Event:
    """The id of an event that was merged into another leads to that other."""
    if event := session.get(Event, event_id) or _by_alias(session, [str(event_id)]):
        return event
    raise NotFoundError("event")


def reports_of(event: Event) -> list[Report]:
    if event.reports:
        return _REPORTS.validate_python(event.reports)
    # A row made without `receive` speaks for itself.
    said = event.origin_time, event.lat, event.lon, event.depth_km, event.magnitude
    source: Literal["cameras", "manual"] = "cameras" if event.provisional else "manual"
    return [Report(source, (), None, "actual", *said, event.magnitude_type, event.name or "")]


def receive(
    session: Session, report: Report, may_open: bool = True
) -> tuple[Outcome, Event | None]:
    """Add a feed's report to the event that it tells of, or open one."""
    if report.standing == "drill":
        return "ignored", None
    take_turn(session, matching.EVENTS_LOCK)
    event = _by_alias(session, _aliases([report]))
    if event is None and report.standing == "actual":
        event = _best_fit(session, report)
        if event is None and may_open:
            return "created", _open(session, report)
    if event is None:
        return "ignored", None
    return ("updated" if _add(session, event, [report]) else "unchanged"), event


def enter(session: Session, report: Report, simulated: bool = False) -> Event:
    """By hand. It joins what a feed or the cameras reported, but two entries are two events."""
    report = replace(report, ids=(uuid4().hex,), issued_at=now())
    take_turn(session, matching.EVENTS_LOCK)
    if event := _best_fit(session, report, simulated):
        event.simulated = simulated
        _add(session, event, [report])
    return event or _open(session, report, simulated)


def open_provisional(session: Session, time: datetime, lat: float, lon: float) -> Event:
    """For shaking that cameras noticed around this place, unless an event explains it."""
    report = Report("cameras", issued_at=now(), origin_time=time, lat=lat, lon=lon)
    take_turn(session, matching.EVENTS_LOCK)
    return _best_fit(session, report) or _open(session, report)


def correct(session: Session, event_id: UUID, correction: Report, cancelled: bool | None) -> Event:
    """What `correction` states overrules every source from now on."""
    take_turn(session, matching.EVENTS_LOCK)
    event = get_event(session, event_id)
    if cancelled is None:
        earlier = [report for report in reports_of(event) if report.source == "correction"]
        cancelled = any(report.standing == "cancelled" for report in earlier)
    correction = replace(
        correction, issued_at=now(), standing="cancelled" if cancelled else "actual"
    )
    _add(session, event, [correction])
    return event


def _open(session: Session, report: Report, simulated: bool = False) -> Event:
    event = Event(simulated=simulated)
    _restate(event, [report])
    session.add(event)
    session.flush()
    _file_aliases(session, event)
    _absorb_doubles(session, event)
    _announce(session, event)
    return event


def _add(session: Session, event: Event, news: Sequence[Report]) -> bool:
    """Whether the news changed what is shown of the event."""
    before = combined(reports_of(event))
    _restate(event, [*reports_of(event), *news])
    _file_aliases(session, event)
    after = combined(reports_of(event))
    if replace(after, ids=before.ids, issued_at=before.issued_at) == before:
        return False
    _absorb_doubles(session, event)
    _announce(session, event)
    return True


def _restate(event: Event, reports: Iterable[Report]) -> None:
    latest: dict[str, Report] = {}
    for report in reports:
        earlier = latest.get(report.source)
        latest[report.source] = revised(earlier, report) if earlier else report
    event.reports = _REPORTS.dump_python(list(latest.values()), mode="json")
    said = combined(list(latest.values()))
    event.origin_time = said.origin_time or event.origin_time
    event.lat, event.lon, event.depth_km = said.lat, said.lon, said.depth_km
    event.magnitude, event.magnitude_type = said.magnitude, said.magnitude_type
    event.name = said.place or None
    event.provisional, event.cancelled = said.source == "cameras", said.standing == "cancelled"


def _absorb_doubles(session: Session, event: Event) -> None:
    """One earthquake can open several provisional events, or two whose first positions differed."""
    while not (event.cancelled or event.provisional):
        ours = reports_of(event)
        doubles = (
            other
            for other in _candidates(session, combined(ours), event.simulated)
            if other is not event and not other.cancelled and _all_fit(ours, reports_of(other))
        )
        if (double := next(doubles, None)) is None:
            return
        _restate(event, [*ours, *reports_of(double)])
        merge(session, double, into=event)


def _all_fit(ours: Sequence[Report], theirs: Sequence[Report]) -> bool:
    return all(
        mismatch(report, ours) is not None for report in theirs if report.source != "correction"
    )


def _announce(session: Session, event: Event) -> None:
    event.updated_at = now()
    session.flush()
    matching.match_again(session, event)
    request_rebuild(session, event.id)
    enqueue(session, CHANGED_TASK)


def _best_fit(session: Session, report: Report, simulated: bool = False) -> Event | None:
    fits = [
        (misfit, event)
        for event in _candidates(session, report, simulated)
        if (misfit := mismatch(report, reports_of(event))) is not None
    ]
    return min(fits, key=lambda fit: fit[0])[1] if fits else None


def _candidates(session: Session, report: Report, simulated: bool) -> list[Event]:
    if report.origin_time is None:
        return []
    near = Event.origin_time.between(
        report.origin_time - _CANDIDATES_WITHIN, report.origin_time + _CANDIDATES_WITHIN
    )
    return [
        event
        for event in session.scalars(sa.select(Event).where(near).order_by(Event.created_at))
        # Cameras cannot tell an exercise from an earthquake; everything else keeps them apart.
        if event.simulated == simulated or event.provisional or report.source == "cameras"
        # A cancelled event takes only repeats, which would otherwise open it anew.
        if not event.cancelled or any(one.source == report.source for one in reports_of(event))
    ]


def _aliases(reports: Iterable[Report]) -> list[str]:
    return [f"{report.source}:{name}" for report in reports for name in report.ids]


def _by_alias(session: Session, aliases: Sequence[str]) -> Event | None:
    named = sa.select(Event).join(EventAlias).where(EventAlias.alias.in_(aliases))
    return session.scalars(named.order_by(Event.created_at)).first()


def _file_aliases(session: Session, event: Event) -> None:
    for alias in _aliases(reports_of(event)):
        row = insert(session, EventAlias).values(alias=alias, event_id=event.id)
        session.execute(row.on_conflict_do_nothing())
