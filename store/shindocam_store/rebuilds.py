"""Debounces the building of maps: one build at a time for an event, and no request lost.

The first request starts a short wait, and later ones do not extend it. So maps keep coming while a
queue of clips drains.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID, uuid4

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store.dialects import insert
from shindocam_store.queue import enqueue
from shindocam_store.settings import settings
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip
from shindocam_store.tables.maps import MapVersion, Rebuild

TASK = "maps.rebuild"
# A map that keeps failing then waits for the next change to its event.
MOST_ATTEMPTS = 5
# How late a message may be before a sweep sends another.
GRACE_S = 10
# The longest that a map waits for clips that are still queued.
LONGEST_REST_S = 30


@dataclass(frozen=True)
class Claim:
    event_id: UUID
    claim_id: UUID

    @property
    def held(self) -> sa.ColumnElement[bool]:
        return (Rebuild.event_id == self.event_id) & (Rebuild.claim_id == self.claim_id)


def request_rebuild(session: Session, event_id: UUID) -> None:
    wait_s = settings().map_debounce_s
    due_at = _after(wait_s + GRACE_S)
    first = insert(session, Rebuild).values(
        event_id=event_id, wanted=1, taken=0, built=0, attempts=0, due_at=due_at
    )
    again = {
        "wanted": Rebuild.wanted + 1,
        "attempts": 0,
        "due_at": sa.func.coalesce(Rebuild.due_at, first.excluded.due_at),
    }
    upsert = first.on_conflict_do_update(index_elements=[Rebuild.event_id], set_=again)
    if session.scalar(upsert.returning(Rebuild.wanted - Rebuild.built)) == 1:
        enqueue(session, TASK, str(event_id), countdown_s=wait_s)


def put_off(session: Session, event_id: UUID) -> bool:
    """While the event's clips queue, each version rests twice as long as the last.

    That leaves the cores to the clips. The build after the last of them comes at once.
    """
    newest = sa.select(MapVersion.version, MapVersion.created_at).filter_by(event_id=event_id)
    latest = session.execute(newest.order_by(MapVersion.version.desc()).limit(1)).first()
    if latest is None:
        return False
    wait_s = settings().map_debounce_s
    rest_s = min(wait_s * 2 ** min(latest.version, 10), LONGEST_REST_S)
    queued = sa.exists().where(Clip.event_id == event_id, Clip.state == "queued")
    if latest.created_at < _after(-rest_s) or not session.scalar(sa.select(queued)):
        return False
    idle = sa.update(Rebuild).filter_by(event_id=event_id, claim_id=None)
    waiting = idle.where(Rebuild.wanted > Rebuild.built).values(due_at=_after(wait_s + GRACE_S))
    if session.scalar(waiting.returning(Rebuild.event_id)):
        enqueue(session, TASK, str(event_id), countdown_s=wait_s)
    return True


def claim(session: Session, event_id: UUID) -> Claim | None:
    """None if the map is up to date, or if a live worker is building it."""
    claim_id = uuid4()
    taken = session.scalar(
        sa.update(Rebuild)
        .where(
            Rebuild.event_id == event_id,
            Rebuild.wanted > Rebuild.built,
            Rebuild.claim_id.is_(None) | (Rebuild.due_at < now()),
        )
        .values(
            claim_id=claim_id,
            taken=Rebuild.wanted,
            attempts=Rebuild.attempts + 1,
            due_at=_after(settings().lease_s),
        )
        .returning(Rebuild.event_id)
    )
    return Claim(event_id, claim_id) if taken else None


def renew(session: Session, claim: Claim) -> bool:
    """Whether the claim still holds. If so, it holds until the transaction ends."""
    renewal = sa.update(Rebuild).where(claim.held).values(due_at=_after(settings().lease_s))
    return session.scalar(renewal.returning(Rebuild.event_id)) is not None


def is_overtaken(session: Session, claim: Claim) -> bool:
    """Whether more has arrived since the claim."""
    return bool(session.scalar(sa.select(Rebuild.wanted > Rebuild.taken).where(claim.held)))


def finish(session: Session, claim: Claim, took_s: float) -> None:
    """Queue the next build if one is wanted. A slow map rests, to leave the cores to the clips."""
    wait_s = max(settings().map_debounce_s, took_s / 2)
    done = sa.update(Rebuild).where(claim.held)
    done = done.values(built=Rebuild.taken, attempts=0, claim_id=None, due_at=None)
    if session.scalar(done.returning(Rebuild.wanted - Rebuild.built)):
        waiting = sa.update(Rebuild).filter_by(event_id=claim.event_id)
        session.execute(waiting.values(due_at=_after(wait_s + GRACE_S)))
        enqueue(session, TASK, str(claim.event_id), countdown_s=wait_s)


def leave_to_sweep(session: Session, claim: Claim) -> None:
    session.execute(sa.update(Rebuild).where(claim.held).values(claim_id=None, due_at=now()))


def queue_overdue(session: Session) -> None:
    """Replace messages that the broker lost, and builds whose worker failed or died."""
    overdue = sa.update(Rebuild).where(Rebuild.due_at < now(), Rebuild.attempts < MOST_ATTEMPTS)
    released = overdue.values(claim_id=None, due_at=_after(GRACE_S))
    for event_id in session.scalars(released.returning(Rebuild.event_id)).all():
        enqueue(session, TASK, str(event_id))


def is_pending(session: Session, event_id: UUID) -> bool:
    behind = sa.select(Rebuild.wanted > Rebuild.built).filter_by(event_id=event_id)
    return bool(session.scalar(behind))


def _after(seconds: float) -> datetime:
    return now() + timedelta(seconds=seconds)
