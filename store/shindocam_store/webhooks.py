"""Webhooks. The database holds every message until its receiver has taken it."""

import base64
import json
import secrets
from datetime import timedelta
from typing import Any
from uuid import UUID, uuid4

import httpx
import numpy as np
import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam.mapping.grid import Grid
from shindocam.measures.intensity import CLASSES, displayed_intensity, jma_class
from shindocam_store.callers import Caller
from shindocam_store.dialects import insert
from shindocam_store.errors import NotFoundError
from shindocam_store.networks import allowed_address
from shindocam_store.queue import enqueue
from shindocam_store.secrets import encrypt
from shindocam_store.settings import settings
from shindocam_store.tables.base import now
from shindocam_store.tables.events import Event
from shindocam_store.tables.webhooks import Delivery, Webhook

SEND_TASK = "pulls.send_webhook"
SECRET_PREFIX = "whsec_"
# Soon at first, since the news is urgent; then for most of a day, since the receiver may have
# lost power in the same earthquake.
RETRY_AFTER_S = (2, 10, 30, 120, 600, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600)
# If a worker dies while sending, another tries after this long.
LEASE = timedelta(seconds=45)

_EVENT_FIELDS = ("lat", "lon", "depth_km", "magnitude", "name", "provisional", "simulated")


def create_webhook(session: Session, by: Caller, url: str, **trigger: Any) -> tuple[Webhook, str]:
    """The webhook and its signing secret."""
    address = _parsed(url)
    allowed_address(address.raw_host.decode(), settings().webhook_networks)
    secret = SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
    webhook = Webhook(
        owner_id=by.user_id,
        origin=f"{address.scheme}://{address.netloc.decode()}",
        encrypted_url=encrypt(str(address)),
        encrypted_secret=encrypt(secret),
        **trigger,
    )
    session.add(webhook)
    session.flush()
    return webhook, secret


def _parsed(url: str) -> httpx.URL:
    try:
        address = httpx.URL(url)
        usable = address.scheme in ("http", "https") and address.host and not address.userinfo
        if usable and 0 < (address.port or 80) < 65536:
            return address
    except (httpx.InvalidURL, ValueError):
        pass
    raise InputError(
        "bad_webhook_url", "Give url as http(s)://HOST/PATH, with no user name or password."
    )


def managed_by(caller: Caller) -> sa.ColumnElement[bool]:
    return sa.true() if caller.role == "admin" else Webhook.owner_id == caller.user_id


def own_webhook(session: Session, webhook_id: UUID, caller: Caller) -> Webhook:
    query = sa.select(Webhook).where(Webhook.id == webhook_id, managed_by(caller))
    if webhook := session.scalar(query):
        return webhook
    raise NotFoundError("webhook")


def map_published(session: Session, event_id: UUID, version: int, grid: Grid) -> None:
    """Tell each webhook once that its threshold is passed, and again whenever the class rises."""
    event = session.get_one(Event, event_id)
    webhooks = [] if event.cancelled else session.scalars(sa.select(Webhook)).all()
    strongest = _strongest_cell(grid) if webhooks else (0, 0)
    for webhook in webhooks:
        everywhere = webhook.lat is None or webhook.lon is None
        shaking = _shaking_at(grid, *(strongest if everywhere else (webhook.lat, webhook.lon)))
        if shaking is None or displayed_intensity(shaking["intensity"]) < webhook.min_intensity:
            continue
        rank = CLASSES.index(shaking["jma_class"])
        announced = sa.exists().where(
            Delivery.webhook_id == webhook.id,
            Delivery.event_id == event.id,
            Delivery.class_rank >= rank,
        )
        if not session.scalar(sa.select(announced)):
            data = {
                "event": {"id": str(event.id), "origin_time": event.origin_time.isoformat()}
                | {name: getattr(event, name) for name in _EVENT_FIELDS},
                "map_version": version,
                "shaking": shaking,
            }
            _queue(
                session, webhook, "map.threshold_passed", data, event_id=event.id, class_rank=rank
            )


def send_test(session: Session, webhook: Webhook) -> Delivery:
    return session.get_one(Delivery, _queue(session, webhook, "webhook.test", {}))


def _strongest_cell(grid: Grid) -> tuple[float, float]:
    intensity = grid.layer("intensity")
    row, column = np.unravel_index(intensity.argmax(), intensity.shape)
    lats, lons = grid.extent.centres
    return float(lats[row]), float(lons[column])


def _shaking_at(grid: Grid, lat: Any, lon: Any) -> dict[str, Any] | None:
    there = grid.at(lat, lon)
    if np.isnan(intensity := float(there.intensity)):
        return None
    return {
        "lat": round(lat, 6),
        "lon": round(lon, 6),
        "intensity": intensity,
        "intensity_sigma": float(there.intensity_sigma),
        "jma_class": jma_class(intensity),
        "pga_gal": round(float(there.pga_gal), 1),
        "pgv_cm_s": round(float(there.pgv_cm_s), 2),
    }


def _queue(session: Session, webhook: Webhook, kind: str, data: dict[str, Any], **key: Any) -> UUID:
    delivery_id = uuid4()
    data = {"webhook_id": str(webhook.id)} | data
    body = json.dumps({"type": kind, "timestamp": now().isoformat(), "data": data})
    row = insert(session, Delivery).values(id=delivery_id, webhook_id=webhook.id, body=body, **key)
    session.execute(row.on_conflict_do_nothing())
    enqueue(session, SEND_TASK, str(delivery_id))
    return delivery_id


def claim(session: Session, delivery_id: UUID) -> Delivery | None:
    """The delivery, if it is due and no other worker has it."""
    return session.scalar(
        sa.update(Delivery)
        .where(Delivery.id == delivery_id, _due())
        .values(attempts=Delivery.attempts + 1, due_at=now() + LEASE)
        .returning(Delivery)
    )


def settle(session: Session, delivery: Delivery, error: str | None) -> None:
    """Record an attempt. The sweep sends what falls due."""
    values: dict[str, Any] = {"error": error, "state": "failed" if error else "delivered"}
    if error and delivery.attempts <= len(RETRY_AFTER_S):
        wait = timedelta(seconds=RETRY_AFTER_S[delivery.attempts - 1])
        values |= {"state": "pending", "due_at": now() + wait}
    session.execute(sa.update(Delivery).filter_by(id=delivery.id).values(values))


def queue_due(session: Session) -> None:
    for delivery_id in session.scalars(sa.select(Delivery.id).where(_due())):
        enqueue(session, SEND_TASK, str(delivery_id))


def _due() -> sa.ColumnElement[bool]:
    return (Delivery.state == "pending") & (Delivery.due_at <= now())
