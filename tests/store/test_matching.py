import pytest

from tests.support import formats as made
from tests.support.events import all_events, enter, event_id_of, measure, receive

pytestmark = pytest.mark.usefixtures("store")


def test_a_clock_may_be_minutes_off_but_not_an_hour():
    event = enter()
    found = [measure(seconds).event_id for seconds in (-8 * 60, 0, 8 * 60, 3600)]
    assert found == [event.id, event.id, event.id, None]
    assert measure(-3600, onset_s=3610).event_id == event.id


def test_a_measurement_waits_for_its_event_and_leaves_a_cancelled_one():
    measurement = measure(-200)
    assert measurement.event_id is None
    receive(made.jma_telegram())
    assert event_id_of(measurement) == all_events()[0].id
    receive(made.jma_telegram(issued="2025-06-18T05:00:00Z", kind="取消"))
    assert event_id_of(measurement) is None


def test_strength_tells_a_main_shock_from_a_nearer_foreshock_unless_a_person_chose():
    foreshock = enter(-120, magnitude=3.5)
    strong, weak, chosen = measure(-130), measure(-130, intensity=2.3), measure(-130, foreshock)
    assert strong.event_id == foreshock.id
    main = enter()
    found = [event_id_of(measurement) for measurement in (strong, weak, chosen)]
    assert found == [main.id, foreshock.id, foreshock.id]


def test_an_earthquake_too_far_to_be_felt_takes_no_clip():
    enter(lat=54.7, lon=-159.6, magnitude=7.4)
    assert measure(0).event_id is None


def test_a_quiet_clip_is_never_taken_on_its_clock_alone_to_show_that_nothing_shook():
    enter()
    quiet = {"intensity": None, "intensity_sigma": None, "onset_s": None, "intensity_at_most": 2}
    assert measure(-300, status="below_threshold", **quiet).event_id is None
