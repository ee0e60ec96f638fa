"""Streams come at the speed of life, so the pulls of this module all run at once."""

import struct
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import pytest

import shindocam
from shindocam.errors import InputError
from shindocam.streams.probe import probe
from shindocam.streams.pull import pull_live, pull_playback, recorded
from tests.support.cameras import PASSWORD, USERNAME, CameraServer
from tests.support.links import Link
from tests.support.streams import FPS, SHAKE_S, frames_of, quake_clip

PAST_S = 1_700_000_000.0


def clips():
    return {"h264": quake_clip(tones=True), "h265": quake_clip("libx265")}


@cache
def uploaded_intensity(name, method):
    clip = clips()[name]
    return shindocam.analyze(clip.path, clip.profile, method=method).intensity


def stamping_too_fast(item):
    """The camera claims 25 frames a second, starts its stamps at 13 hours, and they wrap."""
    if not isinstance(item, bytes) or item[1] != 0:
        return item
    [stamp] = struct.unpack_from("!I", item, 8)
    first = vars(stamping_too_fast).setdefault("first", stamp)
    claimed = (2**32 - 90_000 + (stamp - first) % 2**32 * FPS // 25) % 2**32
    return item[:8] + struct.pack("!I", claimed) + item[12:]


@pytest.fixture(scope="module")
def pulls(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pulls")
    served = {f"/{name}": clip.path for name, clip in clips().items()}
    with (
        CameraServer(served) as camera,
        Link(camera.port, stamping_too_fast) as lying,
        Link(camera.port) as breaking,
        ThreadPoolExecutor(8) as pool,
    ):

        def live(name, address, seconds=SHAKE_S + 5, **options):
            return pool.submit(pull_live, address, seconds, folder / f"{name}.mkv", **options)

        def break_once(fraction):
            if fraction > 0.3 and outage.ident is None:
                breaking.up = False
                outage.start()

        outage = threading.Timer(0.5, setattr, (breaking, "up", True))
        h264 = camera.address("/h264")
        started = {
            "h264": live("h264", h264),
            "h265": live("h265", camera.address("/h265")),
            "lying": live("lying", replace(h264, port=lying.port)),
            "broken": live("broken", replace(h264, port=breaking.port), 9, progress=break_once),
            "playback": pool.submit(pull_playback, h264, PAST_S, PAST_S + 4, folder / "past.mkv"),
            "probe": pool.submit(probe, h264, folder / "probe.mkv"),
        }
        yield {name: future.result() for name, future in started.items()}


@pytest.mark.parametrize(
    ("name", "method"), [("h264", "target"), ("h265", "target"), ("h264", "audio")]
)
def test_a_streamed_clip_measures_as_the_file_does(pulls, name, method):
    clip = clips()[name]
    streamed = shindocam.analyze(pulls[name].path, clip.profile, method=method)
    assert streamed.status == "measured"
    assert streamed.intensity == pytest.approx(uploaded_intensity(name, method), abs=0.05)
    assert pulls[name].flags == ()


def test_a_false_rate_is_corrected_and_flagged(pulls):
    clip = clips()["h264"]
    streamed = shindocam.analyze(pulls["lying"].path, clip.profile, method="target")
    assert streamed.intensity == pytest.approx(uploaded_intensity("h264", "target"), abs=0.05)
    assert [flag.code for flag in pulls["lying"].flags] == ["stream_rate_corrected"]


def test_a_broken_link_loses_only_the_gap(pulls):
    recording = pulls["broken"]
    [(lost_s, back_s)] = recording.gaps_s
    assert recording.duration_s == pytest.approx(9, abs=1)
    seen_s = recording.duration_s - (back_s - lost_s)
    assert len(frames_of(recording.path)) == pytest.approx(seen_s * FPS + 2, abs=1)
    assert [flag.code for flag in recording.flags] == ["stream_gap"]


def test_playback_that_runs_past_its_end_is_stopped(pulls):
    assert pulls["playback"].duration_s == pytest.approx(4, abs=0.2)
    assert pulls["playback"].started_at.timestamp() == pytest.approx(PAST_S, abs=0.2)


def test_a_connection_test_gives_a_still_the_rate_and_advice(pulls):
    findings = pulls["probe"].findings
    assert pulls["probe"].still_jpeg.startswith(b"\xff\xd8")
    assert (findings.codec, findings.width_px, findings.has_sound) == ("h264", 320, True)
    assert findings.frame_hz == pytest.approx(FPS, abs=0.1)
    assert [flag.code for flag in findings.advice] == ["stream_rate_good", "stream_picture_small"]


def test_the_password_can_come_from_the_environment(monkeypatch):
    with CameraServer({"/live": clips()["h264"].path}) as camera:
        url = f"rtsp://{USERNAME}@127.0.0.1:{camera.port}/live"
        with pytest.raises(InputError, match="refused the user name"), recorded(url, 0.5):
            pass
        monkeypatch.setenv("SHINDOCAM_RTSP_PASSWORD", PASSWORD)
        with recorded(url, 0.5) as recording:
            assert frames_of(recording.path)
    assert not recording.path.exists()
