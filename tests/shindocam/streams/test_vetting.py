from datetime import UTC, datetime, timedelta

import pytest

from shindocam.errors import InputError
from shindocam.streams.agent_protocol import Measured
from shindocam.streams.vetting import check_measured
from tests.support.live import agent_result

START = datetime(2026, 3, 14, tzinfo=UTC)


def check(result):
    check_measured(Measured.model_validate(result), START, START + timedelta(seconds=40))


def test_honest_results_pass():
    check(agent_result(START))
    calm = {"status": "below_threshold", "intensity_at_most": 2.5}
    check({"recorded_at": START, "measurement": calm})


@pytest.mark.parametrize(
    ("measurement", "waveform", "fault"),
    [
        ({"intensity": 6.2, "jma_class": "6+"}, {}, "intensity does not follow"),
        ({"jma_class": "7"}, {}, "jma_class does not follow"),
        ({"pga_gal": 2000}, {}, "pga_gal does not follow"),
        ({"pgv_cm_s": None}, {}, "pgv_cm_s does not follow"),
        ({"intensity_sigma": 0}, {}, "sigma is not credible"),
        ({"intensity": None}, {}, "lacks an intensity"),
        ({"status": "below_threshold"}, {}, "nothing was measured"),
        ({"flags": [{"code": "x", "message": "a\nb"}]}, {}, "flags"),
        ({}, {"sample_hz": 2}, "length does not fit"),
        ({}, {"gal": {"x": [1, 2], "y": [1], "z": [1]}}, "axes do not match"),
        ({}, {"gal": {axis: [0] * 400 for axis in "xyz"}}, "flat"),
    ],
)
def test_figures_that_do_not_follow_from_the_waveform_are_refused(measurement, waveform, fault):
    with pytest.raises(InputError, match=fault):
        check(agent_result(START, measurement, waveform))


@pytest.mark.parametrize("hours", [-1, 1])
def test_footage_of_another_time_is_refused(hours):
    with pytest.raises(InputError, match="outside the window"):
        check(agent_result(START + timedelta(hours=hours)))
