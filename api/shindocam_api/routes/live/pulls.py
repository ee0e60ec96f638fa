"""Windows of time that are wanted from a live camera."""

from datetime import datetime
from typing import Literal
from uuid import UUID

import sqlalchemy as sa
from pydantic import Field

from shindocam.errors import InputError
from shindocam_api.database import Db
from shindocam_api.fields import Given, Instant, Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routes.cameras import OwnCamera
from shindocam_api.routing import resource
from shindocam_store.events import get_event
from shindocam_store.live import requests
from shindocam_store.tables.live import Pull, PullState

router = resource("live cameras")


class NewPull(Given):
    seconds: float | None = Field(
        None, ge=1, le=requests.LONGEST.total_seconds(), description="Of the live stream, from now."
    )
    start: Instant | None = None
    end: Instant | None = None
    event_id: UUID | None = None


class PullOut(Shown):
    id: UUID
    event_id: UUID | None
    way: Literal["buffer", "live", "playback", "agent"]
    start: datetime
    end: datetime
    state: PullState
    clip_id: UUID | None = Field(description="What the service pulled.")
    measurement_id: UUID | None = Field(description="What an agent sent.")
    error_code: str | None
    error: str | None
    created_at: datetime


@router.post("/cameras/{camera_id}/pulls", status_code=202, response_model=PullOut)
def create_pull(session: Db, camera: OwnCamera, new: NewPull) -> Pull:
    """An event plans its own pulls; this is for any other time."""
    event_id = new.event_id and get_event(session, new.event_id).id
    if new.seconds and not (new.start or new.end):
        return requests.request_live(session, camera, new.seconds, event_id)
    if new.start and new.end and not new.seconds:
        return requests.request_past(session, camera, new.start, new.end, event_id)
    raise InputError("pull_unclear", "Give either `seconds`, or both `start` and `end`.")


@router.get("/cameras/{camera_id}/pulls", response_model=Page[PullOut])
def list_pulls(session: Db, camera: OwnCamera, paging: Paging) -> Rows[Pull]:
    query = sa.select(Pull).where(Pull.camera_id == camera.id, Pull.way != "test")
    return paging.newest_first(session, query, Pull.created_at)


@router.get("/cameras/{camera_id}/pulls/{pull_id}", response_model=PullOut)
def read_pull(session: Db, camera: OwnCamera, pull_id: UUID) -> Pull:
    return requests.get_pull(session, camera.id, pull_id, "buffer", "live", "playback", "agent")
