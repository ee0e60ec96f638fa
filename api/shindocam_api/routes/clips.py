"""Clips: footage goes in, and a measurement or a profile comes out."""

from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

import sqlalchemy as sa
from fastapi import Depends, Form, Response, UploadFile
from pydantic import Field

from shindocam.formats.files import MEGABYTE
from shindocam.profile import Pixel, Profile
from shindocam_api.access import Member
from shindocam_api.database import Db
from shindocam_api.fields import Given, Instant, Shown
from shindocam_api.limits import require_size
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routes.cameras import OwnCamera
from shindocam_api.routes.measurements import MeasurementOut
from shindocam_api.routing import TAKES_FOOTAGE, resource
from shindocam_store import clips, deletion, events, footage, sites
from shindocam_store.callers import Caller
from shindocam_store.database import transaction
from shindocam_store.files import chunks_of
from shindocam_store.settings import settings
from shindocam_store.tables.clips import Clip, ClipState, Purpose

router = resource("clips")


class ClipChange(Given):
    event_id: UUID


class ClipOut(Shown):
    id: UUID
    camera_id: UUID
    event_id: UUID | None
    purpose: Purpose
    state: ClipState
    progress: float = Field(description="From 0 to 1.")
    measurement: MeasurementOut | None
    profile: Profile | None = Field(description="What a calibration found.")
    error: str | None
    error_code: str | None
    has_footage: bool
    has_still: bool
    tracked_px: list[Pixel] = Field(description="What was tracked, in pixels of the still.")
    recorded_at: datetime | None
    created_at: datetime


def _own_clip(caller: Member, session: Db, clip_id: UUID) -> Clip:
    return clips.own_clip(session, clip_id, caller)


OwnClip = Annotated[Clip, Depends(_own_clip)]


@router.post("/cameras/{camera_id}/clips", status_code=202, openapi_extra=TAKES_FOOTAGE)
def upload_clip(
    caller: Member,
    camera_id: UUID,
    file: UploadFile,
    event_id: Annotated[UUID | None, Form()] = None,
    recorded_at: Annotated[Instant | None, Form()] = None,
) -> ClipOut:
    """Without `event_id`, the clip finds its earthquake by `recorded_at` or the file's own time."""
    with transaction() as session:
        event_id = event_id and events.get_event(session, event_id).id
    return _accept(caller, camera_id, file, None, event_id=event_id, recorded_at=recorded_at)


@router.post("/cameras/{camera_id}/calibrations", status_code=202, openapi_extra=TAKES_FOOTAGE)
def calibrate_camera(
    caller: Member, camera_id: UUID, file: UploadFile, reference: UploadFile | None = None
) -> ClipOut:
    """From a clip of one tap, or a clip and a record taken beside it. The camera keeps it."""
    require_size((reference and reference.size) or 0, settings().max_import_mb * MEGABYTE)
    return _accept(caller, camera_id, file, reference, purpose="calibrate")


def _accept(
    caller: Caller, camera_id: UUID, file: UploadFile, reference: UploadFile | None, **facts: Any
) -> ClipOut:
    # Storing gigabytes takes long, so no connection to the database is held meanwhile.
    with transaction() as session:
        camera = sites.own_camera(session, camera_id, caller)
        clips.require_place_in_queue(session, caller)
    stored = footage.store(chunks_of(file.file))
    record = footage.store(chunks_of(reference.file)) if reference else None
    with transaction() as session:
        clip = clips.accept_clip(session, camera, stored, reference=record, **facts)
        return ClipOut.model_validate(clip)


@router.get("/cameras/{camera_id}/clips", response_model=Page[ClipOut])
def list_clips(session: Db, camera: OwnCamera, paging: Paging) -> Rows[Clip]:
    query = sa.select(Clip).filter_by(camera_id=camera.id)
    return paging.newest_first(session, query, Clip.created_at)


@router.get("/clips/{clip_id}", response_model=ClipOut)
def read_clip(clip: OwnClip) -> Clip:
    return clip


@router.patch("/clips/{clip_id}", response_model=ClipOut)
def assign_clip(session: Db, clip: OwnClip, change: ClipChange) -> Clip:
    """Name the earthquake, where the clip found none or the wrong one."""
    clips.assign_event(session, clip, events.get_event(session, change.event_id).id)
    return clip


@router.post("/clips/{clip_id}/analyses", status_code=202, response_model=ClipOut)
def analyze_clip_again(session: Db, clip: OwnClip) -> Clip:
    """Uses the camera's present profile. The earlier measurement stands until this one is done."""
    clips.analyze_again(session, clip)
    return clip


@router.get(
    "/clips/{clip_id}/still",
    response_class=Response,
    responses={200: {"content": {"image/jpeg": {}}}},
)
def read_still(caller: Member, clip: OwnClip) -> Response:
    """One frame. It may show people, so not even an administrator sees another's."""
    still = clips.still_jpeg(clip, caller)
    return Response(still, media_type="image/jpeg", headers={"Cache-Control": "no-store"})


@router.delete("/clips/{clip_id}/footage", status_code=204)
def delete_footage(caller: Member, session: Db, clip: OwnClip) -> None:
    """Deletes the video and its still. The measurement stays."""
    deletion.delete_footage(session, clip, caller)
