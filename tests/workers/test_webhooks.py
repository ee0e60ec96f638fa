import json
import ssl
import subprocess

import numpy as np
import pytest
import sqlalchemy as sa

from shindocam.mapping.grid import Estimates, Extent, Grid, cells_of
from shindocam_store import webhooks
from shindocam_store.database import transaction
from shindocam_store.tables.base import now
from shindocam_store.tables.webhooks import Delivery
from shindocam_workers.tasks.webhooks import send_webhook
from tests.support.events import enter, new_agency
from tests.support.service import environment_of, using
from tests.support.web_server import Reply, web_server

WEAK_PLACE = {"lat": 34.801, "lon": 135.601}


@pytest.fixture(autouse=True)
def loopback_allowed(store):
    with using(environment_of(webhook_networks="127.0.0.1/32")):
        yield


def register(url, min_intensity=4.5, **place):
    with transaction() as session:
        by = new_agency(session)
        return webhooks.create_webhook(session, by, url, min_intensity=min_intensity, **place)[0]


def publish(event, version, strongest):
    """A map of two cells, of which the one at `WEAK_PLACE` is a unit weaker."""
    intensity = np.array([[strongest - 1, strongest]])
    estimates = Estimates(intensity, *np.full((5, 1, 2), 0.3))
    grid = Grid(Extent(*map(int, cells_of(**WEAK_PLACE)), 1, 2), Grid.steps_of(estimates))
    with transaction() as session:
        webhooks.map_published(session, event.id, version, grid)


def deliveries():
    with transaction() as session:
        return session.scalars(sa.select(Delivery).order_by(Delivery.created_at)).all()


def send_all(*, early=False):
    if early:
        with transaction() as session:
            session.execute(sa.update(Delivery).values(due_at=now()))
    for delivery in deliveries():
        send_webhook(str(delivery.id))


def test_a_threshold_is_announced_once_and_again_when_the_class_rises():
    with web_server({"/any": [Reply()], "/here": [Reply()]}) as server:
        register(f"{server.url}/any")
        register(f"{server.url}/here", **WEAK_PLACE)
        register(f"{server.url}/off-the-map", 0, lat=43.0, lon=141.3)
        event = enter()
        for version, strongest in enumerate([4.4, 4.6, 4.9, 5.6, 5.2], start=1):
            publish(event, version, strongest)
        send_all()
        send_all()
    said = [(one.path, json.loads(one.body)["data"]) for one in server.received]
    heard = [(path, data["map_version"], data["shaking"]["jma_class"]) for path, data in said]
    assert sorted(heard) == [("/any", 2, "5-"), ("/any", 4, "6-"), ("/here", 4, "5-")]


def test_a_redirect_is_not_followed_and_retries_wait_and_end():
    with web_server() as server:
        server.replies["/"] = [Reply(307, headers={"Location": f"{server.url}/moved"})]
        register(server.url)
        publish(enter(), 1, 5.0)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(webhooks, "RETRY_AFTER_S", (600, 600))
            send_all()
            send_all()
            assert len(server.received) == 1
            for _ in range(3):
                send_all(early=True)
    (delivery,) = deliveries()
    assert (delivery.state, delivery.error) == ("failed", "The receiver answered 307.")
    assert [request.path for request in server.received] == ["/"] * 3


@pytest.mark.parametrize("database", ["sqlite"])
def test_the_resolved_address_is_checked_again_at_each_attempt():
    with web_server({"/": [Reply()]}) as server:
        register(f"http://localhost:{server.server_port}")
        publish(enter(), 1, 5.0)
        with using(environment_of(webhook_networks="127.0.0.2/32")):
            send_all()
        assert server.received == []
        assert "may not connect" in deliveries()[0].error
        send_all(early=True)
    assert server.received[0].headers["Host"] == f"localhost:{server.server_port}"


@pytest.mark.parametrize("database", ["sqlite"])
def test_https_checks_the_certificate_against_the_name(tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    options = "req -x509 -newkey ed25519 -nodes -subj /CN=a -addext subjectAltName=DNS:localhost"
    command = ["openssl", *options.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with web_server({"/": [Reply()]}, tls) as server:
        named = register(f"https://localhost:{server.server_port}")
        register(f"https://127.0.0.1:{server.server_port}")
        publish(enter(), 1, 5.0)
        send_all()
    by_name = {delivery.webhook_id == named.id: delivery for delivery in deliveries()}
    assert by_name[True].state == "delivered"
    assert "certificate" in by_name[False].error
