from datetime import UTC, datetime, timedelta

from shindocam.mapping.prior import Hypocentre
from shindocam.streams.windows import window_at

TOHOKU = Hypocentre(38.1, 142.86, 24, 9.0)
OSAKA = Hypocentre(34.84, 135.62, 13, 6.1)
ORIGIN = datetime(2011, 3, 11, 5, 46, 18, tzinfo=UTC)


def seconds(window):
    return [(time - ORIGIN).total_seconds() for time in (window.start, window.end)]


def test_a_great_earthquake_far_away_gets_minutes_and_begins_before_its_p_wave():
    start_s, end_s = seconds(window_at(TOHOKU, ORIGIN, 38.27, 140.87))
    assert 0 < start_s < 175 / 8
    assert 200 < end_s < 300


def test_a_moderate_one_nearby_gets_under_a_minute_and_does_not_reach_tokyo():
    start_s, end_s = seconds(window_at(OSAKA, ORIGIN, 34.8, 135.56))
    assert start_s < 0 < 30 < end_s < 60
    assert window_at(OSAKA, ORIGIN, 35.68, 139.77) is None


def test_an_origin_given_to_the_minute_covers_that_whole_minute():
    late = window_at(OSAKA, ORIGIN.replace(second=59), 34.8, 135.56)
    rounded = window_at(OSAKA, ORIGIN.replace(second=0), 34.8, 135.56)
    assert timedelta() < rounded.end - late.end < timedelta(seconds=2)
