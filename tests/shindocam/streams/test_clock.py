import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from shindocam.streams.clock import place

START_S = 1_800_000_000.0


def taken(fps=25, seconds=40):
    return np.arange(fps * seconds) / fps


def arriving(taken_s, stall_s=(0, 0)):
    """Late by up to 80 ms, in order, and all at once after a stall of the link."""
    arrivals_s = taken_s + np.random.default_rng(0).uniform(0, 0.08, len(taken_s))
    arrivals_s[(arrivals_s > stall_s[0]) & (arrivals_s < stall_s[1])] = stall_s[1]
    return START_S + np.maximum.accumulate(arrivals_s)


def error_s(timing, taken_s):
    return np.abs(timing.times_s - START_S - taken_s).max()


def with_fault(stamps_s, where, shift_s):
    stamps_s = stamps_s.copy()
    stamps_s[where] += shift_s
    return np.round(stamps_s * 90_000) / 90_000  # RTP counts whole ticks.


@pytest.mark.parametrize(
    ("where", "shift_s"),
    [
        pytest.param(slice(None), 5 * 86_400, id="start at days"),
        pytest.param(slice(400, None), -3600, id="reset backwards"),
        pytest.param(slice(400, None), -0.2, id="slip backwards"),
        pytest.param(slice(400, None), 7, id="leap forwards"),
        pytest.param(400, 90, id="one frame far ahead"),
        pytest.param(400, 0.2, id="one frame a little ahead"),
        pytest.param(400, -90, id="one frame far behind"),
        pytest.param(400, -0.04, id="one stamp twice"),
        pytest.param(0, 90, id="first frame ahead"),
        pytest.param(-1, 90, id="last frame ahead"),
        pytest.param(0, np.nan, id="first stamp missing"),
    ],
)
def test_faulty_stamps_are_mended_to_an_even_pace(where, shift_s):
    timing = place(with_fault(taken(), where, shift_s), arriving(taken()))
    assert np.diff(timing.times_s) == pytest.approx(0.04, abs=1e-4)
    assert error_s(timing, taken()) < 0.08
    assert not timing.rate_corrected


@pytest.mark.parametrize("true_fps", [21, 24, 30])
def test_a_camera_that_stamps_25_is_timed_by_what_it_delivers(true_fps):
    truth_s = taken(true_fps)
    timing = place(np.arange(len(truth_s)) / 25, arriving(truth_s, stall_s=(10, 13)))
    assert error_s(timing, truth_s) < 0.02
    assert timing.rate_corrected


@pytest.mark.parametrize("stall_s", [(10, 14), (5, 25), (28, 45)])
def test_a_stalled_link_does_not_bend_good_stamps(stall_s):
    timing = place(taken(), arriving(taken(), stall_s))
    assert error_s(timing, taken()) < 0.01
    assert not timing.rate_corrected


def test_a_backlog_sent_on_connecting_does_not_bend_good_stamps():
    timing = place(taken(), arriving(taken(), stall_s=(-1, 4)))
    assert error_s(timing, taken()) < 0.01


def test_frames_that_were_really_lost_leave_their_gap():
    truth_s = np.delete(taken(), slice(300, 380))
    assert error_s(place(truth_s, arriving(truth_s)), truth_s) < 0.01


@pytest.mark.parametrize("stamps_follow", [True, False])
@pytest.mark.parametrize("rates", [(25, 10), (10, 25)])
def test_night_mode_changes_the_rate_in_mid_stream(rates, stamps_follow):
    truth_s = np.concatenate([taken(rates[0], 20), 20 + taken(rates[1], 20)])
    stamps_s = truth_s if stamps_follow else np.arange(len(truth_s)) / 25
    assert error_s(place(stamps_s, arriving(truth_s)), truth_s) < 0.1


def test_b_frames_keep_their_order_of_showing():
    truth_s = taken(seconds=40)[1:].reshape(-1, 3)[:, [2, 0, 1]].ravel()
    truth_s = np.concatenate([[0], truth_s])
    timing = place(with_fault(truth_s, 0, np.nan), arriving(np.sort(truth_s)))
    assert timing.times_s - timing.times_s[0] == pytest.approx(truth_s, abs=1e-4)


def test_stamps_that_stand_still_give_way_to_arrivals():
    timing = place(np.zeros(1000), arriving(taken()))
    assert error_s(timing, taken()) < 0.08
    assert timing.rate_corrected


STEPS = st.tuples(st.sampled_from([0, 0.04, -0.04, 0.12, 9, -9]), st.sampled_from([0, 0.04, 1, 5]))


@given(st.lists(STEPS, min_size=1, max_size=60))
@example([(0, 0), (0, 5), (0, 5), (9, 0), *[(0.12, 0), (-0.04, 0)] * 5])
def test_any_stamps_give_a_time_for_every_packet(steps):
    stamps_s, arrivals_s = np.cumsum(np.array(steps, float), axis=0).T
    times_s = place(stamps_s, START_S + arrivals_s).times_s
    assert np.isfinite(times_s).sum() == len(steps)
