import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shindocam.video.stamps import ASSUMED_HZ, camera_period_s, repair

TRUE_S = np.arange(300) / 25


def changed(where, values):
    stamps_s = TRUE_S.copy()
    stamps_s[where] = values
    return stamps_s


SPOILED = {
    "start after days": TRUE_S + 220_934.6,
    "one far ahead": changed(100, 5000),
    "one a few seconds ahead": changed(100, 9),
    "one a few frames ahead": changed(100, TRUE_S[103]),
    "one far behind": changed(100, -70),
    "the first is zero": changed(0, -86_400),
    "two swapped": changed([100, 101], TRUE_S[[101, 100]]),
    "clock set back": changed(slice(150, None), TRUE_S[150:] - 3600),
    "clock set back a little": changed(slice(150, None), TRUE_S[150:] - 0.4),
    "clock set forward": changed(slice(150, None), TRUE_S[150:] + 3600),
    "decoding order": TRUE_S.reshape(-1, 4)[:, [0, 3, 1, 2]].ravel(),
    "only on some frames": np.where(np.arange(300) % 7 == 3, TRUE_S, np.nan),
    "whole seconds": np.floor(TRUE_S),
    "network jitter": TRUE_S + np.random.default_rng(0).exponential(0.012, 300),
    "arriving in pairs": np.repeat(TRUE_S[1::2], 2) + np.tile([0, 0.001], 150),
}


@pytest.mark.parametrize("fault", SPOILED)
def test_spoiled_stamps_are_repaired_whatever_the_header_says(fault):
    np.testing.assert_allclose(repair(SPOILED[fault], 30).times_s, TRUE_S, atol=0.004)


@pytest.mark.parametrize(
    "stamps_s", [np.full(300, np.nan), np.zeros(300), np.arange(300) / 180_000]
)
def test_senseless_stamps_give_way_to_the_stated_rate(stamps_s):
    stated, unstated = repair(stamps_s, 25), repair(stamps_s, None)
    np.testing.assert_allclose(stated.times_s, TRUE_S)
    assert not stated.rate_assumed
    assert unstated.rate_assumed
    assert unstated.times_s[1] == 1 / ASSUMED_HZ


@pytest.mark.parametrize("lost", ["every tenth", "at random", "three seconds"])
def test_lost_frames_leave_their_gaps(lost):
    kept = {
        "every tenth": np.arange(300) % 10 != 5,
        "at random": np.random.default_rng(1).random(300) > 0.2,
        "three seconds": (TRUE_S < 4) | (TRUE_S > 7),
    }[lost]
    true_s = np.arange(300)[kept] / 30
    times_s = repair(true_s.round(3), 30).times_s
    np.testing.assert_allclose(times_s, true_s - true_s[0], atol=2e-4)


def test_lost_frames_are_told_from_jitter():
    true_s = np.delete(TRUE_S, [40, 90, 91, 200])
    stamps_s = true_s + np.random.default_rng(2).uniform(0, 0.012, len(true_s))
    np.testing.assert_allclose(repair(stamps_s, 25).times_s, true_s, atol=0.003)


def test_a_change_of_rate_at_night_is_kept():
    true_s = np.concatenate([TRUE_S, 12 + np.arange(100) / 15])
    times_s = repair(true_s, 25).times_s
    np.testing.assert_allclose(times_s, true_s, atol=1e-6)
    assert camera_period_s(times_s) == pytest.approx(0.04)


def test_a_recorder_that_idles_still_has_its_full_rate():
    times_s = np.concatenate([np.arange(200.0), 200 + np.arange(60) / 15])
    assert 1 / camera_period_s(repair(times_s, None).times_s) == pytest.approx(15)


def test_a_clock_jump_is_reported():
    assert repair(SPOILED["clock set back"], 25).jumped
    assert not repair(SPOILED["one far ahead"], 25).jumped


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.integers(-(2**62), 2**62) | st.integers(0, 400) | st.none(), min_size=1))
def test_any_stamps_become_rising_times(ticks):
    times_s = repair(np.array(ticks, float) / 1000, None).times_s
    assert len(times_s) == len(ticks)
    assert times_s[0] == 0
    assert np.isfinite(times_s).all()
    assert (np.diff(times_s) > 0).all()
