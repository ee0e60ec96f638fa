import math

import numpy as np
import pytest

from shindocam.inversion.pendulum.free_swing import time_swing
from shindocam.simulation import earthquake, stillness
from tests.support.objects import CM_PER_PX, seen_px, swings_cm

OMEGA_RAD_S = math.sqrt(980.665 / 6.2)


@pytest.mark.parametrize("damping", [0.002, 0.02])
def test_a_wide_free_swing_gives_the_period_of_a_small_one(damping):
    swings = swings_cm(stillness(10), damping=damping, released_deg=(0, 30, 0))
    swing = time_swing(seen_px(swings)[1, :, 0], 30, string_px=6.2 / CM_PER_PX)
    # Uncorrected, a swing of 30° runs 1.7 % slow.
    assert swing.omega_rad_s == pytest.approx(OMEGA_RAD_S, rel=0.002)
    assert swing.damping == pytest.approx(damping, rel=0.1)


def test_the_hold_before_the_release_and_lost_frames_do_no_harm():
    aside_px = seen_px(swings_cm(stillness(10), released_deg=(0, 10, 0)))[1, :, 0]
    held_px = np.r_[np.linspace(319.5, aside_px[0], 30), np.full(45, aside_px[0]), aside_px]
    held_px[150:160] = np.nan
    assert time_swing(held_px, 30).omega_rad_s == pytest.approx(OMEGA_RAD_S, rel=0.003)


@pytest.mark.parametrize("floor", [stillness(6), earthquake(1, 4.0, duration_s=20, onset_s=1)])
def test_a_still_or_driven_weight_is_not_timed(floor):
    assert time_swing(seen_px(swings_cm(floor, damping=0.1))[1, :200, 0], 30) is None
