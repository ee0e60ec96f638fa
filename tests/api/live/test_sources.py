from datetime import UTC, datetime, timedelta
from uuid import UUID

import pytest

from shindocam_store.live import sources
from tests.support.cameras import PASSWORD, CameraServer
from tests.support.links import Link, answering, serving, tripwire
from tests.support.live import source_at
from tests.support.service import ok
from tests.support.streams import FPS, quake_clip
from tests.support.waiting import wait_for


@pytest.fixture
def operator(service):
    return service.client("operator")


@pytest.fixture
def path(service, operator):
    """Of a camera that is deleted afterwards, so that no later event pulls from it."""
    path = f"/cameras/{service.camera(operator)['id']}"
    yield path
    ok(operator.delete(path))


def settled(client, path):
    return wait_for(
        lambda: (found := ok(client.get(path)))["state"] in ("done", "failed") and found
    )


def stored(service, path):
    with service.transaction() as session:
        source = sources.get_source(session, UUID(path.split("/")[-1]))
        return source.encrypted_password, sources.live_address(source).password


def test_the_password_is_stored_encrypted_and_never_returned(service, operator, path):
    answers = [
        operator.put(f"{path}/source", json=source_at(1, buffered=False)),
        operator.get(f"{path}/source"),
        service.admin.get("/audit"),
    ]
    assert ok(answers[1])["has_password"]
    assert not any("s3cret" in answer.text for answer in answers)
    ciphertext, password = stored(service, path)
    assert password == PASSWORD
    assert "s3cret" not in ciphertext


def test_the_password_is_kept_for_the_same_device_only(service, operator, path):
    ok(operator.put(f"{path}/source", json=source_at(1, buffered=False)))
    ok(operator.put(f"{path}/source", json=source_at(1, "/sub", buffered=False, password=None)))
    assert stored(service, path)[1] == PASSWORD
    elsewhere = operator.put(f"{path}/source", json=source_at(2, password=None))
    assert elsewhere.json()["code"] == "password_needed"


def test_bad_sources_are_refused_by_name_without_an_echo(operator, path):
    with tripwire() as port:
        for change, code in [
            ({"address": f"rtsp://127.0.0.2:{port}/"}, "address_not_allowed"),
            ({"address": f"rtsp://[::ffff:127.0.0.2]:{port}/"}, "address_not_allowed"),
            ({"address": "rtsp://me:s3cret@127.0.0.1:1/"}, "password_in_address"),
            ({"address": "rtsp://127.0.0.1:1/user=me&password=s3cret"}, "password_in_address"),
            ({"address": "http://127.0.0.1:1/s3cret"}, "stream_address_invalid"),
            ({"playback": "template"}, "playback_template_invalid"),
            ({"time_zone": "JST+9"}, "time_zone_unknown"),
        ]:
            answer = operator.put(f"{path}/source", json=source_at(1) | change)
            assert (answer.status_code, answer.json()["code"]) == (422, code)
            assert "s3cret" not in answer.text


def test_a_redirect_out_of_the_allowed_networks_fails_the_test(operator, path):
    with tripwire() as inner:
        moved = f"RTSP/1.0 302 Moved\r\nCSeq: 1\r\nLocation: rtsp://127.0.0.2:{inner}/\r\n\r\n"
        with serving(answering(moved)) as port:
            ok(operator.put(f"{path}/source", json=source_at(port, buffered=False)))
            test = ok(operator.post(f"{path}/source/tests"))
            found = settled(operator, f"{path}/source/tests/{test['id']}")
    assert found["error_code"] == "address_not_allowed"


def test_workers_test_a_source_and_pull_it_live_and_from_the_past(service, operator, path):
    start = datetime(2024, 1, 1, 7, 10, 9, tzinfo=UTC)
    past = {"start": start.isoformat(), "end": (start + timedelta(seconds=4)).isoformat()}
    clip = quake_clip(tones=True).path
    with (
        CameraServer({"/live": clip, "/Streaming/tracks/201": clip}) as camera,
        Link(camera.port) as link,
    ):
        source = source_at(link.port, buffered=False, playback="hikvision", channel=2)
        ok(operator.put(f"{path}/source", json=source))
        test = f"{path}/source/tests/{ok(operator.post(f'{path}/source/tests'))['id']}"
        asked = [ok(operator.post(f"{path}/pulls", json=body)) for body in ({"seconds": 3}, past)]
        live, recorded = (settled(operator, f"{path}/pulls/{pull['id']}") for pull in asked)
        assert settled(operator, test)["findings"]["frame_hz"] == pytest.approx(FPS, abs=0.1)

    assert b"/201?starttime=20240101T161009Z&endtime=20240101T161014Z" in link.sent
    assert operator.get(f"{test}/still").content.startswith(b"\xff\xd8")
    assert service.admin.get(f"{test}/still").status_code == 404
    assert service.client("operator").get(test).status_code == 404
    assert service.finished({"id": live["clip_id"]})["state"] == "done"
    recorded_at = service.finished({"id": recorded["clip_id"]})["recorded_at"]
    assert abs(datetime.fromisoformat(recorded_at) - start) < timedelta(seconds=0.2)
