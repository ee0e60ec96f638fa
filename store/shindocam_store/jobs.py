"""The queue of clips. The database decides who runs what; a broker message only wakes a worker.

So a message that is lost, or delivered twice, does no harm, and the order can be fair.
"""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID, uuid4

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam_store.queue import enqueue
from shindocam_store.settings import settings
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip

WAKE_TASK = "analysis.run_next"
MAX_ATTEMPTS = 3
INTERRUPTED = InputError(
    "analysis_interrupted",
    f"The analysis of this file crashed or was cut off {MAX_ATTEMPTS} times: "
    "export the clip again, as a short MP4 if you can.",
)


@dataclass(frozen=True)
class Claim:
    """One worker's right to one clip, for as long as it renews its lease."""

    clip_id: UUID
    claim_id: UUID

    @property
    def held(self) -> sa.ColumnElement[bool]:
        return (Clip.id == self.clip_id) & (Clip.claim_id == self.claim_id)


def queue(session: Session, clip: Clip) -> None:
    """Accounts take turns: start-time fair queueing (Goyal, Vin and Cheng 1996)."""
    waiting = Clip.state == "queued"
    present = session.scalar(sa.select(sa.func.min(Clip.turn)).where(waiting)) or 0
    owners_last = session.scalar(
        sa.select(sa.func.max(Clip.turn)).where(waiting, Clip.owner_id == clip.owner_id)
    )
    clip.turn = present if owners_last is None else owners_last + 1
    clip.state, clip.queued_at, clip.attempts, clip.progress = "queued", now(), 0, 0.0
    clip.claim_id = clip.lease_until = clip.error_code = clip.error = None
    enqueue(session, WAKE_TASK)


def claim_next(session: Session) -> Claim | None:
    first = (
        sa.select(Clip.id)
        .where(Clip.state == "queued")
        .order_by(Clip.turn, Clip.priority.desc(), Clip.queued_at)
        .limit(1)
        .with_for_update(skip_locked=True)
        .scalar_subquery()
    )
    claim_id = uuid4()
    clip_id = session.scalar(
        sa.update(Clip)
        .where(Clip.id == first)
        .values(
            state="running",
            claim_id=claim_id,
            attempts=Clip.attempts + 1,
            lease_until=now() + timedelta(seconds=settings().lease_s),
        )
        .returning(Clip.id)
    )
    return Claim(clip_id, claim_id) if clip_id else None


def renew(session: Session, claim: Claim, progress: float) -> bool:
    """Whether the claim still holds."""
    lease_until = now() + timedelta(seconds=settings().lease_s)
    renewal = sa.update(Clip).where(claim.held).values(progress=progress, lease_until=lease_until)
    return session.scalar(renewal.returning(Clip.id)) is not None


def finish(session: Session, claim: Claim) -> Clip | None:
    """The clip, now done; or nothing if it was deleted or handed to another worker meanwhile."""
    return session.scalar(
        sa.update(Clip)
        .where(claim.held)
        .values(state="done", progress=1.0, claim_id=None, lease_until=None)
        .returning(Clip)
    )


def fail(session: Session, clips: sa.ColumnElement[bool], cause: InputError) -> None:
    session.execute(
        sa.update(Clip)
        .where(clips)
        .values(
            state="failed",
            error_code=cause.code,
            error=cause.message,
            claim_id=None,
            lease_until=None,
        )
    )


def retry(session: Session, clips: sa.ColumnElement[bool], cause: InputError = INTERRUPTED) -> None:
    """Put running clips back in their place, or fail those that have had their tries."""
    fail(session, clips & (Clip.attempts >= MAX_ATTEMPTS), cause)
    again = sa.update(Clip).where(clips).returning(Clip.id)
    for _ in session.execute(
        again.values(state="queued", progress=0.0, claim_id=None, lease_until=None)
    ).all():
        enqueue(session, WAKE_TASK)


def forgive(session: Session, claim: Claim) -> None:
    """Do not count this try, which the service itself spoiled. The lease's end brings the next."""
    session.execute(sa.update(Clip).where(claim.held).values(attempts=Clip.attempts - 1))


def release(session: Session, clips: sa.ColumnElement[bool]) -> None:
    """Put running clips back without counting the try, because the service is stopping."""
    session.execute(
        sa.update(Clip)
        .where(clips)
        .values(
            state="queued", attempts=Clip.attempts - 1, progress=0, claim_id=None, lease_until=None
        )
    )


def retry_abandoned(session: Session) -> None:
    retry(session, (Clip.state == "running") & (Clip.lease_until < now()))


@dataclass(frozen=True)
class Backlog:
    queued: int
    running: int
    oldest_wait_s: float


def backlog(session: Session) -> Backlog:
    queued, oldest = session.execute(
        sa.select(sa.func.count(), sa.func.min(Clip.queued_at)).where(Clip.state == "queued")
    ).one()
    running = session.scalars(sa.select(sa.func.count()).where(Clip.state == "running")).one()
    return Backlog(queued, running, (now() - oldest).total_seconds() if queued else 0.0)
