import re
import traceback
from dataclasses import replace
from itertools import islice
from urllib.parse import quote

import av
import pytest

from shindocam.errors import InputError
from shindocam.streams.packets import Kind, Sound
from shindocam.streams.rtsp import relay
from shindocam.streams.rtsp.connection import connect
from shindocam.streams.rtsp.messages import Message
from tests.support.cameras import PASSWORD, CameraServer
from tests.support.links import Link, answering, serving, tripwire
from tests.support.streams import quake_clip


@pytest.fixture(scope="module")
def camera():
    with CameraServer({"/live": quake_clip(tones=True).path}) as server:
        yield server


def only_the_first_loopback_address(host):
    if host not in ("127.0.0.1", "camera.invalid"):
        raise InputError("address_not_allowed", "Not allowed.")
    return "127.0.0.1"


def first_kinds(address):
    with connect(address, only_the_first_loopback_address) as connection:
        return {packet.kind for packet in islice(connection.packets(), 15)}


def failure_of(address):
    with pytest.raises(InputError) as failure:
        first_kinds(address)
    text = "".join(traceback.format_exception(failure.value))
    assert not any(form in text for form in (address.password, quote(address.password, safe="")))
    return failure.value.code


def redirect_to(url):
    return answering(f"RTSP/1.0 302 Moved\r\nCSeq: 1\r\nLocation: {url}\r\n\r\n")


def test_a_password_with_reserved_characters_signs_in_and_never_reaches_ffmpegs_log(camera, caplog):
    av.logging.set_level(av.logging.TRACE)
    try:
        with caplog.at_level(1, "libav"), connect(camera.address("/live")) as connection:
            assert connection.encoding.sound == Sound("pcm_mulaw", 8000, 1)
            assert {packet.kind for packet in islice(connection.packets(), 15)} == set(Kind)
    finally:
        av.logging.set_level(None)
    assert "DESCRIBE" in caplog.text
    assert "s3cret" not in caplog.text
    assert "Authorization" not in caplog.text


def test_the_cameras_calendar_clock_is_read_from_its_reports(camera):
    with connect(camera.address("/live")) as connection:
        next(packet for packet in connection.packets() if connection.clock_offset_s is not None)
        assert abs(connection.clock_offset_s) < 2


def test_each_fault_has_its_own_code(camera):
    live = camera.address("/live")
    assert failure_of(replace(live, password="not " + PASSWORD)) == "stream_unauthorized"
    assert failure_of(camera.address("/other")) == "stream_not_found"
    with serving(answering("HTTP/1.1 400 Bad Request\r\n\r\n")) as port:
        assert failure_of(replace(live, port=port)) == "stream_not_rtsp"
    assert failure_of(replace(live, port=port)) == "stream_unreachable"


def test_a_camera_that_sends_nothing_is_given_up_on(camera, monkeypatch):
    monkeypatch.setattr(relay, "SILENCE_S", 2)
    with serving(answering("")) as mute:
        assert failure_of(replace(camera.address("/live"), port=mute)) == "stream_silent"
    with Link(camera.port, lambda item: item if isinstance(item, Message) else b"") as no_media:
        assert failure_of(replace(camera.address("/live"), port=no_media.port)) == "stream_silent"


def test_the_connection_goes_to_the_address_that_the_guard_gave(camera):
    assert Kind.KEYFRAME in first_kinds(replace(camera.address("/live"), host="camera.invalid"))


def test_a_refused_address_gets_no_connection(camera):
    with tripwire() as port:
        refused = replace(camera.address("/live"), host="127.0.0.2", port=port)
        assert failure_of(refused) == "address_not_allowed"


def test_an_allowed_redirect_is_followed(camera):
    with serving(redirect_to(f"rtsp://127.0.0.1:{camera.port}/live")) as port:
        assert Kind.KEYFRAME in first_kinds(replace(camera.address("/old"), port=port))


@pytest.mark.parametrize(
    ("scheme", "code"), [("rtsp", "address_not_allowed"), ("http", "stream_address_invalid")]
)
def test_a_redirect_to_a_refused_address_gets_no_connection(camera, scheme, code):
    with tripwire() as inner, serving(redirect_to(f"{scheme}://127.0.0.2:{inner}/")) as port:
        assert failure_of(replace(camera.address("/old"), port=port)) == code


def test_redirects_end(camera):
    def to_itself(connection):
        redirect_to(f"rtsp://127.0.0.1:{connection.getsockname()[1]}/")(connection)

    with serving(to_itself) as port:
        assert failure_of(replace(camera.address("/"), port=port)) == "stream_redirect_loop"


def test_a_host_named_in_the_session_description_is_not_contacted(camera):
    described = []

    def name_another_host(item):
        if isinstance(item, Message) and item.body:
            control = f"a=control:rtsp://127.0.0.2:{port}/live/stream".encode()
            body = re.sub(rb"c=IN IP4 \S+", b"c=IN IP4 127.0.0.2", item.body)
            described.append(body.replace(b"a=control:stream", control))
            return replace(item, body=described[0])
        return item

    with tripwire() as port, Link(camera.port, name_another_host) as link:
        assert Kind.KEYFRAME in first_kinds(replace(camera.address("/live"), port=link.port))
    assert b"a=control:rtsp://127.0.0.2" in described[0]
