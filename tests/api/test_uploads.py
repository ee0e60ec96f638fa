import base64
import hashlib
import socket
from uuid import UUID

import pytest

from shindocam_store.tables.clips import Clip
from tests.support.service import ok
from tests.support.waiting import wait_for

TUS = {"Tus-Resumable": "1.0.0"}
PART = TUS | {"Content-Type": "application/offset+octet-stream"}


def begin(service, size_bytes, **metadata):
    pairs = ",".join(f"{k} {base64.b64encode(v.encode()).decode()}" for k, v in metadata.items())
    headers = TUS | {"Upload-Length": str(size_bytes), "Upload-Metadata": pairs}
    return service.admin.post("/uploads", headers=headers)


def send(service, address, offset, content, headers=PART):
    return service.admin.patch(
        address, content=content, headers=headers | {"Upload-Offset": str(offset)}
    )


@pytest.fixture
def address(service):
    return service.url + begin(service, 10, camera_id=service.camera()["id"]).headers["Location"]


def test_an_upload_goes_on_from_where_the_connection_dropped(service, shaken_clip):
    content, event = shaken_clip.path.read_bytes(), service.event()
    camera = service.camera(profile=shaken_clip.profile)
    created = begin(service, len(content), camera_id=camera["id"], event_id=event["id"])
    path = created.headers["Location"]
    address = service.url + path

    headers = PART | {"Upload-Offset": 0, "Content-Length": len(content), "Host": "shop"}
    headers["Authorization"] = service.admin.headers["Authorization"]
    head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    with socket.create_connection(("127.0.0.1", service.port), timeout=60) as phone:
        phone.sendall(f"PATCH {path} HTTP/1.1\r\n{head}Expect: 100-continue\r\n\r\n".encode())
        assert b"100 Continue" in phone.recv(99)
        phone.sendall(content[: len(content) // 2])
        # Bytes that arrive together with the hang-up are the web server's to drop.
        ok(service.admin.get(address))
    offset = wait_for(
        lambda: int(service.admin.head(address, headers=TUS).headers["Upload-Offset"])
    )
    finished = send(service, address, offset, content[offset:])

    assert (finished.status_code, finished.headers["Upload-Offset"]) == (204, str(len(content)))
    clip = service.finished({"id": ok(service.admin.get(address))["clip_id"]})
    assert (clip["state"], clip["event_id"]) == ("done", event["id"])
    with service.transaction() as session:
        assert session.get(Clip, UUID(clip["id"])).sha256 == hashlib.sha256(content).hexdigest()


def test_a_part_out_of_place_or_past_the_end_changes_nothing(service, address):
    ok(send(service, address, 0, b"12345"))
    refusals = [
        send(service, address, 0, b"12345"),
        send(service, address, 5, b"123456"),
        send(service, address, 5, b"1", TUS | {"Content-Type": "text/plain"}),
        send(service, address, 5, b"1", PART | {"Tus-Resumable": "0.2.2"}),
    ]
    assert [answer.status_code for answer in refusals] == [409, 413, 415, 412]
    assert all(answer.headers["Tus-Resumable"] == "1.0.0" for answer in refusals)
    assert ok(service.admin.get(address)) == {"size_bytes": 10, "offset_bytes": 5, "clip_id": None}


def test_a_cancelled_upload_is_gone(service, address):
    ok(send(service, address, 0, b"12345"))
    ok(service.admin.post(address, headers=TUS | {"X-HTTP-Method-Override": "DELETE"}))
    assert service.admin.head(address, headers=TUS).status_code == 404


def test_an_upload_that_cannot_succeed_is_refused_before_it_begins(service):
    limit_bytes = int(service.public.options("/uploads").headers["Tus-Max-Size"])
    assert begin(service, limit_bytes + 1, camera_id=service.camera()["id"]).status_code == 413
    assert "camera_id" in begin(service, 10, filename="clip.mp4").json()["detail"]
