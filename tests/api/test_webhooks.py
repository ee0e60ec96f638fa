import base64
import hashlib
import hmac
import json

import pytest

from tests.support.service import ok
from tests.support.waiting import wait_for
from tests.support.web_server import Reply, web_server


def verified(request, secret):
    """As docs/webhooks.md tells a receiver to."""
    key = base64.b64decode(secret.removeprefix("whsec_"))
    prefix = f"{request.headers['webhook-id']}.{request.headers['webhook-timestamp']}."
    digest = hmac.new(key, prefix.encode() + request.body, hashlib.sha256).digest()
    assert request.headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"
    return json.loads(request.body)


def test_a_map_past_the_threshold_is_announced_signed_and_again_after_a_failure(service):
    agency, place = service.client("agency"), {"lat": 43.06, "lon": 141.35}
    with web_server({"/hook/key": [Reply(503), Reply(204)]}) as server:
        new = {"url": f"{server.url}/hook/key", "min_intensity": 4.5, **place}
        webhook = ok(agency.post("/webhooks", json=new))
        path, event = f"/webhooks/{webhook['id']}", service.event(**place)
        table = b"lat,lon,intensity\n43.06,141.35,5.8"
        ok(agency.post(f"/events/{event['id']}/records", files={"file": table}))

        def delivered():
            items = ok(agency.get(f"{path}/deliveries"))["items"]
            return [item for item in items if item["state"] == "delivered"]

        (delivery,) = wait_for(delivered)
        ok(agency.delete(path))
    first, second = (verified(request, webhook["secret"]) for request in server.received)
    assert (first, delivery["attempts"]) == (second, 2)
    assert {request.headers["webhook-id"] for request in server.received} == {delivery["id"]}
    assert first["data"]["event"]["id"] == event["id"]
    assert first["data"]["shaking"]["intensity"] >= 4.5


def test_a_webhook_can_be_tried_and_shows_its_secrets_to_no_one(service):
    agency, other = service.client("agency"), service.client("agency")
    with web_server({"/key": [Reply()]}) as server:
        new = {"url": f"{server.url}/key", "min_intensity": 7, "lat": 0, "lon": 0}
        webhook = ok(agency.post("/webhooks", json=new))
        path = f"/webhooks/{webhook['id']}"
        ok(agency.post(f"{path}/tests"))
        (request,) = wait_for(lambda: server.received)
    assert verified(request, webhook["secret"])["type"] == "webhook.test"
    listed = agency.get("/webhooks").text
    assert webhook["id"] in listed and "/key" not in listed and webhook["secret"] not in listed
    assert ok(other.get("/webhooks"))["items"] == []
    assert other.delete(path).status_code == 404
    ok(agency.delete(path))


@pytest.mark.parametrize(
    ("url", "code"),
    [
        ("http://127.0.0.2:{port}/", "address_not_allowed"),
        ("ftp://127.0.0.1:{port}/", "bad_webhook_url"),
        ("http://user:password@127.0.0.1:{port}/", "bad_webhook_url"),
        ("http://127.0.0.1:{port}/\n", "bad_webhook_url"),
    ],
)
def test_an_address_outside_the_rules_is_refused(service, url, code):
    new = {"url": url.format(port=service.port), "min_intensity": 5}
    assert service.admin.post("/webhooks", json=new).json()["code"] == code
