import numpy as np
import pytest

from shindocam.streams.meter import Meter
from shindocam.streams.packets import Kind, Packet


def metered(seconds, stamp_of):
    meter, delays_s = Meter(), np.random.default_rng(0).uniform(0, 0.04, 21 * seconds)
    for index, delay_s in enumerate(delays_s):
        meter.feed(Packet(Kind.FRAME, 1e9 + index / 21 + delay_s, stamp_of(index / 21), b""))
    return meter


def test_drift_is_found_through_jitter_and_a_reset_of_the_stamps():
    meter = metered(600, lambda time_s: (time_s * (1 + 80e-6)) % 350)
    assert meter.drift_ppm == pytest.approx(80, abs=10)


def test_the_rate_is_what_arrives_and_not_what_is_stamped():
    meter = metered(30, lambda time_s: time_s * 21 / 25)
    assert meter.frame_hz == pytest.approx(21, abs=0.2)
    assert meter.drift_ppm is None
