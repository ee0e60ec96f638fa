"""Stations' observations of an event. Importing the same files again changes nothing."""

import io
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Literal

import numpy as np
import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.formats.archives import Problem
from shindocam.formats.stations.bundle import Found
from shindocam.formats.stations.reading import StationReading, measure_record, pga_by_band
from shindocam.formats.stations.record import COMPONENTS, StationRecord, combine
from shindocam.measurement import Flag
from shindocam.motion import Motion
from shindocam_store.locks import take_turn
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.tables.events import Event
from shindocam_store.tables.stations import PartialRecord, StationObservation

Outcome = Literal["added", "updated", "unchanged"]

# Far from a great earthquake, a station triggers minutes after the origin.
SAME_EARTHQUAKE_WITHIN = timedelta(minutes=10)
OTHER_TIME = Flag(
    code="record_from_another_time",
    message="This record was not made at the event's time; check that it is of this earthquake.",
)


@dataclass(frozen=True)
class Measured:
    reading: StationReading
    pga_by_band: list[tuple[float, float]] | None = None
    partial: StationRecord | None = None
    """The waveform, if it lacks a component."""


def measure_all(found: Iterable[Found]) -> tuple[list[Measured], list[Problem]]:
    """The slow part of an import, which needs no database."""
    measured, problems = [], []
    for one in found:
        if isinstance(one, Problem):
            problems.append(one)
        elif one.lat is None:
            message = f"{one.code} has no position; write its latitude and longitude into the file."
            problems.append(Problem(one.code, "no_station_position", message))
        else:
            measured.append(_measured(one) if isinstance(one, StationRecord) else Measured(one))
    return measured, problems


def save_stations(
    session: Session, event: Event, measured: Sequence[Measured]
) -> tuple[Counter[Outcome], list[Problem]]:
    """A station keeps its best: a waveform over a table's row, and more components over fewer."""
    take_turn(session, "stations")
    rows = {row.code: row for row in stations_of(session, event)}
    best: dict[str, dict[str, Any]] = {}
    for one in measured:
        columns = _columns(_completed(session, event, one, rows.get(one.reading.code)), event)
        code = one.reading.code
        best[code] = max(columns, best.get(code, columns), key=lambda c: _merit(c, event))
    outcomes = Counter(_save(session, event, rows.get(code), best[code]) for code in best)
    if outcomes["added"] or outcomes["updated"]:
        request_rebuild(session, event.id)
    return outcomes, [
        Problem(code, flag["code"], f"{code}: {flag['message']}")
        for code, columns in best.items()
        for flag in columns["flags"]
    ]


def stations_of(session: Session, event: Event) -> Sequence[StationObservation]:
    query = sa.select(StationObservation).filter_by(event_id=event.id)
    return session.scalars(query.order_by(StationObservation.code)).all()


def delete_stations(session: Session, event: Event) -> None:
    for table in (StationObservation, PartialRecord):
        session.execute(sa.delete(table).filter_by(event_id=event.id))
    request_rebuild(session, event.id)


def _measured(record: StationRecord) -> Measured:
    partial = record if len(record.motion.gal) < len(COMPONENTS) else None
    return Measured(measure_record(record), pga_by_band(record), partial)


def _completed(
    session: Session, event: Event, one: Measured, row: StationObservation | None
) -> Measured:
    """K-NET has a file for each component, and people send them one at a time."""
    if (record := one.partial) is None:
        return one
    if (
        row
        and row.start_time == record.start_time
        and all(map(_given, row.unfiltered_peaks_gal or ()))
    ):
        return one
    key = {"event_id": event.id, "code": record.code, "start_time": record.start_time}
    if waiting := session.scalar(sa.select(PartialRecord).filter_by(**key)):
        with np.load(io.BytesIO(waiting.traces_gal)) as traces:
            earlier = replace(record, motion=Motion(waiting.sample_hz, dict(traces)))
        one = _measured(combine(earlier, record, record.code))
        session.execute(sa.delete(PartialRecord).filter_by(**key))
    if one.partial:
        file, motion = io.BytesIO(), one.partial.motion
        np.savez(file, allow_pickle=False, **{str(axis): gal for axis, gal in motion.gal.items()})
        session.add(PartialRecord(**key, sample_hz=motion.sample_hz, traces_gal=file.getvalue()))
    return one


def _given(peak_gal: float | None) -> bool:
    return peak_gal is not None


def _columns(one: Measured, event: Event) -> dict[str, Any]:
    reading = one.reading
    peaks_gal = reading.unfiltered_peaks_gal
    flags = reading.flags + (() if _in_time(reading.start_time, event) else (OTHER_TIME,))
    return vars(reading) | {
        "unfiltered_peaks_gal": list(peaks_gal) if peaks_gal else None,
        "pga_by_band": [list(pair) for pair in one.pga_by_band] if one.pga_by_band else None,
        "flags": [flag.model_dump() for flag in flags],
    }


def _in_time(start_time: datetime | None, event: Event) -> bool:
    return start_time is None or abs(start_time - event.origin_time) <= SAME_EARTHQUAKE_WITHIN


def _merit(columns: dict[str, Any], event: Event) -> tuple[bool, bool, int, timedelta]:
    """Of two records, the one nearer the origin wins, since the other is an aftershock's."""
    return (
        _has_figures(columns),
        _in_time(columns["start_time"], event),
        sum(map(_given, columns["unfiltered_peaks_gal"] or ())),
        -abs((columns["start_time"] or event.origin_time) - event.origin_time),
    )


def _has_figures(columns: dict[str, Any]) -> bool:
    """A vertical component alone gives none."""
    return any(columns[name] is not None for name in ("intensity", "pga_gal", "pgv_cm_s"))


def _save(
    session: Session, event: Event, row: StationObservation | None, columns: dict[str, Any]
) -> Outcome:
    if not _has_figures(columns):
        return "unchanged"
    if row is None:
        session.add(StationObservation(event_id=event.id, **columns))
        return "added"
    stored = {name: getattr(row, name) for name in columns}
    if stored == columns or _merit(columns, event) < _merit(stored, event):
        return "unchanged"
    for name, value in columns.items():
        setattr(row, name, value)
    return "updated"
