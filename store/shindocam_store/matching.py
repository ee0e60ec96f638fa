"""Finds the earthquake that a measurement belongs to, by a clock that may be minutes off."""

from datetime import datetime, timedelta
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.mapping.geometry import distance_km
from shindocam.mapping.prior import expected_intensity
from shindocam_store.locks import take_turn
from shindocam_store.mapping.readings import hypocentre_of
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.tables.clips import Clip
from shindocam_store.tables.events import Event, TimeMatch
from shindocam_store.tables.measurements import StoredMeasurement

# Held by whoever changes or looks for an event, so that a measurement and its event cannot
# arrive together and miss each other.
EVENTS_LOCK = "events"

CLOCK_ERROR = timedelta(minutes=15)
# How far off a recorder's clock usually is. A stream's or an agent's is set from the network, and
# what remains is an origin time given to the minute.
RECORDER_CLOCK_SIGMA_S = 180.0
NETWORK_CLOCK_SIGMA_S = 30.0
S_WAVE_KM_S = 3.5
# Of one floor's intensity about what magnitude and distance predict.
INTENSITY_SIGMA = 0.8
# An earthquake that should give less than this at a site did not shake its camera.
WEAKEST_EXPECTED_INTENSITY = 0.0
# The same, for an earthquake of unknown size.
FARTHEST_KM = 700.0
# The onset can lie this far into an export.
LONGEST_CLIP = timedelta(hours=24)


def event_for(session: Session, measurement: StoredMeasurement) -> UUID | None:
    """The likeliest event by time and by strength. With none, the measurement waits for one."""
    if (shaken_at := _shaken_at(measurement)) is None:
        return None
    take_turn(session, EVENTS_LOCK)
    near = Event.origin_time.between(shaken_at - CLOCK_ERROR, shaken_at + CLOCK_ERROR)
    fits = [
        (misfit, event.id)
        for event in session.scalars(sa.select(Event).where(near, ~Event.cancelled))
        if (misfit := _misfit(measurement, shaken_at, event)) is not None
    ]
    session.execute(sa.delete(TimeMatch).filter_by(measurement_id=measurement.id))
    if not fits:
        return None
    event_id = min(fits)[1]
    session.execute(sa.insert(TimeMatch).values(measurement_id=measurement.id, event_id=event_id))
    return event_id


def match_again(session: Session, event: Event) -> None:
    """After `event` came or changed: place the waiting measurements, and those placed by time."""
    row = StoredMeasurement
    by_time = sa.exists().where(
        TimeMatch.measurement_id == row.id, TimeMatch.event_id == row.event_id
    )
    near = row.recorded_at.between(
        event.origin_time - LONGEST_CLIP, event.origin_time + CLOCK_ERROR
    )
    open_to_change = (near & row.event_id.is_(None)) | (
        by_time & (near | (row.event_id == event.id))
    )
    touched = set()
    for measurement in session.scalars(sa.select(row).where(open_to_change)).all():
        shaken_at = _shaken_at(measurement)
        in_reach = shaken_at is not None and abs(shaken_at - event.origin_time) <= CLOCK_ERROR
        if not in_reach and measurement.event_id != event.id:
            continue
        if (best := event_for(session, measurement)) != measurement.event_id:
            touched |= {best, measurement.event_id}
            measurement.event_id = best
            session.execute(sa.update(Clip).filter_by(id=measurement.clip_id).values(event_id=best))
    for event_id in sorted(filter(None, touched - {event.id})):
        request_rebuild(session, event_id)


def _shaken_at(measurement: StoredMeasurement) -> datetime | None:
    # A quiet clip has no onset to tell its clock by. Were it from before the earthquake, it would
    # wrongly tell the map that nothing shook there, so a person must name its event.
    if measurement.recorded_at is None or measurement.status == "below_threshold":
        return None
    return measurement.recorded_at + timedelta(seconds=measurement.report.get("onset_s") or 0)


def _misfit(measurement: StoredMeasurement, shaken_at: datetime, event: Event) -> float | None:
    """A sum of squared standard scores, or None if the event cannot have shaken the site."""
    site = measurement.site
    # An event of unknown size is taken to fit the strength as well as usual.
    away_km, strength_score = 0.0, 1.0
    if event.lat is not None and event.lon is not None:
        away_km = float(distance_km(event.lat, event.lon, site.lat, site.lon))
    if hypocentre := hypocentre_of(event):
        expected = expected_intensity(hypocentre, site.lat, site.lon)
        if expected < WEAKEST_EXPECTED_INTENSITY:
            return None
        if measurement.intensity is not None:
            strength_score = (measurement.intensity - expected) / INTENSITY_SIGMA
    elif away_km > FARTHEST_KM:
        return None
    late_s = (shaken_at - event.origin_time).total_seconds() - away_km / S_WAVE_KM_S
    sigma_s = RECORDER_CLOCK_SIGMA_S if measurement.source == "upload" else NETWORK_CLOCK_SIGMA_S
    return (late_s / sigma_s) ** 2 + strength_score**2
