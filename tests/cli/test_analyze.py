import json

import numpy as np
import obspy
import pytest
from click.testing import CliRunner
from matplotlib.image import imread

from shindocam.formats.profile import profile_toml
from shindocam_cli.main import cli
from tests.support.cameras import CameraServer
from tests.support.exports import panning, write


def run(*arguments):
    return CliRunner().invoke(cli, ["analyze", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def calibrated(shaken_clip, tmp_path):
    (tmp_path / "camera.toml").write_text(profile_toml(shaken_clip.profile))
    return shaken_clip.path, "--profile", tmp_path / "camera.toml"


def test_json_stands_alone_on_standard_output_beside_the_waveform_and_plot(calibrated, tmp_path):
    done = run(
        *calibrated, "--json", "--waveform", tmp_path / "a.csv", "--plot", tmp_path / "a.png"
    )
    measurement = json.loads(done.stdout)
    assert measurement["intensity"] == pytest.approx(5.0, abs=0.1)
    waveform = np.genfromtxt(tmp_path / "a.csv", delimiter=",", names=True)
    peak_gal = max(np.abs(waveform[axis]).max() for axis in ("x_gal", "y_gal"))
    assert peak_gal == pytest.approx(measurement["pga_gal"], rel=0.2)
    assert imread(tmp_path / "a.png").std() > 0.05


def test_the_summary_gives_the_intensity_with_its_error(calibrated, tmp_path):
    done = run(*calibrated, "--waveform", tmp_path / "a.mseed")
    assert done.stdout.startswith("JMA intensity ")
    assert " ± " in done.stdout.splitlines()[0]
    assert "PGA" in done.stdout
    assert len(obspy.read(tmp_path / "a.mseed")) == 2


def test_unusable_footage_exits_zero_and_says_why(tmp_path):
    slow = write(tmp_path / "slow.mp4", panning(20), fps=2)
    done = run(slow, "--waveform", tmp_path / "a.csv", "--plot", tmp_path / "a.svg")
    assert done.exit_code == 0
    assert "cannot tell" in done.stdout
    assert "2 new pictures a second" in done.stdout
    assert "No waveform" in done.stderr
    assert (tmp_path / "a.svg").exists()


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("empty.mp4", "empty"),
        ("absent.mp4", "cannot be opened"),
        ("empty.mp4 --profile absent.toml", "absent.toml"),
        ("empty.mp4 --plot a.docx", "--plot"),
        ("empty.mp4 --waveform absent/a.csv", "--waveform"),
        ("empty.mp4 --seconds 5", "--seconds"),
        ("rtsp://admin:secret@127.0.0.1/live", "--seconds"),
    ],
)
def test_bad_input_exits_two_with_one_line(tmp_path, monkeypatch, arguments, said):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty.mp4").touch()
    done = run(*arguments.split())
    assert (done.exit_code, done.stdout) == (2, "")
    [line] = done.stderr.splitlines()
    assert said in line
    assert "secret" not in line


def test_a_stream_is_recorded_and_then_analysed(tmp_path):
    with CameraServer({"/slow": write(tmp_path / "slow.mp4", panning(30), fps=3)}) as camera:
        done = run(camera.url("/slow"), "--seconds", 3, "--json")
    assert "frame_rate_too_low" in [flag["code"] for flag in json.loads(done.stdout)["flags"]]
