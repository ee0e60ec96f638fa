from datetime import timedelta

import pytest
import sqlalchemy as sa

from shindocam_store import rebuilds
from shindocam_store.database import new_session
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip
from shindocam_store.tables.events import Event
from shindocam_store.tables.maps import MapVersion, Rebuild
from tests.support.rows import new_camera, new_clip


@pytest.fixture
def session(store):
    """It never commits, so the messages that it would send can be counted."""
    with new_session() as session:
        yield session


@pytest.fixture
def event_id(session):
    event = Event(origin_time=now())
    session.add(event)
    session.flush()
    rebuilds.request_rebuild(session, event.id)
    return event.id


def messages(session):
    return len(session.info.pop("after_commit", []))


def let_time_pass(session):
    session.execute(sa.update(Rebuild).values(due_at=now() - timedelta(seconds=1)))


def test_a_burst_of_requests_makes_one_build(session, event_id):
    for _ in range(20):
        rebuilds.request_rebuild(session, event_id)
    assert messages(session) == 1
    claim = rebuilds.claim(session, event_id)
    assert rebuilds.claim(session, event_id) is None
    rebuilds.finish(session, claim, took_s=1)
    assert (messages(session), rebuilds.is_pending(session, event_id)) == (0, False)
    assert rebuilds.claim(session, event_id) is None


def test_what_arrives_during_a_build_gets_the_next(session, event_id):
    claim = rebuilds.claim(session, event_id)
    messages(session)
    rebuilds.request_rebuild(session, event_id)
    assert (messages(session), rebuilds.is_overtaken(session, claim)) == (0, True)
    rebuilds.finish(session, claim, took_s=1)
    assert messages(session) == 1
    assert rebuilds.claim(session, event_id)


def test_a_dead_workers_build_is_taken_over_and_it_can_no_longer_publish(session, event_id):
    dead = rebuilds.claim(session, event_id)
    messages(session)
    rebuilds.queue_overdue(session)
    assert messages(session) == 0
    let_time_pass(session)
    rebuilds.queue_overdue(session)
    assert messages(session) == 1
    assert rebuilds.renew(session, rebuilds.claim(session, event_id))
    assert not rebuilds.renew(session, dead)


def test_a_map_that_keeps_failing_waits_for_the_next_change(session, event_id):
    for _ in range(rebuilds.MOST_ATTEMPTS):
        rebuilds.leave_to_sweep(session, rebuilds.claim(session, event_id))
    messages(session)
    let_time_pass(session)
    rebuilds.queue_overdue(session)
    assert messages(session) == 0
    rebuilds.request_rebuild(session, event_id)
    rebuilds.queue_overdue(session)
    assert messages(session) == 1


def test_a_map_rests_while_its_clips_queue_but_not_for_long(store):
    clip = new_clip(new_camera())
    with new_session() as session:
        event = Event(origin_time=now())
        session.add(event)
        session.flush()
        clip = session.get(Clip, clip.id)
        clip.event_id = event.id
        rebuilds.request_rebuild(session, event.id)
        assert not rebuilds.put_off(session, event.id)

        counts = {"stations": 0, "cameras": 1, "set_aside": 0}
        blank = {"event": {}, "outliers": {}, "listing_json_zlib": b"", "comparison_json": b""}
        version = MapVersion(event_id=event.id, version=50, inputs_sha256="", **counts, **blank)
        session.add(version)
        messages(session)
        assert (rebuilds.put_off(session, event.id), messages(session)) == (True, 1)

        clip.state = "done"
        assert not rebuilds.put_off(session, event.id)
        clip.state, version.created_at = "queued", now() - timedelta(seconds=31)
        assert not rebuilds.put_off(session, event.id)
