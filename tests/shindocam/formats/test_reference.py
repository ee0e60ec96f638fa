import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from shindocam.formats.reference import read_reference
from shindocam.motion import GRAVITY_GAL
from tests.support import formats as made
from tests.support.formats import phone_log, refusal

PHYPHOX = ",".join(['"Time (s)"', *(f'"Linear Acceleration {axis} (m/s^2)"' for axis in "xyz")])


def peaks_gal(data):
    gal = read_reference("log", data).gal
    return [np.abs(gal[axis]).max() for axis in "xyz"]


def log_of(header, times, rows):
    lines = (",".join(map(str, [time, *row])) for time, row in zip(times, rows, strict=True))
    return "\n".join([header, *lines]).encode()


LOGS = {
    "phyphox": phone_log(PHYPHOX),
    "phyphox with decimal commas": phone_log(PHYPHOX).replace(b",", b";").replace(b".", b","),
    "phyphox's zip": made.zip_of({"Raw Data.csv": phone_log(PHYPHOX), "meta/device.csv": b"a"}),
    "physics toolbox g-force": phone_log("time,gFx,gFy,gFz", GRAVITY_GAL, GRAVITY_GAL),
    "physics toolbox linear": phone_log("time,ax,ay,az"),
    "sensor logger's zip": made.zip_of(
        {
            "Gyroscope.csv": phone_log("seconds_elapsed,x,y,z", 7),
            "Accelerometer.csv": phone_log("seconds_elapsed,x,y,z"),
        }
    ),
    "g, shown by gravity": phone_log("seconds_elapsed,x,y,z", GRAVITY_GAL, GRAVITY_GAL),
    "gal": phone_log("time_s,x_gal,y_gal,z_gal", 1),
    "a station's file": made.jma_csv(),
    "a station's bundle": made.tar_of(made.kiknet_files()),
}


@pytest.mark.parametrize("form", LOGS)
def test_each_reference_comes_out_in_gal(form):
    assert peaks_gal(LOGS[form]) == pytest.approx([200, 100, 50], rel=0.01)


def test_a_tilted_phone_is_levelled_by_gravity():
    motion = made.shaking()
    x, y, z = motion.gal.values()
    tilted = Rotation.from_euler("x", 70, degrees=True).apply(np.array([x, y, z + GRAVITY_GAL]).T)
    log = log_of("t,x,y,z", motion.times_s, tilted / 100)
    assert peaks_gal(log) == pytest.approx([200, 100, 50], rel=0.01)


def test_jittered_and_repeated_clock_times_become_even_across_midnight():
    times_s = (np.arange(400) / 100 + np.random.default_rng(1).uniform(0, 0.009, 400)).round(3)
    times_s = np.repeat(times_s, 2)
    clock = [
        (f"23:59:{58 + t:06.3f}" if t < 2 else f"00:00:{t - 2:06.3f}").replace(".", ":")
        for t in times_s
    ]
    rows = [(np.sin(2 * np.pi * 3 * (t - times_s[0])), 0.1, 0) for t in times_s]
    motion = read_reference("log", log_of("time,ax,ay,az", clock, rows))
    assert motion.sample_hz == pytest.approx(100, rel=0.01)
    np.testing.assert_allclose(motion.gal["x"], 100 * np.sin(6 * np.pi * motion.times_s), atol=2)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (phone_log("time,x,y,z"), "unknown_unit"),
        (phone_log("time,x (rad/s),y (rad/s),z (rad/s)"), "unknown_unit"),
        (phone_log() + b"\n3.0,1,1,1", "log_has_gap"),
        (phone_log() + b"\n1.0,1,1,1", "time_runs_backwards"),
        (log_of("time,ax,ay,az", range(0, 2000, 10), np.ones((200, 3))), "log_too_sparse"),
        (b"time,ax,ay,az\n", "log_too_short"),
        (made.zip_of({"a": made.jma_csv(), "b": made.nied_csv()}), "not_one_record"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_reference_that_would_miscalibrate_is_refused(data, code):
    assert refusal(read_reference, "log", data).code == code
