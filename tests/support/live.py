"""Live cameras in a database, and the processes that attend them."""

import os
import secrets
import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta

import sqlalchemy as sa

from shindocam import simulation
from shindocam.formats.feeds.report import Report
from shindocam.fusion import fuse
from shindocam.methods.estimate import Shaking
from shindocam.profile import Profile
from shindocam.streams.agent_protocol import AgentWaveform, Measured
from shindocam.streams.health import StreamHealth
from shindocam_store import accounts, events, sites
from shindocam_store.callers import Caller
from shindocam_store.database import transaction
from shindocam_store.live import health, planning
from shindocam_store.tables.base import now
from shindocam_store.tables.live import CameraSource, Pull
from tests.support.cameras import PASSWORD, USERNAME

LAT, LON = 34.8, 135.5
KM = 1 / 111.2


def add_camera(north_km=0.0, *, role="admin", agent=False, **source):
    """A streaming camera at a new site, which is verified unless an operator made it."""
    with transaction() as session:
        user = accounts.create_user(session, f"user-{secrets.token_hex(4)}", None, role)
        place = {"name": "Shop", "lat": LAT + north_km * KM, "lon": LON}
        site = sites.create_site(session, Caller(user.id, role), **place)
        camera = sites.create_camera(session, site, "Till", Profile())
        reporter = "agent" if agent else "recorder"
        health.report(session, {camera.id: StreamHealth(state="streaming")}, reporter)
        if not agent:
            usual = {"address": "rtsp://127.0.0.1:1/", "username": USERNAME, "buffered": True}
            usual |= {"channel": 1, "time_zone": "UTC"}
            session.add(CameraSource(camera_id=camera.id, **usual | source))
    return camera.id


def add_event(ago_s=0.0, magnitude=6.0, origin=None):
    origin = origin or now() - timedelta(seconds=ago_s)
    report = Report(
        "manual", origin_time=origin, lat=LAT, lon=LON, depth_km=10, magnitude=magnitude
    )
    with transaction() as session:
        return events.enter(session, report)


def planned_pulls():
    """Every pull, strongest first, once the planner has run."""
    with transaction() as session:
        for event_id in planning.unplanned_events(session):
            planning.plan(session, event_id)
        return session.scalars(
            sa.select(Pull).order_by(Pull.priority.desc(), Pull.created_at)
        ).all()


def source_at(port, path="/live", **more):
    """The body of PUT /cameras/{id}/source."""
    address = f"rtsp://127.0.0.1:{port}{path}"
    return {"address": address, "username": USERNAME, "password": PASSWORD} | more


@contextmanager
def running(*arguments, log, environment=None):
    """A `shindocam` process, which writes to the file `log`."""
    with log.open("a") as output:
        process = subprocess.Popen(
            [sys.executable, "-m", "shindocam_cli", *map(str, arguments)],
            env=os.environ | (environment or {}),
            stdout=output,
            stderr=output,
        )
    with process:
        try:
            yield process
        finally:
            process.terminate()


def agent_result(recorded_at, measurement=None, waveform=None):
    """An honest agent's result as JSON, with changes to its measurement or its waveform."""
    floor = simulation.earthquake(seed=1, intensity=5.2, duration_s=8, onset_s=2)
    analysis = fuse({"audio": Shaking(floor, intensity_sigma=0.1, band_hz=(0.1, 10))})
    sent = Measured(
        recorded_at=recorded_at,
        measurement=analysis.measurement,
        waveform=AgentWaveform.of(analysis.motion),
    ).model_dump(mode="json")
    sent["measurement"] |= measurement or {}
    sent["waveform"] |= waveform or {}
    return sent
