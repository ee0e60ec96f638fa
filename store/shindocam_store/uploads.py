"""Resumable uploads: parts gather in the file store until they make a clip."""

from itertools import chain
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store import footage
from shindocam_store.callers import Caller
from shindocam_store.clips import accept_clip
from shindocam_store.errors import ConflictError, NotFoundError
from shindocam_store.files import files
from shindocam_store.footage import UNCLAIMED_LIFETIME, StoredFile
from shindocam_store.sites import manages
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Upload


def own_upload(session: Session, upload_id: UUID, caller: Caller) -> Upload:
    upload = session.get(Upload, upload_id)
    if (
        upload is None
        or not manages(caller, upload.camera.site)
        or upload.created_at + UNCLAIMED_LIFETIME <= now()
    ):
        raise NotFoundError("upload")
    return upload


def require_offset(expected_bytes: int | None, given_bytes: int) -> None:
    if given_bytes != expected_bytes:
        raise ConflictError(
            "wrong_offset", "The upload is at another offset: ask with HEAD, and go on from there."
        )


def append(session: Session, upload: Upload, offset_bytes: int, part: StoredFile) -> None:
    """Add `part`. The last one queues the clip in the same transaction, so neither comes alone."""
    keys = [*upload.part_keys, part.key]
    end_bytes = offset_bytes + part.size_bytes
    whole = None
    if end_bytes == upload.size_bytes:
        joined = chain.from_iterable(files().read(key) for key in keys)
        whole = footage.store(joined) if upload.part_keys else part
    moved_from = session.scalar(
        sa.update(Upload)
        .where(Upload.id == upload.id, Upload.offset_bytes == offset_bytes)
        .values(offset_bytes=end_bytes, part_keys=[] if whole else keys)
        .returning(Upload.offset_bytes - part.size_bytes)
    )
    require_offset(moved_from, offset_bytes)
    if whole:
        upload.clip_id = accept_clip(
            session, upload.camera, whole, event_id=upload.event_id, recorded_at=upload.recorded_at
        ).id
        footage.discard(session, *(key for key in keys if key != whole.key))


def delete_uploads(session: Session, which: sa.ColumnElement[bool]) -> None:
    for keys in session.scalars(sa.delete(Upload).where(which).returning(Upload.part_keys)).all():
        footage.discard(session, *keys)


def delete_expired_uploads(session: Session) -> None:
    delete_uploads(session, Upload.created_at <= now() - UNCLAIMED_LIFETIME)
