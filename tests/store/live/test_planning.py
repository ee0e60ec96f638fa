from datetime import timedelta

import pytest

from shindocam.errors import InputError
from shindocam.formats.feeds.report import Report
from shindocam.streams.health import StreamHealth
from shindocam_store import events
from shindocam_store.database import transaction
from shindocam_store.live import health, pulls, sources
from shindocam_store.tables.base import now
from shindocam_store.tables.live import Pull
from tests.support.live import LAT, LON, add_camera, add_event, planned_pulls

pytestmark = pytest.mark.usefixtures("store")


def claim(which=pulls.FOR_WORKERS):
    with transaction() as session:
        return pulls.claim_next(session, which)


def test_each_camera_in_range_is_asked_in_its_own_way_and_once():
    ways = {
        add_camera(1): "buffer",
        add_camera(10, agent=True): "agent",
        add_camera(20, buffered=False, playback="dahua"): "playback",
        add_camera(40, buffered=False): "live",
    }
    add_camera(900)
    add_event()
    planned_pulls()
    assert [(pull.camera_id, pull.way) for pull in planned_pulls()] == list(ways.items())


def test_the_strongest_expected_shaking_is_pulled_first():
    cameras = {km: add_camera(km, buffered=False, playback="dahua") for km in (30, 2, 60)}
    add_event(ago_s=600)
    planned_pulls()
    assert [claim().camera_id for _ in cameras] == [cameras[km] for km in (2, 30, 60)]
    assert claim() is None


def test_a_window_is_not_cut_before_it_has_ended():
    add_camera()
    add_event(ago_s=5)
    planned_pulls()
    assert claim(Pull.way == "buffer") is None


def test_a_recorders_last_report_on_a_deleted_source_is_not_taken_for_an_agent():
    camera_id = add_camera()
    with transaction() as session:
        sources.delete_source(session, camera_id)
        health.report(session, {camera_id: StreamHealth()}, "recorder")
    add_event()
    assert planned_pulls() == []


def test_history_pulls_nothing():
    add_camera()
    add_event(ago_s=30 * 86_400)
    assert planned_pulls() == []


def test_the_official_event_takes_over_a_provisional_events_pull():
    add_camera()
    with transaction() as session:
        events.open_provisional(session, now(), LAT, LON)
    [provisional] = planned_pulls()
    official = add_event(ago_s=4, magnitude=5)
    [pull] = planned_pulls()
    assert (pull.id, pull.event_id) == (provisional.id, official.id)
    assert pull.end < provisional.end


def test_a_much_larger_magnitude_pulls_a_longer_window_and_a_cancellation_none():
    add_camera()
    event = add_event(ago_s=300, magnitude=5)
    planned_pulls()
    with transaction() as session:
        events.correct(session, event.id, Report("correction", magnitude=7.5), None)
    longer, first = planned_pulls()
    assert longer.end > first.end + timedelta(seconds=30)
    with transaction() as session:
        events.correct(session, event.id, Report("correction"), True)
    assert planned_pulls() == []


def test_what_the_buffer_lacks_is_asked_of_the_shops_recorder_until_it_answers():
    add_camera(playback="hikvision")
    add_event(ago_s=3600)
    planned_pulls()
    for way, code in (("buffer", "stream_not_recorded"), ("playback", "stream_unreachable")):
        pull = claim(Pull.way == way)
        with transaction() as session:
            pulls.fail(session, pull, InputError(code, "No."))
    cut, playback = planned_pulls()
    assert (cut.state, playback.state, playback.start) == ("failed", "queued", cut.start)
    assert playback.due_at > now()


def test_a_dead_workers_pull_is_tried_again_but_not_for_ever():
    add_camera(buffered=False, playback="dahua")
    add_event(ago_s=600)
    planned_pulls()
    for _ in range(pulls.MAX_ATTEMPTS):
        pull = claim()
        with transaction() as session:
            session.get_one(Pull, pull.id).due_at = now() - timedelta(seconds=1)
            pulls.sweep(session)
    [pull] = planned_pulls()
    assert (pull.state, pull.error_code) == ("failed", "pull_interrupted")
