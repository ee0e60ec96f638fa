"""Keeps private files in step with the rows that cite them, through any crash.

A file is noted as loose before it is written, and the transaction that cites it removes the note.
Deleting works the other way round. A sweep then deletes whatever is loose and due.
"""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from uuid import uuid4

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store.database import after_commit, transaction
from shindocam_store.dialects import insert
from shindocam_store.files import files
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip, LooseFile, Upload

UNCLAIMED_LIFETIME = timedelta(days=1)
"""Also how long an interrupted upload can be resumed."""


@dataclass(frozen=True)
class StoredFile:
    key: str
    sha256: str
    size_bytes: int


def store(chunks: Iterable[bytes]) -> StoredFile:
    """Write a loose file. It commits by itself, so call it before your own session writes."""
    key, digest, size_bytes = f"footage/{uuid4().hex}", hashlib.sha256(), 0

    def counted() -> Iterator[bytes]:
        nonlocal size_bytes
        for chunk in chunks:
            digest.update(chunk)
            size_bytes += len(chunk)
            yield chunk

    with transaction() as session:
        session.add(LooseFile(key=key, delete_after=now() + UNCLAIMED_LIFETIME))
    files().put(key, counted())
    return StoredFile(key, digest.hexdigest(), size_bytes)


def keep(session: Session, file: StoredFile) -> str:
    session.execute(sa.delete(LooseFile).where(LooseFile.key == file.key))
    return file.key


def discard(session: Session, *keys: str | None) -> None:
    if due := [key for key in keys if key]:
        upsert = insert(session, LooseFile).on_conflict_do_update(
            index_elements=["key"], set_={"delete_after": now()}
        )
        session.execute(upsert, [{"key": key, "delete_after": now()} for key in due])
        after_commit(session, lambda: _delete(due))


def _delete(keys: Iterable[str]) -> None:
    for key in keys:
        files().delete(key)


def cited_keys(connection: sa.Connection) -> list[str]:
    of_clips = connection.execute(sa.select(Clip.footage_key, Clip.reference_key, Clip.still_key))
    of_uploads = connection.scalars(sa.select(Upload.part_keys))
    return sorted(key for keys in (*of_clips, *of_uploads) for key in keys if key)


def delete_loose_files() -> None:
    with transaction() as session:
        keys = session.scalars(
            sa.select(LooseFile.key).where(LooseFile.delete_after <= now()).limit(10_000)
        ).all()
        _delete(keys)
        session.execute(sa.delete(LooseFile).where(LooseFile.key.in_(keys)))
