"""The queue of pulls. As with clips, the database decides and a message only wakes a worker."""

from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam_store.live.sources import find_source
from shindocam_store.queue import enqueue
from shindocam_store.settings import settings
from shindocam_store.tables.base import now
from shindocam_store.tables.live import CameraSource, Pull, Way

WAKE_TASK = "pulls.run_next"
FOR_WORKERS = Pull.way.in_(("live", "playback", "test"))
OPEN = Pull.state.in_(("queued", "running"))

MAX_ATTEMPTS = 3
# A window's last frames must have arrived. A video recorder must also have indexed them.
SETTLE = {"buffer": timedelta(seconds=3), "playback": timedelta(seconds=15)}
# Power and networks come back slowly after an earthquake, and a recorder's footage waits.
PLAYBACK_RETRIES = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 180, 720)]
# Beyond twice its window, a pull may take this long to connect and to store its clip.
OVERHEAD = timedelta(seconds=90)
# An agent keeps the footage of a trigger this long.
AGENT_PATIENCE = timedelta(days=7)
# A test's still shows people, and has served once it has been seen.
TEST_LIFETIME = timedelta(hours=1)

INTERRUPTED = InputError(
    "pull_interrupted", "The pull was cut off several times: ask for it again."
)
UNATTENDED = InputError(
    "pull_unattended", "No recorder or agent was there for this camera: upload its own recording."
)


def add_pull(
    session: Session,
    camera_id: UUID,
    way: Way,
    start: datetime,
    end: datetime,
    event_id: UUID | None = None,
    priority: float = 0.0,
) -> Pull:
    pull = Pull(camera_id=camera_id, event_id=event_id, way=way, priority=priority)
    set_window(pull, start, end)
    session.add(pull)
    if way in ("live", "test"):
        enqueue(session, WAKE_TASK)
    return pull


def set_window(pull: Pull, start: datetime, end: datetime) -> None:
    pull.start, pull.end = start, end
    pull.due_at = start if pull.way in ("live", "test") else end + SETTLE.get(pull.way, timedelta())


def due(which: sa.ColumnElement[bool]) -> sa.ColumnElement[bool]:
    return which & (Pull.state == "queued") & (Pull.due_at <= now())


def for_recorder(recorder_id: UUID) -> sa.ColumnElement[bool]:
    held = sa.select(CameraSource.camera_id).filter_by(recorder_id=recorder_id)
    return (Pull.way == "buffer") & Pull.camera_id.in_(held)


def claim_next(session: Session, which: sa.ColumnElement[bool]) -> Pull | None:
    """The due pull with the strongest expected shaking."""
    query = (
        sa.select(Pull.id).where(due(which)).order_by(Pull.priority.desc(), Pull.due_at).limit(1)
    )
    if session.scalar(query) is None:
        return None  # The usual answer, found without taking SQLite's one place for a writer.
    pull = session.scalar(
        sa.update(Pull)
        .where(Pull.id == query.with_for_update(skip_locked=True).scalar_subquery())
        .values(state="running", attempts=Pull.attempts + 1)
        .returning(Pull)
    )
    if pull:
        streaming = timedelta() if pull.way == "buffer" else 2 * (pull.end - pull.start) + OVERHEAD
        pull.due_at = now() + timedelta(seconds=settings().lease_s) + streaming
    return pull


def settle(session: Session, pull: Pull, **values: Any) -> Pull | None:
    """Change a pull, unless it was finished, deleted or handed to another meanwhile."""
    unchanged = (Pull.id == pull.id) & OPEN & (Pull.attempts == pull.attempts)
    return session.scalar(sa.update(Pull).where(unchanged).values(**values).returning(Pull))


def fail(session: Session, pull: Pull, cause: InputError) -> None:
    values = {"error_code": cause.code, "error": cause.message}
    passing = cause.code in ("stream_unreachable", "stream_lost", "stream_silent", "stream_refused")
    if (
        pull.way == "playback"
        and pull.event_id
        and passing
        and pull.attempts <= len(PLAYBACK_RETRIES)
    ):
        again_at = now() + PLAYBACK_RETRIES[pull.attempts - 1]
        settle(session, pull, state="queued", due_at=again_at, **values)
    elif failed := settle(session, pull, state="failed", **values):
        fall_back(session, failed)


def fall_back(session: Session, pull: Pull) -> None:
    """What our buffer lacks, the shop's own video recorder may have."""
    source = find_source(session, pull.camera_id)
    if pull.way == "buffer" and source and source.playback:
        add_pull(
            session, pull.camera_id, "playback", pull.start, pull.end, pull.event_id, pull.priority
        )


def sweep(session: Session) -> None:
    """Take back the pulls of dead processes, and give up on those that nobody will do."""
    for pull in session.scalars(
        sa.select(Pull).where(Pull.state == "running", Pull.due_at < now())
    ).all():
        if pull.attempts < MAX_ATTEMPTS:
            settle(session, pull, state="queued")
        else:
            fail(session, pull, INTERRUPTED)
    patience = {"buffer": timedelta(minutes=settings().buffer_minutes), "agent": AGENT_PATIENCE}
    for way, limit in patience.items():
        overdue = due(Pull.way == way) & (Pull.due_at < now() - limit)
        for pull in session.scalars(
            sa.select(Pull).where(overdue, Pull.created_at < now() - limit)
        ).all():
            fail(session, pull, UNATTENDED)


def delete_old_tests(session: Session) -> None:
    session.execute(sa.delete(Pull).where(Pull.way == "test", Pull.due_at < now() - TEST_LIFETIME))
