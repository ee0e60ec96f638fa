"""Sends webhooks, signed as the Standard Webhooks specification describes."""

import base64
import hmac
import time
from uuid import UUID

import httpx

from shindocam.errors import InputError
from shindocam_store import webhooks
from shindocam_store.database import transaction
from shindocam_store.networks import allowed_address
from shindocam_store.secrets import decrypt
from shindocam_store.settings import settings
from shindocam_store.tables.webhooks import Delivery, Webhook
from shindocam_workers.outgoing import exchange
from shindocam_workers.registry import task


@task(webhooks.SEND_TASK)
def send_webhook(delivery_id: str) -> None:
    with transaction() as session:
        if (delivery := webhooks.claim(session, UUID(delivery_id))) is None:
            return
        webhook = delivery.webhook
    try:
        status = exchange(_request(webhook, delivery)).status
        error = None if httpx.codes.is_success(status) else f"The receiver answered {status}."
    except InputError as refusal:
        error = refusal.message
    with transaction() as session:
        webhooks.settle(session, delivery, error)


@task("upkeep.send_due_webhooks", every_s=3)
def send_due_webhooks() -> None:
    with transaction() as session:
        webhooks.queue_due(session)


def _request(webhook: Webhook, delivery: Delivery) -> httpx.Request:
    url = httpx.URL(decrypt(webhook.encrypted_url))
    host = url.raw_host.decode()
    key = base64.b64decode(decrypt(webhook.encrypted_secret).removeprefix(webhooks.SECRET_PREFIX))
    timestamp = str(int(time.time()))
    digest = hmac.digest(key, f"{delivery.id}.{timestamp}.{delivery.body}".encode(), "sha256")
    # It goes to the address that was checked, while the name still picks site and certificate.
    return httpx.Request(
        "POST",
        url.copy_with(host=allowed_address(host, settings().webhook_networks)),
        content=delivery.body,
        headers={
            "Host": url.netloc.decode(),
            "Content-Type": "application/json",
            "webhook-id": str(delivery.id),
            "webhook-timestamp": timestamp,
            "webhook-signature": f"v1,{base64.b64encode(digest).decode()}",
        },
        extensions={"sni_hostname": host},
    )
