"""Takes footage in. Whatever its source, a clip enters the queue here."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from uuid import UUID, uuid4

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam.measurement import Flag
from shindocam_store import footage, jobs
from shindocam_store.callers import Caller
from shindocam_store.dialects import insert
from shindocam_store.errors import ConflictError, NotFoundError
from shindocam_store.files import files
from shindocam_store.footage import StoredFile
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.settings import settings
from shindocam_store.sites import manages
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip, Purpose
from shindocam_store.tables.measurements import Source
from shindocam_store.tables.sites import Camera


def accept_clip(
    session: Session,
    camera: Camera,
    file: StoredFile,
    *,
    event_id: UUID | None = None,
    recorded_at: datetime | None = None,
    source: Source = "upload",
    purpose: Purpose = "measure",
    reference: StoredFile | None = None,
    priority: float = 0.0,
    flags: Sequence[Flag] = (),
) -> Clip:
    """Queue `file` for analysis. The same file for the same camera and event is one clip."""
    require_content(file.size_bytes)
    reason = f"{file.sha256} {purpose} {reference.sha256 if reference else ''}"
    clip = _same_request(session, camera, reason, event_id)
    if clip is None:
        new = insert(session, Clip).values(
            id=uuid4(),
            camera_id=camera.id,
            owner_id=camera.site.owner_id,
            purpose=purpose,
            source=source,
            sha256=file.sha256,
            request_key=f"{reason} {event_id}",
            size_bytes=file.size_bytes,
            flags=[flag.model_dump() for flag in flags],
            priority=priority,
            state="failed",
            turn=0,
        )
        # Two identical requests can arrive together; the second finds the first one's row.
        session.execute(new.on_conflict_do_nothing())
        clip = session.scalars(
            sa.select(Clip).filter_by(camera_id=camera.id, request_key=f"{reason} {event_id}")
        ).one()
    clip.recorded_at = clip.recorded_at or recorded_at
    if event_id and clip.event_id is None:
        assign_event(session, clip, event_id)
    # A failed clip takes the new file too, since its old one may be what was lost.
    if clip.footage_key is None or clip.state == "failed":
        footage.discard(session, clip.footage_key, clip.reference_key)
        clip.footage_key = footage.keep(session, file)
        clip.reference_key = footage.keep(session, reference) if reference else None
        clip.queued_at = now()
    else:
        footage.discard(session, file.key, reference.key if reference else None)
    if clip.state == "failed":
        jobs.queue(session, clip)
    session.flush()
    return clip


def _same_request(
    session: Session, camera: Camera, reason: str, event_id: UUID | None
) -> Clip | None:
    # One export can hold two earthquakes, so another event makes another clip.
    query = sa.select(Clip).where(Clip.camera_id == camera.id, Clip.request_key.startswith(reason))
    if event_id:
        query = query.where((Clip.event_id == event_id) | Clip.event_id.is_(None))
    return session.scalars(query.order_by(Clip.created_at).with_for_update()).first()


def assign_event(session: Session, clip: Clip, event_id: UUID) -> None:
    clip.event_id = event_id
    # The write waits for a worker that is saving this clip, whose measurement shows only then.
    session.flush()
    session.refresh(clip, ["measurement"])
    if measurement := clip.measurement:
        for touched in sorted({event_id, measurement.event_id or event_id}):
            request_rebuild(session, touched)
        measurement.event_id = event_id


def require_content(size_bytes: int) -> None:
    if size_bytes == 0:
        raise InputError("empty_file", "The file is empty: export the clip again and send that.")


def require_place_in_queue(session: Session, caller: Caller) -> None:
    """One account's backlog is capped, since anyone may be allowed to open an account."""
    waiting = sa.select(sa.func.count()).where(
        Clip.owner_id == caller.user_id, Clip.state == "queued"
    )
    limit = settings().max_waiting_clips
    if not caller.oversees and session.scalars(waiting).one() >= limit:
        raise ConflictError(
            "too_many_clips", f"You have {limit} clips waiting: send more when some are done."
        )


def analyze_again(session: Session, clip: Clip) -> None:
    if clip.footage_key is None:
        raise ConflictError(
            "footage_deleted", "This clip's footage has been deleted: upload the file again."
        )
    if clip.state != "queued":
        jobs.queue(session, clip)


def still_jpeg(clip: Clip, caller: Caller) -> bytes:
    if clip.still_key and clip.owner_id == caller.user_id:
        with suppress(FileNotFoundError):
            return b"".join(files().read(clip.still_key))
    raise NotFoundError("still")


def own_clip(session: Session, clip_id: UUID, caller: Caller) -> Clip:
    clip = session.get(Clip, clip_id)
    if clip is None or not manages(caller, clip.camera.site):
        raise NotFoundError("clip")
    return clip
