"""The search through a long export, with a stand-in for the analysis of each stretch."""

import numpy as np
import pytest

from shindocam.outcome import Analysis
from shindocam.survey import Progress, strongest
from shindocam.video.container import not_video
from shindocam.video.contents import Contents
from shindocam.video.search import STRETCH_S
from tests.support.exports import codes

TIMES_S = np.arange(3600 * 15) / 15
SHAKING_S = 40


def search(quakes, swellings, event_s=None, listener=None, damaged_s=-1):
    """`quakes` maps a start time to an intensity, and `swellings` to a growth of the packets."""
    sizes = np.random.default_rng(0).integers(400, 600, len(TIMES_S))
    for start_s, growth in swellings.items():
        sizes[(start_s <= TIMES_S) & (start_s + SHAKING_S > TIMES_S)] *= growth
    keyframes = np.arange(len(TIMES_S)) % 30 == 0
    contents = Contents(TIMES_S, np.where(keyframes, 30_000, sizes), keyframes)
    progress, decoded_s = Progress(listener), []

    def measure(stretch):
        assert keyframes[stretch.key]
        decoded_s.append(stretch.end_s - TIMES_S[stretch.key])
        progress.reached(stretch.stop - 1)
        if stretch.start_s <= damaged_s <= stretch.end_s:
            raise not_video()
        seen = [
            (intensity, at_s < stretch.start_s or at_s + SHAKING_S > stretch.end_s)
            for at_s, intensity in quakes.items()
            if stretch.start_s - SHAKING_S < at_s < stretch.end_s
        ]
        if not seen:
            return Analysis(status="below_threshold", intensity_at_most=2 + stretch.start_s / 3600)
        intensity, cut = max(seen)
        return Analysis(status="measured", intensity=intensity - 0.5 * cut, lower_bound=cut)

    found = strongest(contents, event_s, progress, measure)
    assert max(decoded_s) <= STRETCH_S + 2
    return found, sum(decoded_s) / 3600


def test_swollen_packets_lead_to_the_shaking():
    found, decoded = search({2000: 5.0}, {2000: 12, 500: 3, 3000: 3})
    assert (found.intensity, codes(found)) == (5.0, ["part_analysed"])
    assert decoded < 0.03


def test_a_crowd_that_swells_them_more_does_not_hide_it():
    found, decoded = search({2000: 4.0}, {2000: 4, 500: 12})
    assert found.intensity == 4.0
    assert decoded < 0.06


def test_the_stronger_of_two_earthquakes_is_reported_even_if_its_packets_are_smaller():
    assert search({500: 5.5, 2000: 5.0}, {500: 9, 2000: 12})[0].intensity == 5.5


def test_the_events_time_picks_its_own_shaking():
    found, decoded = search({500: 5.5, 2000: 4.0}, {500: 12}, event_s=1980)
    assert found.intensity == 4.0
    assert decoded < 0.07


@pytest.mark.parametrize("event_s", [None, 100, 2030, -32_400, 40_000, np.nan])
@pytest.mark.parametrize("swellings", [{}, {500: 12}], ids=["constant rate", "a crowd"])
def test_nothing_is_missed_when_the_hints_are_wrong(event_s, swellings):
    assert search({2000: 4.0}, swellings, event_s)[0].intensity == 4.0


@pytest.mark.parametrize("start_s", range(195, 245, 7))
def test_shaking_on_a_seam_is_whole_in_one_stretch(start_s):
    assert search({start_s: 4.0}, {})[0].intensity == 4.0


def test_damaged_minutes_do_not_hide_shaking_but_forbid_calling_the_hour_calm():
    assert search({2000: 4.0}, {}, damaged_s=10)[0].intensity == 4.0
    assert search({}, {}, damaged_s=10)[0].status == "unusable"


def test_a_calm_hour_is_gone_through_and_keeps_its_weakest_bound():
    heard = []
    found, decoded = search({}, {500: 12}, listener=heard.append)
    assert found.intensity_at_most > 2.9
    assert decoded >= 1
    assert heard == sorted(heard)
    assert 0 < heard[0] < heard[-1] == 1
