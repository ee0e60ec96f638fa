import socket

import pytest
from kombu.exceptions import OperationalError

from shindocam_store import queue
from tests.support.service import environment_of, using


def test_a_broker_that_accepts_and_never_answers_does_not_hang_the_sender(monkeypatch):
    monkeypatch.setattr(queue, "BROKER_TIMEOUT_S", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        environment = environment_of(broker_url=f"redis://127.0.0.1:{mute.getsockname()[1]}")
        with using(environment), pytest.raises(OperationalError):
            queue.send("upkeep.anything")
