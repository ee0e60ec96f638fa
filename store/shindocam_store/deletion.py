"""Deletes footage, and the cameras, sites and accounts that it belongs to."""

from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam_store import audit, footage, jobs
from shindocam_store.accounts import require_another_admin
from shindocam_store.callers import Caller
from shindocam_store.settings import settings
from shindocam_store.sites import rebuild_maps_with
from shindocam_store.tables.accounts import User
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip, Upload
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera, Site
from shindocam_store.uploads import delete_uploads

DELETED_FIRST = InputError(
    "footage_deleted", "This clip's footage has been deleted: upload the file again."
)


def delete_footage(session: Session, clip: Clip, by: Caller) -> None:
    """The video and its still go; the measurement stays."""
    _delete_footage(session, Clip.id == clip.id)
    audit.record(session, by.user_id, "footage.deleted", clip.id)


def delete_expired_footage(session: Session) -> None:
    # A clip that is still waiting keeps its footage, however long the queue.
    expired = (
        (Clip.queued_at < now() - timedelta(days=settings().footage_days))
        & Clip.footage_key.is_not(None)
        & Clip.state.in_(("done", "failed"))
    )
    if count := _delete_footage(session, expired):
        audit.record(session, None, "footage.expired", None, clips=count)


def delete_camera(session: Session, camera: Camera, by: Caller) -> None:
    _clear_cameras(session, Camera.id == camera.id)
    session.execute(sa.delete(Camera).where(Camera.id == camera.id))
    audit.record(session, by.user_id, "camera.deleted", camera.id)


def delete_site(session: Session, site: Site, by: Caller) -> None:
    _clear_cameras(session, Camera.site_id == site.id)
    session.execute(sa.delete(Site).where(Site.id == site.id))
    audit.record(session, by.user_id, "site.deleted", site.id)


def delete_user(session: Session, user: User, by: Caller) -> None:
    require_another_admin(session, user)
    _clear_cameras(session, Camera.site.has(Site.owner_id == user.id))
    session.execute(sa.delete(User).where(User.id == user.id))
    audit.record(session, by.user_id, "user.deleted", user.id)


def _clear_cameras(session: Session, which: sa.ColumnElement[bool]) -> None:
    """Do what the cascade of rows cannot: remove the files, and have the maps built again."""
    cameras = sa.select(Camera.id).where(which)
    # Wait for uploads under way and hold off new ones, whose files would otherwise be missed.
    session.execute(cameras.with_for_update(of=Camera))
    _delete_footage(session, Clip.camera_id.in_(cameras))
    delete_uploads(session, Upload.camera_id.in_(cameras))
    rebuild_maps_with(session, StoredMeasurement.camera_id.in_(cameras))


def _delete_footage(session: Session, clips: sa.ColumnElement[bool]) -> int:
    # Failing comes first: it takes the clip from a worker that might yet add a still.
    jobs.fail(session, clips & Clip.state.in_(("queued", "running")), DELETED_FIRST)
    keys = sa.select(Clip.footage_key, Clip.reference_key, Clip.still_key)
    rows = session.execute(keys.where(clips).with_for_update()).all()
    footage.discard(session, *(key for row in rows for key in row))
    session.execute(
        sa.update(Clip)
        .where(clips)
        .values(footage_key=None, reference_key=None, still_key=None, tracked_px=[])
    )
    return len(rows)
