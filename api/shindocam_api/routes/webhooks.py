"""Addresses that are told when a map passes a threshold."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

import sqlalchemy as sa
from fastapi import Depends
from pydantic import Field

from shindocam.formats.positions import check_optional_position
from shindocam_api.access import Agency
from shindocam_api.database import Db
from shindocam_api.fields import Given, Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store import audit, webhooks
from shindocam_store.tables.webhooks import Delivery, DeliveryState, Webhook

router = resource("webhooks")


class NewWebhook(Given):
    url: str = Field(max_length=2000, description="In a network that the administrator allows.")
    min_intensity: float = Field(ge=0, le=7, description="Class 5- begins at 4.5.")
    lat: float | None = Field(None, description="Where to read the map; else at its strongest.")
    lon: float | None = None


class WebhookOut(Shown):
    id: UUID
    origin: str = Field(description="The address without its path, which may be a secret.")
    min_intensity: float
    lat: float | None
    lon: float | None
    created_at: datetime


class CreatedWebhook(WebhookOut):
    secret: str = Field(description="It signs each message, and is shown only this once.")


class DeliveryOut(Shown):
    id: UUID = Field(description="The message's `webhook-id` header.")
    event_id: UUID | None
    state: DeliveryState
    attempts: int
    error: str | None = Field(description="Why the last attempt failed.")
    created_at: datetime


def _own_webhook(caller: Agency, session: Db, webhook_id: UUID) -> Webhook:
    return webhooks.own_webhook(session, webhook_id, caller)


OwnWebhook = Annotated[Webhook, Depends(_own_webhook)]


@router.post("/webhooks", status_code=201)
def create_webhook(caller: Agency, session: Db, new: NewWebhook) -> CreatedWebhook:
    check_optional_position(new.lat, new.lon, "The webhook")
    webhook, secret = webhooks.create_webhook(session, caller, **new.model_dump())
    audit.record(session, caller.user_id, "webhook.created", webhook.id)
    return CreatedWebhook(**dict(WebhookOut.model_validate(webhook)), secret=secret)


@router.get("/webhooks", response_model=Page[WebhookOut])
def list_webhooks(caller: Agency, session: Db, paging: Paging) -> Rows[Webhook]:
    query = sa.select(Webhook).where(webhooks.managed_by(caller))
    return paging.newest_first(session, query, Webhook.created_at)


@router.delete("/webhooks/{webhook_id}", status_code=204)
def delete_webhook(caller: Agency, session: Db, webhook: OwnWebhook) -> None:
    session.delete(webhook)
    audit.record(session, caller.user_id, "webhook.deleted", webhook.id)


@router.post("/webhooks/{webhook_id}/tests", status_code=202, response_model=DeliveryOut)
def send_webhook_test(session: Db, webhook: OwnWebhook) -> Delivery:
    """Sends a signed message of the type `webhook.test`."""
    return webhooks.send_test(session, webhook)


@router.get("/webhooks/{webhook_id}/deliveries", response_model=Page[DeliveryOut])
def list_deliveries(session: Db, webhook: OwnWebhook, paging: Paging) -> Rows[Delivery]:
    query = sa.select(Delivery).filter_by(webhook_id=webhook.id)
    return paging.newest_first(session, query, Delivery.created_at)
