"""Earthquakes and measurements put straight into a store."""

import secrets
from datetime import timedelta

import sqlalchemy as sa

from shindocam.formats.feeds.reader import read_feed
from shindocam.formats.feeds.report import Report
from shindocam.measurement import Measurement
from shindocam_store import accounts, events, sites
from shindocam_store.callers import Caller
from shindocam_store.database import transaction
from shindocam_store.measurements import save_measurement
from shindocam_store.tables.base import now
from shindocam_store.tables.events import Event
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera
from tests.support.formats import HYPOCENTRE, ORIGIN


def after(seconds):
    return ORIGIN + timedelta(seconds=seconds)


def enter(seconds=0, simulated=False, **facts):
    report = Report("manual", origin_time=after(seconds), **(HYPOCENTRE | facts))
    with transaction() as session:
        return events.enter(session, report, simulated)


def receive(data):
    """The outcome of a message that holds one report."""
    (report,) = read_feed(data, "feed").reports
    with transaction() as session:
        return events.receive(session, report)[0]


def all_events():
    with transaction() as session:
        return session.scalars(sa.select(Event).order_by(Event.origin_time)).all()


def new_agency(session):
    return Caller(accounts.create_user(session, secrets.token_hex(4), None, "agency").id, "agency")


def measure(recorded_s, event=None, **said):
    """Of a camera near the epicentre, whose clip began `recorded_s` after the origin."""
    said = {"status": "measured", "intensity": 5.0, "intensity_sigma": 0.2, "onset_s": 20} | said
    with transaction() as session:
        site = sites.create_site(session, new_agency(session), name="Shop", lat=34.75, lon=135.55)
        session.add(camera := Camera(site_id=site.id, name="Till", profile={}))
        session.flush()
        row = StoredMeasurement(
            site_id=site.id,
            camera_id=camera.id,
            event_id=event and event.id,
            source="upload",
            fingerprint=secrets.token_hex(),
            received_at=now(),
            recorded_at=after(recorded_s),
        )
        save_measurement(session, row, Measurement(**said), None)
    return row


def event_id_of(measurement):
    with transaction() as session:
        return session.get_one(StoredMeasurement, measurement.id).event_id
