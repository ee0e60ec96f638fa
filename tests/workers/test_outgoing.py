import threading

import httpx

from shindocam_workers import outgoing
from tests.support.formats import refusal
from tests.support.web_server import Reply, web_server


def test_a_silent_server_is_given_up_on(monkeypatch):
    monkeypatch.setattr(outgoing, "DEADLINE_S", 0.2)
    released = threading.Event()
    with web_server({"/": [Reply(after=released)]}) as server:
        error = refusal(outgoing.exchange, httpx.Request("GET", server.url))
        released.set()
    assert error.code == "no_answer"


def test_an_answer_is_read_only_up_to_the_limit():
    with web_server({"/": [Reply(body=b"12345")]}) as server:
        request = httpx.Request("GET", server.url)
        assert outgoing.exchange(request, 5).body == b"12345"
        assert refusal(outgoing.exchange, request, 4).code == "file_too_large"
