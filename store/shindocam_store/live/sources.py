"""A camera's RTSP source. Its password is stored encrypted, and read only to connect."""

from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam.streams.address import Address, parse_address, path_holds_password
from shindocam.streams.health import StreamHealth
from shindocam.streams.playback import template_for
from shindocam_store import secrets
from shindocam_store.errors import NotFoundError
from shindocam_store.live import health
from shindocam_store.networks import allowed_address
from shindocam_store.settings import settings
from shindocam_store.tables.live import CameraHealth, CameraSource


def guard(host: str) -> str:
    return allowed_address(host, settings().rtsp_networks)


def find_source(session: Session, camera_id: UUID) -> CameraSource | None:
    return session.scalar(sa.select(CameraSource).filter_by(camera_id=camera_id))


def get_source(session: Session, camera_id: UUID) -> CameraSource:
    if source := find_source(session, camera_id):
        return source
    raise NotFoundError("source")


def set_source(
    session: Session,
    camera_id: UUID,
    *,
    address: str,
    username: str,
    password: str | None,
    **rest: Any,
) -> CameraSource:
    """Without `password`, the stored one is kept, but never for another host to receive."""
    parsed = parse_address(address).signed_in(username, "")
    source = CameraSource(camera_id=camera_id, address=parsed.url, username=parsed.username, **rest)
    _check(source, parsed)
    old = find_source(session, camera_id)
    if password:
        source.encrypted_password = secrets.encrypt(password)
    elif password is None and old and old.has_password:
        before = parse_address(old.address)
        if (before.host, before.port) != (parsed.host, parsed.port):
            raise InputError(
                "password_needed", "The address names another device: enter the password again."
            )
        source.encrypted_password = old.encrypted_password
    delete_source(session, camera_id)
    session.add(source)
    session.flush()
    if source.buffered:
        health.report(session, {camera_id: StreamHealth()}, "recorder")
    return source


def _check(source: CameraSource, address: Address) -> None:
    if address.password or path_holds_password(f"{address.path} {source.playback_template}"):
        raise InputError(
            "password_in_address",
            "Enter the password apart from the address; where the path needs it, write {password}.",
        )
    if not address.username.isprintable():
        raise InputError(
            "stream_username_invalid", "Write the user name without control characters."
        )
    if source.playback:
        template_for(source.playback, source.playback_template)
    try:
        ZoneInfo(source.time_zone)
    except (KeyError, ValueError, OSError):
        raise InputError(
            "time_zone_unknown", "Give the recorder's time zone by name, such as Asia/Tokyo or UTC."
        ) from None
    guard(address.host)


def delete_source(session: Session, camera_id: UUID) -> None:
    session.execute(sa.delete(CameraSource).filter_by(camera_id=camera_id))
    session.execute(sa.delete(CameraHealth).filter_by(camera_id=camera_id))


def live_address(source: CameraSource) -> Address:
    password = secrets.decrypt(source.encrypted_password) if source.encrypted_password else ""
    return parse_address(source.address).signed_in(source.username, password)
