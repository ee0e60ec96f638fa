"""Rows for tests of the store alone."""

import secrets

from shindocam.profile import Profile
from shindocam_store import accounts, clips, footage, sites
from shindocam_store.callers import Caller
from shindocam_store.database import transaction
from shindocam_store.settings import settings


def new_camera(lat=34.8, lon=135.56):
    """Of a new operator."""
    with transaction() as session:
        user = accounts.create_user(session, secrets.token_hex(4), None, "operator")
        site = sites.create_site(session, Caller(user.id, user.role), name="店", lat=lat, lon=lon)
        return sites.create_camera(session, site, "Till", Profile())


def new_clip(camera, content=None, **options):
    stored = footage.store([content or secrets.token_bytes(8)])
    with transaction() as session:
        return clips.accept_clip(session, camera, stored, **options)


def stored_keys():
    root = settings().folder("files")
    return {path.relative_to(root).as_posix() for path in root.glob("*/*")}
