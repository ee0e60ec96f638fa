from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shindocam.errors import InputError
from shindocam.streams.address import Address
from shindocam.streams.rtsp.dialogue import Dialogue, Redirected
from shindocam.streams.rtsp.messages import MAX_MESSAGE_BYTES, Message, Splitter

REPLY = b"RTSP/1.0 200 OK\r\nCSeq: 2\r\ncontent-length: 5\r\n\r\n$v=0\n"
FRAME = b"$\x00\x00\x06\r\n\r\n$$"
PIECES = [REPLY, FRAME, b"RTSP/1.0 302 \r\n", b"RTSP/1.0 401\n", b"Location: rtsp://a\r", b"\r\n"]


@settings(derandomize=True)
@given(st.integers(1, 80))
def test_items_do_not_depend_on_how_the_bytes_arrive(size):
    data, splitter = FRAME + REPLY + FRAME, Splitter()
    items = [
        item for at in range(0, len(data), size) for item in splitter.feed(data[at : at + size])
    ]
    reply = Message("RTSP/1.0 200 OK", (("CSeq", "2"), ("content-length", "5")), b"$v=0\n")
    assert items == [FRAME, reply, FRAME]


@pytest.mark.parametrize(
    "data",
    [
        b"HTTP/1.1 400 Bad Request\r\n\r\n",
        b"RTSP/1.0 200 OK\r\nContent-Length: -1\r\n\r\n",
        b"RTSP/1.0 200 OK\r\nContent-Length: 999999999\r\n\r\n",
        b"x" * MAX_MESSAGE_BYTES,
    ],
    ids=["http", "negative", "huge", "endless"],
)
def test_what_is_not_rtsp_is_refused(data):
    with pytest.raises(InputError, match="not an RTSP stream"):
        list(Splitter().feed(data))


@settings(derandomize=True, max_examples=300)
@given(
    st.lists(st.sampled_from(PIECES) | st.binary(max_size=20)), st.sampled_from(["SETUP", "PLAY"])
)
def test_whatever_a_camera_says_ffmpeg_hears_only_of_success(pieces, method):
    dialogue = Dialogue(Address("camera", 554, "/"), "rtsp://relay")
    dialogue.ask(Message(f"{method} rtsp://relay RTSP/1.0", (("CSeq", "1"),)))
    with suppress(InputError, Redirected):
        for item in Splitter().feed(b"".join(pieces)):
            if isinstance(item, bytes):
                assert dialogue.playing or not dialogue.is_media(item)
            else:
                heard = list(Splitter().feed(dialogue.hear(item)[1]))
                assert [(m.status, m.value("Location")) for m in heard] in ([], [(200, "")])
