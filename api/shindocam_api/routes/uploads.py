"""Resumable uploads: tus 1.0.0, with its creation, expiration and termination extensions.

It is written here because an upload must belong to one account and finish in one transaction.
"""

import base64
import tempfile
from contextlib import suppress
from email.utils import format_datetime
from typing import IO, Annotated
from uuid import UUID

import anyio
from fastapi import Depends, Header, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel, Field
from starlette.requests import ClientDisconnect

from shindocam.errors import InputError
from shindocam.formats.files import MEGABYTE
from shindocam_api import limits
from shindocam_api.access import Anyone, Member
from shindocam_api.database import Db
from shindocam_api.fields import Instant, Shown
from shindocam_api.problems import RefusalError
from shindocam_api.routing import TAKES_FOOTAGE, resource
from shindocam_store import clips, events, footage, sites, uploads
from shindocam_store.callers import Caller
from shindocam_store.database import transaction
from shindocam_store.files import chunks_of, require_room
from shindocam_store.settings import settings
from shindocam_store.tables.clips import Upload

VERSION = "1.0.0"
PART_TYPE = "application/offset+octet-stream"
# A phone that lost its signal sends no goodbye; tus asks for this much patience.
SILENCE_S = 30

router = resource("clips")


class _Destination(BaseModel):
    camera_id: UUID
    event_id: UUID | None = None
    recorded_at: Instant | None = None


class UploadOut(Shown):
    size_bytes: int
    offset_bytes: int
    clip_id: UUID | None = Field(description="Set once the last byte has arrived.")


async def _speak_tus(
    request: Request, response: Response, tus_resumable: Annotated[str, Header()] = ""
) -> None:
    request.state.protocol_headers = {"Tus-Resumable": VERSION, "Tus-Version": VERSION}
    response.headers.update({"Tus-Resumable": VERSION, "Cache-Control": "no-store"})
    if tus_resumable != VERSION:
        raise RefusalError("bad_request", f"Send the header Tus-Resumable: {VERSION}.", status=412)


_TUS = [Depends(_speak_tus)]


@router.options("/uploads", status_code=204)
def describe_uploads(caller: Anyone, response: Response) -> None:
    response.headers["Tus-Version"] = VERSION
    response.headers["Tus-Extension"] = "creation,expiration,termination"
    response.headers["Tus-Max-Size"] = str(round(settings().max_clip_mb * MEGABYTE))


@router.post("/uploads", status_code=201, response_model=UploadOut, dependencies=_TUS)
def create_upload(
    caller: Member,
    session: Db,
    request: Request,
    response: Response,
    upload_length: Annotated[int, Header(ge=0)],
    upload_metadata: Annotated[str, Header(max_length=4000, pattern=r"^[ -~]*$")],
) -> Upload:
    """The metadata holds `camera_id`, and may hold `event_id` and `recorded_at`."""
    destination = _destination(upload_metadata)
    camera = sites.own_camera(session, destination.camera_id, caller)
    clips.require_content(upload_length)
    limits.require_size(upload_length, settings().max_clip_mb * MEGABYTE)
    # The parts and the file joined from them stand side by side for a moment.
    require_room(2 * upload_length)
    clips.require_place_in_queue(session, caller)
    upload = Upload(
        camera_id=camera.id,
        event_id=destination.event_id and events.get_event(session, destination.event_id).id,
        recorded_at=destination.recorded_at,
        metadata_header=upload_metadata,
        size_bytes=upload_length,
    )
    session.add(upload)
    session.flush()
    response.headers["Location"] = f"{request.url.path}/{upload.id}"
    _describe(upload, response)
    return upload


@router.head("/uploads/{upload_id}", status_code=204, dependencies=_TUS)
def read_upload_offset(caller: Member, session: Db, upload_id: UUID, response: Response) -> None:
    upload = uploads.own_upload(session, upload_id, caller)
    response.headers["Upload-Length"] = str(upload.size_bytes)
    response.headers["Upload-Metadata"] = upload.metadata_header
    _describe(upload, response)


@router.get("/uploads/{upload_id}", response_model=UploadOut)
def read_upload(caller: Member, session: Db, upload_id: UUID) -> Upload:
    return uploads.own_upload(session, upload_id, caller)


@router.patch(
    "/uploads/{upload_id}",
    status_code=204,
    dependencies=_TUS,
    openapi_extra={
        **TAKES_FOOTAGE,
        "requestBody": {"content": {PART_TYPE: {"schema": {"type": "string", "format": "binary"}}}},
    },
)
async def continue_upload(
    caller: Member,
    request: Request,
    response: Response,
    upload_id: UUID,
    upload_offset: Annotated[int, Header(ge=0)],
) -> None:
    # A slow phone must not hold a database connection, so this takes no `Db`.
    missing_bytes = await run_in_threadpool(_missing_bytes, upload_id, upload_offset, caller)
    if request.headers.get("Content-Type") != PART_TYPE:
        raise RefusalError("bad_request", f"Send the part as {PART_TYPE}.", status=415)
    with tempfile.TemporaryFile() as part:
        await _receive(limits.capped(request, missing_bytes), part)
        upload = await run_in_threadpool(_append, upload_id, upload_offset, part, caller)
    _describe(upload, response)


@router.delete("/uploads/{upload_id}", status_code=204, dependencies=_TUS)
def cancel_upload(caller: Member, session: Db, upload_id: UUID) -> None:
    uploads.delete_uploads(session, Upload.id == uploads.own_upload(session, upload_id, caller).id)


def _destination(metadata: str) -> _Destination:
    pairs = (pair.strip().partition(" ") for pair in metadata.split(","))
    try:
        given = {key: base64.b64decode(value).decode() for key, _, value in pairs if value}
        return _Destination.model_validate(given)
    except ValueError:
        raise InputError(
            "bad_upload_metadata",
            "Upload-Metadata needs camera_id, and may hold event_id and a recorded_at with its "
            "zone, each in Base64.",
        ) from None


def _describe(upload: Upload, response: Response) -> None:
    expires_at = upload.created_at + footage.UNCLAIMED_LIFETIME
    response.headers["Upload-Offset"] = str(upload.offset_bytes)
    response.headers["Upload-Expires"] = format_datetime(expires_at, usegmt=True)


def _missing_bytes(upload_id: UUID, offset_bytes: int, caller: Caller) -> int:
    with transaction() as session:
        upload = uploads.own_upload(session, upload_id, caller)
    uploads.require_offset(upload.offset_bytes, offset_bytes)
    return upload.size_bytes - offset_bytes


async def _receive(request: Request, part: IO[bytes]) -> None:
    """Keep what arrives, even if the connection drops."""
    with suppress(ClientDisconnect), anyio.move_on_after(SILENCE_S) as patience:
        async for chunk in request.stream():
            part.write(chunk)
            patience.deadline = anyio.current_time() + SILENCE_S


def _append(upload_id: UUID, offset_bytes: int, part: IO[bytes], caller: Caller) -> Upload:
    with transaction() as session:
        upload = uploads.own_upload(session, upload_id, caller)
        if part.tell():
            part.seek(0)
            uploads.append(session, upload, offset_bytes, footage.store(chunks_of(part)))
    return upload
