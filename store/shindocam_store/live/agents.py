"""The service's side of an agent: its orders, and its results."""

import hashlib
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam.profile import Profile
from shindocam.streams.agent_protocol import CheckIn, Failed, Measured, Order, Orders
from shindocam.streams.vetting import check_measured, check_texts
from shindocam_store.errors import ConflictError
from shindocam_store.live import health, pulls, triggers
from shindocam_store.live.sources import find_source
from shindocam_store.measurements import save_measurement
from shindocam_store.tables.base import now
from shindocam_store.tables.live import Pull
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera

# A window ends 20 s after the origin at the soonest, so asking more often gains nothing.
CHECK_IN_EVERY = timedelta(seconds=10)
MAX_ORDERS = 20


def check_in(session: Session, camera: Camera, news: CheckIn) -> Orders:
    if find_source(session, camera.id):
        raise ConflictError(
            "camera_has_source",
            "The service pulls this camera's stream itself: delete its source to use an agent.",
        )
    check_texts([news.health.problem])
    health.report(session, {camera.id: news.health}, "agent")
    triggers.record(session, camera.id, news.triggers)
    wanted = sa.select(Pull).filter_by(camera_id=camera.id, way="agent", state="queued")
    rows = session.scalars(wanted.order_by(Pull.priority.desc()).limit(MAX_ORDERS))
    return Orders(
        now=now(),
        next_check_in_s=CHECK_IN_EVERY.total_seconds(),
        profile=Profile.model_validate(camera.profile),
        pulls=[Order(id=pull.id, start=pull.start, end=pull.end) for pull in rows],
    )


def accept_result(session: Session, pull: Pull, result: Measured | Failed) -> None:
    """The first result for a pull stands. One that is sent again changes nothing."""
    if isinstance(result, Failed):
        check_texts([result.problem])
        pulls.fail(session, pull, InputError(result.problem.code, result.problem.message))
        return
    check_measured(result, pull.start, pull.end)
    if pulls.settle(session, pull, state="done") is None:
        return
    # The same waveform from several sites is found out as the same clip would be.
    evidence = repr(sorted(result.waveform.gal.items())) if result.waveform else str(pull.id)
    row = StoredMeasurement(
        site_id=pull.camera.site_id,
        camera_id=pull.camera_id,
        event_id=pull.event_id,
        source="agent",
        fingerprint=hashlib.sha256(evidence.encode()).hexdigest(),
        recorded_at=result.recorded_at,
        received_at=now(),
    )
    save_measurement(
        session, row, result.measurement, result.waveform.motion if result.waveform else None
    )
    pull.measurement_id = row.id
