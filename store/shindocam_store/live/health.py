"""The latest word on each live camera."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Literal
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.streams.health import StreamHealth, StreamState
from shindocam_store.dialects import insert
from shindocam_store.tables.base import now
from shindocam_store.tables.live import CameraHealth, Reporter

Condition = StreamState | Literal["offline"]

# Figures that merely wander are written this seldom, since every camera has some.
REFRESH = timedelta(seconds=30)
# After three missed reports, the recorder or the agent itself is taken to be gone.
OFFLINE_AFTER = 3 * REFRESH


def report(session: Session, healths: Mapping[UUID, StreamHealth], reporter: Reporter) -> None:
    stored = session.scalars(sa.select(CameraHealth).where(CameraHealth.camera_id.in_(healths)))
    rows = {row.camera_id: row for row in stored}
    for camera_id, health in healths.items():
        row = rows.get(camera_id)
        old = StreamHealth.model_validate(row.report) if row else StreamHealth()
        # A recorder that has just started has not seen what the last one saw.
        health = health.model_copy(update={"last_seen_at": health.last_seen_at or old.last_seen_at})
        if row and _gist(old) == _gist(health) and row.reported_at > now() - REFRESH:
            continue
        values: dict[str, object] = {
            "reporter": reporter,
            "reported_at": now(),
            "state": health.state,
        }
        values["report"] = health.model_dump(mode="json")
        upsert = insert(session, CameraHealth).values(camera_id=camera_id, **values)
        session.execute(upsert.on_conflict_do_update(index_elements=["camera_id"], set_=values))


def _gist(health: StreamHealth) -> object:
    return health.state, health.problem, health.frame_hz is None, health.clock_offset_s is None


def condition_of(row: CameraHealth) -> Condition:
    return row.state if row.reported_at > now() - OFFLINE_AFTER else "offline"


def in_condition(condition: Condition) -> sa.ColumnElement[bool]:
    current = CameraHealth.reported_at > now() - OFFLINE_AFTER
    return ~current if condition == "offline" else current & (CameraHealth.state == condition)


def find_health(session: Session, camera_id: UUID) -> CameraHealth | None:
    return session.scalar(sa.select(CameraHealth).filter_by(camera_id=camera_id))
