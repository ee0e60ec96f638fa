import numpy as np
import pytest

from shindocam.inversion.mount.sway import sway_of
from shindocam.simulation import earthquake
from tests.support.swings import bent_rad, filmed


@pytest.mark.parametrize("seed", range(4))
def test_shaking_alone_holds_no_slip(seed):
    floor = earthquake(seed, intensity=6, duration_s=12, onset_s=2)
    assert sway_of(*filmed(bent_rad(floor))).slips == ()


@pytest.mark.parametrize("stages_s", [(5.0,), (4.6, 5.0, 5.7)])
def test_a_slip_is_taken_out_whether_it_comes_at_once_or_in_stages(stages_s):
    floor = earthquake(1, intensity=5, duration_s=12, onset_s=2)
    turn_rad = bent_rad(floor)
    given = np.mean([np.clip((floor.times_s - at_s) / 0.1, 0, 1) for at_s in stages_s], axis=0)
    slipped = sway_of(*filmed(turn_rad + np.outer(given, (0.02, 0, 0.015))))
    steady = sway_of(*filmed(turn_rad))
    size_px = sum(slip.size_px for slip in slipped.slips)
    assert size_px / slipped.px_per_rad == pytest.approx((0.02, 0, 0.015), abs=5e-4)
    assert np.std(slipped.turn_px - steady.turn_px) < 0.3 * np.std(steady.turn_px)
