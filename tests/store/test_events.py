from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from shindocam.formats.feeds.report import Report
from shindocam.formats.stations.bundle import read_stations
from shindocam_store import events, stations
from shindocam_store.database import transaction
from shindocam_store.tables.stations import StationObservation
from tests.support import formats as made
from tests.support.events import after, all_events, enter, event_id_of, measure, receive
from tests.support.waiting import wait_for

pytestmark = pytest.mark.usefixtures("store")

JMA = made.jma_telegram()
USGS = made.as_json(made.usgs_feature())
P2PQUAKE = made.as_json(made.p2pquake_message())


def provisional(seconds, lat=34.7, lon=135.5):
    with transaction() as session:
        return events.open_provisional(session, after(seconds), lat, lon)


def correct(event, cancelled=None, **facts):
    with transaction() as session:
        return events.correct(session, event.id, Report("correction", **facts), cancelled)


def test_a_revision_updates_its_event_and_an_older_message_does_not():
    revision = made.jma_telegram(issued="2025-06-18T06:00:00Z", magnitude="6.3")
    outcomes = [receive(data) for data in (JMA, JMA, revision, JMA)]
    assert outcomes == ["created", "unchanged", "updated", "unchanged"]
    assert [event.magnitude for event in all_events()] == [6.3]


def test_sources_that_report_at_once_make_one_event():
    with ThreadPoolExecutor(4) as threads:
        outcomes = list(threads.map(receive, (USGS, P2PQUAKE, JMA, made.QUAKEML)))
    (event,) = all_events()
    assert outcomes.count("created") == 1
    assert (event.magnitude, event.magnitude_type, event.name) == (6.1, "Mj", "大阪府北部")
    assert event.origin_time == made.ORIGIN


def test_an_aftershock_and_a_second_entry_by_hand_are_events_of_their_own():
    first = enter()
    assert receive(JMA) == "updated"
    assert receive(made.jma_telegram(event_id="20250618125855")) == "created"
    assert enter().id != first.id


def test_a_drill_opens_nothing_and_a_cancellation_outlasts_a_repeat():
    cancellation = made.jma_telegram(issued="2025-06-18T05:00:00Z", kind="取消")
    assert [receive(made.jma_telegram(status="訓練")), receive(cancellation)] == ["ignored"] * 2
    assert [receive(data) for data in (JMA, cancellation, JMA)][1:] == ["updated", "unchanged"]
    assert [event.cancelled for event in all_events()] == [True]


def test_a_simulated_event_never_takes_an_agency_s_report():
    enter(simulated=True)
    assert receive(JMA) == "created"


def test_a_correction_outlasts_later_messages_and_can_be_added_to():
    receive(P2PQUAKE)
    (event,) = all_events()
    correct(event, cancelled=True, magnitude=5.0)
    correct(event, place="Drill")
    receive(made.as_json(made.p2pquake_message(issued="2025/06/18 14:00:00", depth=20)))
    (event,) = all_events()
    assert (event.cancelled, event.magnitude, event.name, event.depth_km) == (True, 5, "Drill", 20)
    assert not correct(event, cancelled=False).cancelled


def test_a_provisional_event_becomes_the_official_one():
    opened = provisional(8)
    assert opened.provisional
    assert receive(JMA) == "updated"
    (event,) = all_events()
    assert (event.id, event.provisional, event.lat) == (opened.id, False, 34.8)
    assert provisional(12).id == event.id


def test_a_dismissed_provisional_event_does_not_swallow_a_real_one():
    correct(provisional(8), cancelled=True)
    assert receive(JMA) == "created"


def test_merged_events_keep_their_ids_measurements_and_stations():
    east, west = provisional(100, 35.7, 139.7), provisional(105, 33.6, 131.0)
    measurements = [measure(0, event) for event in (east, west)]
    with transaction() as session:
        for event, own in ((east, "E"), (west, "W")):
            table = f"code,lat,lon,intensity\nBOTH,34,135,3\n{own},35,135,4".encode()
            measured, _ = stations.measure_all(read_stations([("t", table)]))
            stations.save_stations(session, event, measured)
    assert len(all_events()) == 2
    receive(USGS)
    (event,) = all_events()
    assert {event_id_of(measurement) for measurement in measurements} == {event.id}
    with transaction() as session:
        assert {events.get_event(session, old.id).id for old in (east, west)} == {event.id}
        assert [row.code for row in stations.stations_of(session, event)] == ["BOTH", "E", "W"]


@pytest.mark.parametrize("database", ["postgis"])
def test_what_is_saved_during_a_merge_is_moved_too():
    def merge_is_waiting():
        with transaction() as session:
            return session.scalar(sa.text("SELECT count(*) FROM pg_locks WHERE NOT granted"))

    doubles = provisional(100, 35.7, 139.7), provisional(105, 33.6, 131.0)
    with ThreadPoolExecutor(1) as thread, transaction() as session:
        for number, event in enumerate(doubles):
            said = {"code": str(number), "name": "", "network": "", "lat": 35, "lon": 135}
            session.add(StationObservation(event_id=event.id, intensity=4, **said))
        session.flush()
        thread.submit(receive, USGS)
        wait_for(merge_is_waiting)
    (event,) = all_events()
    with transaction() as session:
        assert [row.code for row in stations.stations_of(session, event)] == ["0", "1"]


def test_two_events_become_one_when_a_revision_brings_them_together():
    receive(JMA)
    assert receive(made.as_json(made.usgs_feature(position=(138.0, 33.0, 10)))) == "created"
    receive(made.as_json(made.usgs_feature(updated=after(3600).timestamp() * 1000)))
    assert len(all_events()) == 1
    assert receive(made.jma_telegram(issued="2025-06-18T06:00:00Z", magnitude="6.3")) == "updated"
