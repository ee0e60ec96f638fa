import time
from dataclasses import replace

from shindocam.streams.buffer import Buffer
from shindocam.streams.cutting import cut
from shindocam.streams.watch import Watch
from tests.support.cameras import CameraServer
from tests.support.links import answering, serving
from tests.support.streams import quake_clip
from tests.support.waiting import wait_for


def streams_for_a_while(watch):
    wait_for(lambda: watch.health.state == "streaming" and watch.health.frame_hz)


def test_a_killed_camera_is_recorded_again_while_a_silent_one_waits(tmp_path, caplog):
    clip = quake_clip(tones=True)
    with CameraServer({"/live": clip.path}) as camera, serving(answering("")) as mute_port:
        address = camera.address("/live")
        silent = Watch("mute", replace(address, port=mute_port), Buffer(tmp_path / "mute"), print)
        watch = Watch("till", address, Buffer(tmp_path / "till"), print)
        try:
            streams_for_a_while(watch)
            killed_s = time.time()
            camera.kill()
            wait_for(lambda: watch.health.state == "failing")
            camera.start()
            streams_for_a_while(watch)
            back_s = time.time()
        finally:
            watch.stop()
            silent.stop()

    recording = cut(watch.buffer, killed_s - 1, back_s, tmp_path / "clip.mkv")
    [(lost_s, resumed_s)] = recording.gaps_s
    assert recording.started_at.timestamp() + lost_s > killed_s - 2
    assert recording.started_at.timestamp() + resumed_s < back_s
    assert silent.health.last_seen_at is None
    assert "Camera till: The connection to the camera broke" in caplog.text
    assert "s3cret" not in caplog.text
