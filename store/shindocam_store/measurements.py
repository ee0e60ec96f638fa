"""Measurements and their waveforms."""

from datetime import datetime, timedelta
from typing import cast
from uuid import UUID

import numpy as np
import sqlalchemy as sa
from sqlalchemy.orm import Session, aliased

from shindocam.measurement import Measurement
from shindocam.motion import Axis, Motion
from shindocam_store.callers import Caller
from shindocam_store.errors import NotFoundError
from shindocam_store.matching import event_for
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.sites import known_to
from shindocam_store.tables.base import now
from shindocam_store.tables.measurements import StoredMeasurement, Waveform
from shindocam_store.tables.sites import Site

SAMPLE_TYPE = "<f4"
_COLUMNS = Measurement.model_fields.keys() & StoredMeasurement.__table__.columns.keys()


def save_measurement(
    session: Session, row: StoredMeasurement, measurement: Measurement, waveform: Motion | None
) -> None:
    """Fill a new or re-analysed `row`, find its event if it names none, and ask for the map."""
    row.report = measurement.model_dump(mode="json", include=set(Measurement.model_fields))
    for column in _COLUMNS:
        setattr(row, column, row.report[column])
    row.doubt = _doubt(measurement)
    session.add(row)
    session.flush()
    session.execute(sa.delete(Waveform).where(Waveform.measurement_id == row.id))
    if waveform:
        session.add(_packed(row.id, waveform))
    row.event_id = row.event_id or event_for(session, row)
    if row.event_id:
        request_rebuild(session, row.event_id)


def _doubt(measurement: Measurement) -> float:
    """A value beats a lower bound, which beats an upper bound; then the tighter one wins."""
    if measurement.intensity_sigma is not None:
        return measurement.intensity_sigma + (100 if measurement.lower_bound else 0)
    if measurement.intensity_at_most is not None:
        return 200 + measurement.intensity_at_most
    return 300


def _packed(measurement_id: UUID, waveform: Motion) -> Waveform:
    return Waveform(
        measurement_id=measurement_id,
        sample_hz=float(waveform.sample_hz),
        start_s=float(waveform.start_s),
        axes="".join(waveform.gal),
        samples_gal=np.array(list(waveform.gal.values()), SAMPLE_TYPE).tobytes(),
    )


def load_waveform(session: Session, measurement_id: UUID) -> Motion | None:
    row = session.get(Waveform, measurement_id)
    if row is None:
        return None
    traces = np.frombuffer(row.samples_gal, SAMPLE_TYPE).reshape(len(row.axes), -1)
    axes = cast(list[Axis], list(row.axes))
    return Motion(row.sample_hz, dict(zip(axes, traces.astype(float), strict=True)), row.start_s)


def visible_measurement(
    session: Session, measurement_id: UUID, caller: Caller
) -> StoredMeasurement:
    query = sa.select(StoredMeasurement).join(Site).where(known_to(caller))
    if row := session.scalar(query.where(StoredMeasurement.id == measurement_id)):
        return row
    raise NotFoundError("measurement")


def speaks_for_its_site() -> sa.ColumnElement[bool]:
    """True of one measurement for each site and event: the least doubtful."""
    this, other = StoredMeasurement, aliased(StoredMeasurement)
    return ~sa.exists().where(
        other.event_id == this.event_id,
        other.site_id == this.site_id,
        sa.tuple_(other.doubt, other.id) < sa.tuple_(this.doubt, this.id),
    )


def mark_mapped(session: Session, event_id: UUID, read_at: datetime) -> None:
    """Note that a map now holds the measurements that had arrived by `read_at`."""
    session.execute(
        sa.update(StoredMeasurement)
        .where(
            StoredMeasurement.event_id == event_id,
            StoredMeasurement.mapped_at.is_(None),
            StoredMeasurement.created_at <= read_at,
        )
        .values(mapped_at=now())
    )


def map_delays_s(session: Session, recent: timedelta) -> list[float]:
    """How long each recently mapped measurement took, from its clip's arrival."""
    times = sa.select(StoredMeasurement.received_at, StoredMeasurement.mapped_at)
    rows = session.execute(times.where(StoredMeasurement.mapped_at > now() - recent))
    return [(mapped - received).total_seconds() for received, mapped in rows if mapped]
