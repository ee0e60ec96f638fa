"""What earlier earthquakes taught about each camera.

A map uses evidence from earlier events only, and rewrites its own event's. So no reading corrects
itself, and building a map again changes nothing.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.mapping.gains import Evidence, Gain, estimate_gain
from shindocam.mapping.observations import Bound, Observations
from shindocam_store.mapping.readings import Reading
from shindocam_store.tables.events import Event
from shindocam_store.tables.maps import GroundEstimate
from shindocam_store.tables.measurements import StoredMeasurement


def with_setups_as_measured(
    session: Session, event: Event, readings: Sequence[Reading]
) -> list[Reading]:
    """A profile that is edited later does not change what an old measurement was made with."""
    kept = GroundEstimate
    query = sa.select(kept.camera_id, kept.measured_intensity, kept.setup_sha256)
    rows = session.execute(query.filter_by(event_id=event.id))
    setups = {(camera_id, intensity): setup for camera_id, intensity, setup in rows}
    return [
        replace(each, setup_sha256=setup)
        if (setup := setups.get((each.id, each.intensity), each.setup_sha256)) != each.setup_sha256
        else each
        for each in readings
    ]


def gains_before(session: Session, event: Event, readings: Sequence[Reading]) -> list[Gain]:
    """An exercise teaches nothing about real earthquakes, so the two are kept apart."""
    took_part = sa.select(StoredMeasurement.camera_id).filter_by(event_id=event.id)
    rows = session.execute(
        sa.select(GroundEstimate.camera_id, GroundEstimate.setup_sha256, GroundEstimate.evidence)
        .join(Event)
        .where(Event.origin_time < event.origin_time, Event.simulated == event.simulated)
        .where(GroundEstimate.evidence.is_not(None), GroundEstimate.camera_id.in_(took_part))
        .order_by(Event.origin_time, Event.id)
    )
    histories: dict[tuple[UUID, str], list[Evidence]] = defaultdict(list)
    for camera_id, setup, evidence in rows:
        histories[camera_id, setup].append(Evidence(**evidence or {}))
    return [
        estimate_gain(each.sigma, history)
        if (history := histories.get((each.id, each.setup_sha256)))
        else Gain(0.0, each.sigma)
        for each in readings
    ]


def replace_estimates(
    session: Session,
    event_id: UUID,
    readings: Sequence[Reading],
    gains: Sequence[Gain],
    observed: Observations,
    evidence: Mapping[int, Evidence],
) -> None:
    session.execute(sa.delete(GroundEstimate).filter_by(event_id=event_id))
    rows = [
        {
            "event_id": event_id,
            "camera_id": reading.id,
            "setup_sha256": reading.setup_sha256,
            "measured_intensity": reading.intensity,
            "measured_sigma": reading.sigma,
            "gain_offset": gain.offset,
            "ground_intensity": float(observed.intensity[index]),
            "ground_sigma": math.hypot(observed.sigma[index], observed.building_sigma[index]),
            "evidence": vars(evidence[index]) if index in evidence else None,
        }
        for index, (reading, gain) in enumerate(zip(readings, gains, strict=True))
        if not reading.station and reading.bound == Bound.NONE
    ]
    if rows:
        session.execute(sa.insert(GroundEstimate).execution_options(render_nulls=True), rows)
