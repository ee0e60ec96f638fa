"""A site's earthquakes, its cameras' gains, and any lasting shift in either."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.mapping.gains import Evidence, Gain, estimate_gain, gain_shift
from shindocam.mapping.shifts import lasting_shift
from shindocam.measurement import Flag
from shindocam_store.measurements import speaks_for_its_site
from shindocam_store.tables.events import Event
from shindocam_store.tables.maps import GroundEstimate
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera

MOST_EVENTS = 500
# Of ln(frequency). A building's frequency moves by about this much with the strength of shaking.
FREQUENCY_SCATTER = 0.08

AnyRow = sa.Row[*tuple[Any, ...]]


@dataclass(frozen=True)
class CameraGain:
    camera_id: UUID
    gain: Gain
    events: int
    shifted: bool


def site_events(session: Session, site_id: UUID) -> Sequence[AnyRow]:
    """Newest first, with the measurement that speaks for the site in each."""
    measured, ground = StoredMeasurement, GroundEstimate
    its_estimate = (ground.event_id == measured.event_id) & (ground.camera_id == measured.camera_id)
    return session.execute(
        sa.select(
            *(Event.origin_time, Event.name.label("event_name"), Event.magnitude, Event.simulated),
            *(measured.event_id, measured.camera_id, measured.id.label("measurement_id")),
            *(measured.status, measured.intensity, measured.intensity_sigma, measured.lower_bound),
            *(measured.intensity_at_most, measured.pga_gal, measured.dominant_hz),
            *(ground.ground_intensity, ground.ground_sigma, ground.gain_offset),
        )
        .join_from(measured, Event)
        .outerjoin(ground, its_estimate)
        .where(measured.site_id == site_id, speaks_for_its_site())
        .order_by(Event.origin_time.desc())
        .limit(MOST_EVENTS)
    ).all()


def camera_gains(session: Session, site_id: UUID) -> list[CameraGain]:
    """From the events that are like each camera's latest: the same setup, and real or not."""
    rows = session.execute(
        sa.select(GroundEstimate, Event.simulated)
        .join_from(GroundEstimate, Event)
        .join_from(GroundEstimate, Camera)
        .where(Camera.site_id == site_id)
        .order_by(Event.origin_time, Event.id)
    ).all()
    histories: dict[tuple[UUID, str, bool], list[Evidence]] = defaultdict(list)
    for row, simulated in rows:
        if row.evidence:
            histories[row.camera_id, row.setup_sha256, simulated].append(Evidence(**row.evidence))
    gains = []
    for row, simulated in {pair[0].camera_id: pair for pair in rows}.values():
        history = histories[row.camera_id, row.setup_sha256, simulated]
        gain = estimate_gain(row.measured_sigma, history)
        gains.append(CameraGain(row.camera_id, gain, len(history), bool(gain_shift(history))))
    return gains


def shift_flags(events: Sequence[AnyRow], gains: Sequence[CameraGain]) -> list[Flag]:
    flags = []
    alike = [row for row in reversed(events) if row.simulated == events[0].simulated]
    series = [row for row in alike if row.status == "measured" and row.dominant_hz]
    if shift := lasting_shift([math.log(row.dominant_hz) for row in series], FREQUENCY_SCATTER):
        message = (
            f"Since {series[shift.first].origin_time:%Y-%m-%d} this floor has shaken at about "
            f"{math.exp(shift.after):.1f} Hz instead of {math.exp(shift.before):.1f} Hz; check the "
            "cameras' mounts and, if they are unchanged, have the building looked at."
        )
        flags.append(Flag(code="frequency_shift", message=message))
    if any(each.shifted for each in gains):
        message = (
            "A camera here now reads differently from its neighbours than it used to; "
            "check its mount and its profile."
        )
        flags.append(Flag(code="gain_shift", message=message))
    return flags
