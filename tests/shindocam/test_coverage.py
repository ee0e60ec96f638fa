from dataclasses import replace

import numpy as np
import pytest

from shindocam.coverage import covered, unfit
from shindocam.methods.estimate import Quiet, Shaking
from shindocam.motion import Motion
from shindocam.video.timeline import Timeline
from tests.support.exports import codes

WHOLE = Timeline.steady(600, 30)
BURST_GAL = 100 * np.sin(12 * WHOLE.times_s) * np.exp(-(((WHOLE.times_s - 10) / 2) ** 2))
SHAKING = Shaking(Motion(30, {"x": BURST_GAL}), (0.2, 15), 0.05)


def keeping(kept, **rest):
    return replace(WHOLE, kept=WHOLE.kept[kept], times_s=WHOLE.times_s[kept], **rest)


def blind(first_s, last_s):
    kept = (WHOLE.times_s <= first_s) | (WHOLE.times_s >= last_s)
    return keeping(kept, blind_s=((first_s, last_s),))


def test_four_frames_a_second_and_two_seconds_are_the_least():
    assert unfit(Timeline.steady(40, 4)) is None
    assert unfit(Timeline.steady(40, 3.75)).reason.code == "frame_rate_too_low"
    assert unfit(Timeline.steady(45, 30)).reason.code == "clip_too_short"


@pytest.mark.parametrize("timeline", [WHOLE, blind(1, 4), keeping(WHOLE.kept % 10 != 0)])
def test_harmless_gaps_leave_shaking_as_it_is(timeline):
    assert covered(SHAKING, timeline) is SHAKING


@pytest.mark.parametrize("timeline", [blind(9.8, 10.4), keeping(WHOLE.kept % 4 == 0)])
def test_frames_missing_from_the_strong_shaking_make_it_a_doubtful_lower_bound(timeline):
    weakened = covered(SHAKING, timeline)
    assert weakened.lower_bound
    assert weakened.intensity_sigma > 0.3
    assert codes(weakened) == ["frames_missing"]


def test_calm_cannot_be_claimed_for_time_that_was_not_filmed():
    assert codes(covered(Quiet(3), blind(5, 6))) == ["frames_missing"]
    assert covered(Quiet(3), blind(5, 15)).reason.code == "frames_missing"


def test_an_assumed_rate_widens_the_answer_and_asks_for_the_true_one():
    guessed = replace(WHOLE, rate_assumed=True)
    assert covered(SHAKING, guessed).intensity_sigma > 0.5
    assert covered(SHAKING, guessed).advice.code == "frame_rate_assumed"
    assert covered(Quiet(3), guessed).intensity_at_most > 3.5
