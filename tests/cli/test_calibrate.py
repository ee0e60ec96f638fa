import tomllib

import numpy as np
import pytest
from click.testing import CliRunner

import shindocam
from shindocam.measures.intensity import jma_intensity
from shindocam.motion import Motion
from shindocam.simulation import Bracket, Setup, film, stillness
from shindocam_cli.main import cli


def run(*arguments):
    return CliRunner().invoke(cli, ["calibrate", *map(str, arguments)])


def test_prints_a_profile_from_a_tap_and_asks_for_the_arm(tmp_path):
    setup = Setup(mount=Bracket(natural_hz=6, damping=0.03), disturbance="knock")
    result = run(film(tmp_path / "tap.mp4", stillness(duration_s=5), setup).path)
    assert tomllib.loads(result.stdout)["mount"]["natural_hz"] == pytest.approx(6, rel=0.02)
    assert "arm_m" in result.stderr


def test_writes_a_profile_from_a_phones_log_that_then_measures_well(shaken_clip, tmp_path):
    floor, log, profile = shaken_clip.floor, tmp_path / "phone.csv", tmp_path / "camera.toml"
    x, y, z = (floor.gal[axis] / 100 for axis in "xyz")
    rows = np.column_stack([floor.times_s + 431.7, -y, x, z + 9.81])
    np.savetxt(log, rows, "%.4f", ",", header="time,x,y,z", comments="")
    profile.write_text("[camera]\nhfov_deg = 80\n")

    result = run(shaken_clip.path, "--profile", profile, "--reference", log, "--output", profile)

    assert (result.exit_code, result.output) == (0, "")
    written = tomllib.loads(profile.read_text())
    assert written["camera"] == {"hfov_deg": 80}
    assert written["mount"]["arm_m"] == pytest.approx(shaken_clip.profile.mount.arm_m, rel=0.1)
    measured = shindocam.analyze(shaken_clip.path, profile)
    level = Motion(floor.sample_hz, {axis: floor.gal[axis] for axis in measured.axes})
    assert jma_intensity(measured.motion) == pytest.approx(jma_intensity(level), abs=0.04)


def test_a_clip_with_no_tap_gets_one_line_and_status_two(shaken_clip):
    result = run(shaken_clip.path)
    assert result.exit_code == 2
    assert result.output.count("\n") == 1
    assert "tap it once" in result.output
