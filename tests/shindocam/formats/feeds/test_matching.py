from dataclasses import replace
from datetime import timedelta
from functools import reduce
from itertools import permutations

import pytest

from shindocam.formats.feeds.matching import combined, mismatch, revised
from shindocam.formats.feeds.report import Report
from tests.support.formats import ORIGIN


def after(seconds):
    return ORIGIN + timedelta(seconds=seconds)


JMA = Report("jma", ("1",), after(200), "actual", after(-34), 34.8, 135.6, 10, 6.1, "Mj", "大阪")
USGS = Report("usgs", ("a",), after(900), "actual", ORIGIN, 34.9, 135.7, 14, 5.5, "mww", "Osaka")
P2P = replace(JMA, source="p2pquake", ids=())
CAMERAS = Report("cameras", origin_time=after(45), lat=35.2, lon=136.9)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        (JMA, USGS, True),
        (JMA, P2P, True),
        (JMA, CAMERAS, True),
        (USGS, CAMERAS, True),
        # It began a second before the minute in which it was detected.
        (JMA, replace(USGS, origin_time=after(-35)), True),
        (JMA, Report("p2pquake", origin_time=JMA.origin_time), True),
        (JMA, replace(JMA, ids=("2",)), False),
        (JMA, replace(P2P, origin_time=after(26)), False),
        # A foreshock two minutes earlier, at the same place.
        (JMA, replace(USGS, origin_time=after(-125)), False),
        (JMA, replace(USGS, lat=36.5), False),
        (USGS, replace(USGS, source="quakeml", origin_time=after(20)), False),
        (USGS, replace(CAMERAS, origin_time=after(-60)), False),
        (USGS, replace(CAMERAS, lat=43.0, lon=141.3), False),
    ],
)
def test_reports_of_one_earthquake_are_told_from_those_of_two(one, other, same):
    assert (mismatch(one, [other]) is not None) == same
    assert (mismatch(other, [one]) is not None) == same


def test_of_two_earthquakes_in_one_minute_the_like_sized_one_fits_better():
    assert mismatch(USGS, [JMA]) < mismatch(USGS, [replace(JMA, magnitude=3.0)])


def test_jma_gives_the_hypocentre_and_another_agency_the_seconds():
    for reports in permutations([JMA, USGS, CAMERAS]):
        assert combined(reports) == replace(JMA, origin_time=ORIGIN)


def test_a_correction_overrules_only_what_it_states():
    together = combined([JMA, Report("correction", magnitude=5.6, magnitude_type="Mw")])
    assert (together.magnitude, together.magnitude_type, together.lat) == (5.6, "Mw", 34.8)


def test_a_correction_can_cancel_an_earthquake_or_confirm_the_cameras():
    assert combined([JMA, Report("correction", standing="cancelled")]).standing == "cancelled"
    confirmed = combined([CAMERAS, Report("correction", lat=34.8, lon=135.6)])
    assert (confirmed.source, confirmed.origin_time, confirmed.lat) == ("manual", after(45), 34.8)


def test_the_cameras_centre_never_passes_for_an_epicentre():
    assert combined([CAMERAS, Report("jma", origin_time=JMA.origin_time)]).lat is None


def test_an_earthquake_stands_while_any_source_stands_by_it():
    cancelled = replace(JMA, standing="cancelled")
    assert combined([cancelled]).standing == "cancelled"
    assert combined([cancelled, USGS]) == USGS


def test_revisions_give_the_same_result_in_any_order():
    first = Report("jma", ("1",), after(90), origin_time=JMA.origin_time)
    update = replace(JMA, issued_at=after(7200), magnitude=6.3, depth_km=13)
    for messages in permutations([first, JMA, update]):
        assert reduce(revised, messages) == update


def test_a_late_telegram_of_intensities_erases_no_hypocentre():
    late = Report("jma", ("1",), after(300), origin_time=JMA.origin_time)
    assert revised(JMA, late) == replace(JMA, issued_at=after(300))
