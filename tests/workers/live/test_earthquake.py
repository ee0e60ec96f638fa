"""One earthquake, at the speed of life, seen by ten live cameras and an agent."""

import json
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest

import shindocam
from tests.support.cameras import PASSWORD, USERNAME, CameraServer
from tests.support.links import Link
from tests.support.live import KM, LAT, LON, running, source_at
from tests.support.service import Service, ok
from tests.support.streams import FPS, long_clip, quake_clip
from tests.support.waiting import wait_for

CAMERAS = 10
ENCODINGS = {"/h264": ("libx264", True), "/h265": ("libx265", False)}


def profile_of(path):
    """Without the tones, which the repeated calm of the long clip would chop up."""
    return quake_clip(*ENCODINGS[path]).profile.model_copy(update={"audio": ()})


def agent_config(folder, service, camera, service_port, camera_port):
    token = {"name": "agent", "scope": "camera", "camera_id": camera["id"]}
    (folder / "agent.toml").write_text(f"""
        service = "http://127.0.0.1:{service_port}"
        [[camera]]
        token = "{ok(service.admin.post("/tokens", json=token))["token"]}"
        address = "rtsp://127.0.0.1:{camera_port}/h265"
        username = "{USERNAME}"
        password = {json.dumps(PASSWORD)}
    """)
    return folder / "agent.toml"


@pytest.fixture(scope="module")
def quake(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quake")
    clips = {path: long_clip(*encoding) for path, encoding in ENCODINGS.items()}
    with (
        Service(folder / "service") as service,
        CameraServer(clips) as server,
        Link(service.port, breaks_at=b"PUT ") as shops_line,
    ):

        def items(path, key="items"):
            return ok(service.admin.get(path))[key]

        def agent():
            return running("agent", config, "--data", folder / "agent", log=folder / "agent.log")

        paths = [list(ENCODINGS)[index % 2] for index in range(CAMERAS)] + ["/h265"]
        *pulled, in_shop = cameras = [
            service.camera(profile=profile_of(path), lat=LAT + 0.4 * KM * index, lon=LON)
            for index, path in enumerate(paths)
        ]
        config = agent_config(folder, service, in_shop, shops_line.port, server.port)
        with agent() as first_agent:
            wait_for(lambda: items("/camera-health?state=streaming"))
            for camera, path in zip(pulled, paths, strict=False):
                source = source_at(server.port, path)
                ok(service.admin.put(f"/cameras/{camera['id']}/source", json=source))

            [provisional] = wait_for(lambda: items("/events"))
            origin = datetime.fromisoformat(provisional["origin_time"]) - timedelta(seconds=2)
            event = service.event(origin_time=origin.isoformat(), lat=LAT, lon=LON, magnitude=5)

            # The line fails as the result is sent, and the agent loses power before it is back.
            wait_for(lambda: not shops_line.up)
            health = items("/camera-health")
            first_agent.kill()
        # Every window has closed. Left on, the cameras would start again and shake a second time.
        server.kill()
        shops_line.breaks_at, shops_line.up = None, True
        with agent() as second_agent:
            wait_for(lambda: len(items(f"/events/{event['id']}/sites", "features")) == len(cameras))
            wait_for(lambda: not list(folder.glob("agent/*/outbox/*")))
        yield SimpleNamespace(**locals())


def test_every_camera_and_the_agent_measure_as_the_uploaded_file_does(quake):
    uploaded = {
        path: shindocam.analyze(quake_clip(*encoding).path, profile_of(path)).intensity
        for path, encoding in ENCODINGS.items()
    }
    for camera, path in zip(quake.cameras, quake.paths, strict=True):
        [stored] = quake.items(f"/sites/{camera['site_id']}/measurements")
        assert stored["event_id"] == quake.event["id"]
        assert stored["intensity"] == pytest.approx(uploaded[path], abs=0.05)


def test_the_map_follows_the_cameras(quake):
    def mapped():
        point = {"lat": LAT + 2 * KM, "lon": LON}
        answer = quake.service.public.get(f"/events/{quake.event['id']}/point", params=point)
        # The magnitude alone would give about 4.
        return answer.is_success and abs(answer.json()["intensity"] - quake_clip().intensity) < 0.4

    assert wait_for(mapped)


def test_the_cameras_own_event_merged_with_the_official_one(quake):
    assert quake.provisional["provisional"]
    [event] = quake.items("/events")
    assert (event["id"], event["provisional"], event["magnitude"]) == (quake.event["id"], False, 5)


def test_health_shows_each_cameras_rate_and_clock(quake):
    assert len(quake.health) == CAMERAS + 1
    for health in quake.health:
        assert health["state"] == "streaming"
        assert health["frame_hz"] == pytest.approx(FPS, rel=0.25)
        assert abs(health["clock_offset_s"]) < 5


def test_the_agents_video_stays_in_the_shop(quake):
    assert quake.items(f"/cameras/{quake.in_shop['id']}/clips") == []
    assert quake.second_agent.returncode == 0


def test_the_password_is_written_nowhere(quake):
    for file in quake.folder.rglob("*"):
        if file.is_file() and file != quake.config:
            assert b"s3cret" not in file.read_bytes(), file
