"""The real service, started as a user starts it, and a client for each role."""

import os
import secrets
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest import mock
from uuid import UUID

import httpx

from shindocam.measurement import Measurement
from shindocam.measures.intensity import jma_class
from shindocam_cli.embedded.background import running_service
from shindocam_store import accounts
from shindocam_store.database import transaction
from shindocam_store.measurements import save_measurement
from shindocam_store.settings import settings
from shindocam_store.tables.base import now
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera
from tests.support.waiting import free_port, wait_for

TEST_SETTINGS = {
    "allow_signup": "true",
    "map_debounce_s": "0.3",
    "rtsp_networks": "127.0.0.1/32",
    "webhook_networks": "127.0.0.1/32",
    "logins_per_minute": "1000",
    "requests_per_minute": "1000000",
}


def environment_of(**given):
    return {f"SHINDOCAM_{name.upper()}": str(value) for name, value in given.items() if value}


@contextmanager
def using(environment):
    """Give this process's own store calls the settings in `environment`."""
    try:
        with mock.patch.dict(os.environ, environment):
            settings.cache_clear()
            yield
    finally:
        settings.cache_clear()


def ok(response):
    assert response.is_success, f"{response.status_code} {response.text}"
    return response.json() if response.content else None


class Service:
    """Keyword arguments are settings, as in `Service(folder, lease_s=3)`."""

    def __init__(self, data, **given):
        self.data, self.port = Path(data), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = environment_of(**(TEST_SETTINGS | {"data": data} | given))
        self._stack = ExitStack()
        self._hours_back = 0

    def __enter__(self):
        self.start()
        self.public, self.admin = self.client_for(None), self.client("admin")
        return self

    def __exit__(self, *_):
        self._stack.close()

    def start(self):
        started = running_service(self.data, self.port, self.environment)
        self.process = self._stack.enter_context(started)

    @contextmanager
    def transaction(self):
        with using(self.environment), transaction() as session:
            yield session

    def token(self, role):
        """Of a new account."""
        with self.transaction() as session:
            user = accounts.create_user(session, f"{role}-{secrets.token_hex(4)}", None, role)
            return accounts.issue_token(session, user.id, "test")[1]

    def client(self, role):
        return self.client_for(self.token(role))

    def client_for(self, token):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        client = httpx.Client(
            base_url=f"{self.url}/api/v1",
            headers=headers,
            timeout=120,
            trust_env=False,
            verify=False,
        )
        return self._stack.enter_context(client)

    def event(self, **fields):
        """Each is days from the last, so that no two are taken for one earthquake."""
        self._hours_back += 50
        origin_time = datetime(2020, 1, 1, tzinfo=UTC) - timedelta(hours=self._hours_back)
        event = {"lat": 34.84, "lon": 135.62, "depth_km": 13, "magnitude": 6.1}
        event["origin_time"] = origin_time.isoformat()
        return ok(self.admin.post("/events", json=event | fields))

    def camera(self, client=None, profile=None, **site):
        """At a new site, which is verified if `client` is an agency or the administrator."""
        client = client or self.admin
        site = {"name": "Shop", "lat": 34.8, "lon": 135.56} | site
        site_id = ok(client.post("/sites", json=site))["id"]
        if hasattr(profile, "model_dump"):
            profile = profile.model_dump(mode="json")
        return ok(
            client.post(f"/sites/{site_id}/cameras", json={"name": "Till", "profile": profile})
        )

    def upload(self, camera, content, client=None, **form):
        content = content.read_bytes() if isinstance(content, Path) else content
        path = f"/cameras/{camera['id']}/clips"
        return ok((client or self.admin).post(path, files={"file": content}, data=form))

    def finished(self, clip):
        def read():
            found = ok(self.admin.get(f"/clips/{clip['id']}"))
            return found if found["state"] in ("done", "failed") else None

        return wait_for(read)

    def measure(self, camera, event, intensity=5.0, *, waveform=None, row=None, **fields):
        """Store a measurement as a worker would, without the cost of a video. Returns its id."""
        if intensity is not None:
            pga_gal = 10 ** ((intensity - 0.59) / 1.89)
            typical = {"intensity_sigma": 0.2, "pga_gal": pga_gal, "pgv_cm_s": pga_gal / 12}
            derived = {"intensity": intensity, "jma_class": jma_class(intensity)}
            fields = {"status": "measured", "peak_log10_sigma": 0.1} | typical | derived | fields
        columns = {"source": "upload", "fingerprint": secrets.token_hex(), "received_at": now()}
        with self.transaction() as session:
            stored = StoredMeasurement(
                site_id=session.get_one(Camera, UUID(camera["id"])).site_id,
                camera_id=UUID(camera["id"]),
                event_id=event and UUID(event["id"]),
                **(columns | (row or {})),
            )
            save_measurement(session, stored, Measurement(**fields), waveform)
        return str(stored.id)
