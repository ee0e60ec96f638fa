from datetime import timedelta

import pytest
import sqlalchemy as sa

from shindocam_store.database import transaction
from shindocam_store.live import triggers
from shindocam_store.tables.base import now
from shindocam_store.tables.events import Event
from tests.support.live import add_camera

pytestmark = pytest.mark.usefixtures("store")


def events_after(shaken):
    """`shaken` holds a camera and how many seconds ago it triggered."""
    for camera_id, ago_s in shaken:
        with transaction() as session:
            triggers.record(session, camera_id, [now() - timedelta(seconds=ago_s)])
        with transaction() as session:
            triggers.weigh_new(session)
    with transaction() as session:
        return session.scalars(sa.select(Event)).all()


def test_separate_sites_within_seconds_open_one_provisional_event():
    [event] = events_after([(add_camera(km), 20 - km) for km in (0, 1, 4, 9, 12)])
    assert event.provisional
    assert (now() - event.origin_time).total_seconds() == pytest.approx(20, abs=5)


def test_one_camera_never_does():
    camera_id = add_camera()
    assert events_after([(camera_id, ago_s) for ago_s in (0, 1, 2, 3, 40, 80)]) == []


@pytest.mark.parametrize(
    ("north_km", "ago_s", "role"),
    [
        pytest.param((0, 0.1, 0.2), (0, 0, 0), "admin", id="one street"),
        pytest.param((0, 1, 2), (0, 25, 50), "admin", id="not together"),
        pytest.param((0, 100, 200), (0, 0, 0), "admin", id="other towns"),
        pytest.param((0, 1, 2), (0, 0, 0), "operator", id="unverified"),
    ],
)
def test_sites_that_prove_nothing_open_none(north_km, ago_s, role):
    assert (
        events_after(zip([add_camera(km, role=role) for km in north_km], ago_s, strict=True)) == []
    )


def test_three_knocks_in_a_dense_network_open_none():
    cameras = [add_camera(index * 0.1) for index in range(16)]
    assert events_after([(cameras[index], 0) for index in (0, 5, 10)]) == []
    assert len(events_after([(cameras[15], 0)])) == 1
