"""Shares the buffered cameras among the recorders that are alive."""

import math
from collections.abc import Sequence
from datetime import timedelta
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store.dialects import insert
from shindocam_store.settings import settings
from shindocam_store.tables.base import now
from shindocam_store.tables.live import CameraSource, Pull, Recorder

# Shorter than a worker's lease, since footage is lost for as long as nobody records.
LEASE_SHARE = 1 / 3


def lease_s() -> float:
    return settings().lease_s * LEASE_SHARE


def hold_share(session: Session, recorder_id: UUID) -> Sequence[CameraSource]:
    """Renew this recorder's lease, move towards an even share, and give what it now holds."""
    cameras = session.scalars(sa.select(sa.func.count()).where(CameraSource.buffered)).one()
    if not cameras:
        return []
    lease = {"lease_until": now() + timedelta(seconds=lease_s())}
    renewal = insert(session, Recorder).values(id=recorder_id, **lease)
    session.execute(renewal.on_conflict_do_update(index_elements=["id"], set_=lease))
    dead = sa.select(Recorder.id).where(Recorder.lease_until < now())
    session.execute(
        sa.delete(Recorder).where(Recorder.id.in_(dead.with_for_update(skip_locked=True)))
    )

    recorders = session.scalars(sa.select(sa.func.count(Recorder.id))).one()
    mine = CameraSource.recorder_id == recorder_id
    held = session.scalars(sa.select(sa.func.count()).where(mine)).one()
    wanted = math.ceil(cameras / recorders) - held
    if wanted > 0:
        _assign(
            session, CameraSource.buffered & CameraSource.recorder_id.is_(None), wanted, recorder_id
        )
    elif wanted < 0:
        # Handing a camera over leaves a gap, so not while a window is wanted from it.
        busy = sa.select(Pull.camera_id).where(Pull.state.in_(("queued", "running")))
        _assign(session, mine & CameraSource.camera_id.not_in(busy), -wanted, None)
    return session.scalars(sa.select(CameraSource).where(mine)).all()


def resign(session: Session, recorder_id: UUID) -> None:
    session.execute(sa.delete(Recorder).filter_by(id=recorder_id))


def _assign(session: Session, which: sa.ColumnElement[bool], count: int, to: UUID | None) -> None:
    query = sa.select(CameraSource).where(which).limit(count).with_for_update(skip_locked=True)
    for source in session.scalars(query).all():
        source.recorder_id = to
    session.flush()
