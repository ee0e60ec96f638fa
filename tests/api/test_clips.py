from uuid import UUID

import pytest

from shindocam.simulation import Setup, film, stillness
from shindocam_store.tables.clips import Clip
from tests.support.service import ok


def test_an_uploaded_clip_becomes_its_sites_reading(service, shaken_clip):
    event, camera = service.event(), service.camera(profile=shaken_clip.profile)

    clip = service.finished(service.upload(camera, shaken_clip.path, event_id=event["id"]))

    assert (clip["state"], clip["progress"], clip["error"]) == ("done", 1, None)
    assert clip["measurement"]["intensity"] == pytest.approx(shaken_clip.intensity, abs=0.2)
    (site,) = ok(service.admin.get(f"/events/{event['id']}/sites"))["features"]
    assert site["geometry"]["coordinates"] == [135.56, 34.8]
    assert site["properties"]["pga_gal"] == pytest.approx(shaken_clip.pga_gal, rel=0.25)
    assert site["properties"]["site_id"] == camera["site_id"]


@pytest.mark.parametrize("content", [b"a shopping list\n" * 99, b"#EXTM3U\n#EXTINF:1,\nother.ts\n"])
def test_a_file_that_is_not_video_fails_with_one_plain_sentence(service, content):
    clip = service.finished(service.upload(service.camera(), content))
    assert (clip["state"], clip["measurement"]) == ("failed", None)
    assert "video" in clip["error"]
    assert not any(leak in clip["error"] for leak in ("\n", "footage/", str(service.data)))


def test_an_empty_file_is_refused_at_once(service):
    answer = service.admin.post(f"/cameras/{service.camera()['id']}/clips", files={"file": b""})
    assert (answer.status_code, answer.json()["code"]) == (422, "empty_file")
    assert answer.headers["Content-Type"] == "application/problem+json"


def test_a_file_sent_twice_is_one_clip_unless_it_is_for_another_earthquake(service):
    camera, foreshock, mainshock = service.camera(), service.event(), service.event()
    first = service.upload(camera, b"export")
    named = service.upload(camera, b"export", event_id=foreshock["id"])
    again = service.upload(camera, b"export", event_id=foreshock["id"])
    other = service.upload(camera, b"export", event_id=mainshock["id"])
    assert first["id"] == named["id"] == again["id"] != other["id"]
    assert named["event_id"] == foreshock["id"]


def test_an_operator_improves_a_result_and_then_deletes_the_footage(service, shaken_clip):
    operator = service.client("operator")
    camera = service.camera(operator)
    rough = service.finished(service.upload(camera, shaken_clip.path, operator))
    address = f"/clips/{rough['id']}"
    assert operator.get(f"{address}/still").content[:2] == b"\xff\xd8"
    assert service.admin.get(f"{address}/still").status_code == 404

    profile = shaken_clip.profile.model_dump(mode="json")
    ok(operator.patch(f"/cameras/{camera['id']}", json={"profile": profile}))
    exact = service.finished(ok(operator.post(f"{address}/analyses")))["measurement"]
    assert exact["id"] == rough["measurement"]["id"]
    assert exact["intensity_sigma"] < rough["measurement"]["intensity_sigma"] / 2

    with service.transaction() as session:
        row = session.get(Clip, UUID(rough["id"]))
    stored = [service.data / "files" / key for key in (row.footage_key, row.still_key)]
    assert all(path.exists() for path in stored)
    ok(operator.delete(f"{address}/footage"))
    assert not any(path.exists() for path in stored)
    assert ok(operator.get(address))["measurement"] == exact
    assert operator.get(f"{address}/still").status_code == 404
    assert operator.post(f"{address}/analyses").json()["code"] == "footage_deleted"


def test_a_tap_calibrates_the_camera(service, tmp_path):
    tap = film(tmp_path / "tap.mp4", stillness(duration_s=6), Setup(disturbance="knock"), seed=1)
    camera = service.camera(profile={"mount": {"kind": "ceiling", "arm_m": 0.2}})
    sent = {"file": tap.path.read_bytes()}

    done = service.finished(
        ok(service.admin.post(f"/cameras/{camera['id']}/calibrations", files=sent))
    )

    assert done["profile"]["mount"]["natural_hz"] == pytest.approx(
        tap.profile.mount.natural_hz, rel=0.05
    )
    assert ok(service.admin.get(f"/cameras/{camera['id']}"))["profile"] == done["profile"]
