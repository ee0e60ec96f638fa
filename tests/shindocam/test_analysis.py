import subprocess
import sys

import av
import cv2
import numpy as np
import pytest

import shindocam
from benchmarks.splicing import splice
from shindocam.simulation import Lens, Sensor, Setup, earthquake, film, stillness
from shindocam.video import search
from tests.support.exports import codes, panning, write

SMALL = Setup(lens=Lens(width_px=240, height_px=180), sensor=Sensor(fps=20))


@pytest.fixture(scope="module")
def shaken(tmp_path_factory):
    floor = earthquake(seed=1, intensity=5.0, duration_s=12, onset_s=2)
    return film(tmp_path_factory.mktemp("analysis") / "shaken.mp4", floor, SMALL, seed=0)


def pictures(clip):
    with av.open(str(clip.path)) as container:
        return [frame.to_ndarray(format="gray") for frame in container.decode(video=0)]


def test_a_clip_gives_a_measurement_its_evidence_and_rising_progress(shaken):
    heard = []
    found = shindocam.analyze(str(shaken.path), shaken.profile.model_dump(), progress=heard.append)
    assert found.intensity == pytest.approx(5.0, abs=0.15)
    assert found.onset_s == pytest.approx(2.5, abs=1.5)
    assert found.motion.times_s[-1] == pytest.approx(12, abs=0.5)
    assert cv2.imdecode(np.frombuffer(found.still_jpeg, np.uint8), 1).shape == (180, 240, 3)
    assert heard == sorted(heard)
    assert (heard[0], heard[-1]) == (0, 1)


def test_one_pane_of_a_split_screen_with_doubled_frames_reads_the_same(shaken, tmp_path):
    own = pictures(shaken)
    split = [np.hstack([own[0], picture]) for picture in own for _ in range(2)]
    tables = shaken.profile.model_dump()
    tables["camera"].update(crop_px=(240, 0, 480, 180), fps=None)
    found = shindocam.analyze(write(tmp_path / "split.mp4", split, 40), tables)
    assert found.intensity == pytest.approx(5.0, abs=0.15)
    assert "frames_repeated" in codes(found)
    assert min(x for x, _ in found.tracked_px) > 240


def test_the_shaking_in_a_long_export_is_found_and_timed(shaken, tmp_path):
    calm = film(tmp_path / "calm.mp4", stillness(duration_s=4), SMALL, seed=0)
    export = splice([calm.path] * 50 + [shaken.path] + [calm.path] * 25, tmp_path / "export.mp4")
    found = shindocam.analyze(export, shaken.profile)
    assert found.intensity == pytest.approx(5.0, abs=0.15)
    assert found.onset_s == pytest.approx(202.5, abs=1.5)
    assert "part_analysed" in codes(found)
    assert np.ptp(found.motion.times_s) < 12 + 3 * search.MARGIN_S


def test_video_under_four_frames_a_second_is_unusable(tmp_path):
    found = shindocam.analyze(write(tmp_path / "slow.mp4", panning(30), fps=3))
    assert (found.status, codes(found)) == ("unusable", ["frame_rate_too_low"])


def test_an_unknown_method_is_refused(shaken):
    with pytest.raises(shindocam.InputError, match="target, pendulum, sliding, audio"):
        shindocam.analyze(shaken.path, method="sonar")


@pytest.mark.parametrize("suffix", [".mp4", ".ts", ".avi", ".h264"])
def test_a_mangled_file_gives_an_answer_or_a_refusal(tmp_path, suffix):
    path = write(tmp_path / f"a{suffix}", panning(24), fps=10)
    whole, random = np.frombuffer(path.read_bytes(), np.uint8), np.random.default_rng(0)
    outcomes = set()
    for _ in range(15):
        mangled = whole.copy()
        mangled[random.integers(len(whole), size=40)] = random.choice([0, 1, 127, 255], 40)
        path.write_bytes(mangled)
        try:
            outcomes.add(shindocam.analyze(path).status)
        except shindocam.InputError as error:
            outcomes.add(error.code)
    assert "measured" not in outcomes


def test_the_public_names_load_only_when_used():
    check = "import sys, shindocam; shindocam.InputError; assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", check], check=True)
    assert all(getattr(shindocam, name).__name__ == name for name in shindocam.__all__)
