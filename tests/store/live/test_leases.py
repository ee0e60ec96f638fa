from uuid import uuid4

import pytest
import sqlalchemy as sa

from shindocam_store.database import transaction
from shindocam_store.live import leases
from shindocam_store.tables.base import now
from shindocam_store.tables.live import Recorder
from tests.support.live import add_camera, add_event, planned_pulls

pytestmark = pytest.mark.usefixtures("store")
ONE, OTHER = uuid4(), uuid4()


def shares(*recorders):
    for _ in range(2):
        with transaction() as session:
            held = [{s.camera_id for s in leases.hold_share(session, each)} for each in recorders]
    return held


def test_recorders_share_the_cameras_and_take_over_from_a_dead_one():
    cameras = {add_camera() for _ in range(5)}
    add_camera(buffered=False)
    assert shares(ONE) == [cameras]
    one, other = shares(ONE, OTHER)
    assert (len(one), len(other), one | other) == (3, 2, cameras)
    with transaction() as session:
        session.execute(sa.update(Recorder).filter_by(id=ONE).values(lease_until=now()))
    assert shares(OTHER) == [cameras]


def test_no_camera_changes_hands_during_an_earthquake():
    cameras = {add_camera() for _ in range(2)}
    shares(ONE)
    add_event()
    planned_pulls()
    assert shares(ONE, OTHER) == [cameras, set()]
