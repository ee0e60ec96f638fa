"""The one socket to a camera.

Left to itself, FFmpeg resolves names, follows redirects, and quotes the password in its errors. So
it talks only to this relay on loopback, under a made-up address. The relay connects to the address
that the guard approved, signs the requests, and passes on nothing but successes and media. With
media inside that one TCP connection, a host named in the session description is never contacted.
"""

import secrets
import selectors
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from shindocam.errors import InputError
from shindocam.streams.address import Address
from shindocam.streams.rtsp.dialogue import Dialogue, Redirected
from shindocam.streams.rtsp.messages import Message, Splitter

Guard = Callable[[str], str]
"""Gives the IP address to use for a host, or raises InputError."""

# Cameras in night mode still send a picture a second, and a busy link stalls for a few.
SILENCE_S = 10.0
# Far above any keyframe. It bounds what FFmpeg gathers from a stream that never ends a picture.
MAX_BYTES_PER_PICTURE = 64 * 2**20
# Reading in batches costs a fraction of waking for each packet, and delays arrivals only this much.
BATCH_S = 0.05

_READ_BYTES = 2**17
_STOP_CHECK_S = 0.25


class Relay:
    """Ending it, for whatever reason, closes FFmpeg's socket and so ends FFmpeg's read."""

    def __init__(self, address: Address, guard: Guard | None, stopped: Callable[[], bool]) -> None:
        self._camera = _connect(address, guard)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.settimeout(SILENCE_S)
        # The secret path keeps other users of this machine from taking FFmpeg's place.
        self.url = f"rtsp://127.0.0.1:{self._listener.getsockname()[1]}/{secrets.token_hex(16)}"
        self.dialogue = Dialogue(address, self.url)
        self.failure: InputError | Redirected | None = None
        self.finished = False
        """Whether it ended in good order: the camera said goodbye, or the caller stopped it."""
        self._stopped = stopped
        self._admitted = False
        self.saw_picture()
        self._thread = threading.Thread(target=self._run, name="rtsp-relay", daemon=True)
        self._thread.start()

    def saw_picture(self) -> None:
        self._silent_at = time.monotonic() + SILENCE_S
        self._bytes_since_picture = 0

    def close(self) -> None:
        """Call once FFmpeg has closed its side, so that its TEARDOWN reaches the camera."""
        self._thread.join(SILENCE_S)

    def _run(self) -> None:
        with self._camera, self._listener, suppress(OSError), self._listener.accept()[0] as player:
            player.settimeout(SILENCE_S)
            try:
                self._relay(player)
            except (InputError, Redirected) as failure:
                self.failure = failure
            except OSError:
                self.failure = connection_lost()

    def _relay(self, player: socket.socket) -> None:
        requests, replies = Splitter(), Splitter()
        with selectors.DefaultSelector() as selector:
            selector.register(player, selectors.EVENT_READ)
            selector.register(self._camera, selectors.EVENT_READ)
            while not (self._stopped() or self.dialogue.ended):
                ready = [key.fileobj for key, _ in selector.select(_STOP_CHECK_S)]
                if player in ready and not self._pass_requests(player, requests):
                    return
                if self._camera in ready:
                    self._pass_replies(player, replies)
                if (
                    time.monotonic() > self._silent_at
                    or self._bytes_since_picture > MAX_BYTES_PER_PICTURE
                ):
                    raise InputError(
                        "stream_silent",
                        "The camera accepted the connection but sends no pictures; restart it.",
                    )
        self.finished = True

    def _pass_requests(self, player: socket.socket, requests: Splitter) -> bool:
        received = player.recv(_READ_BYTES)
        for request in requests.feed(received):
            if isinstance(request, Message) and request.status is None:
                self._admitted |= self.url in request.first_line
                if not self._admitted:
                    raise connection_lost()
                self._camera.sendall(self.dialogue.ask(request))
        return bool(received)

    def _pass_replies(self, player: socket.socket, replies: Splitter) -> None:
        received = self._camera.recv(_READ_BYTES)
        if not received:
            raise connection_lost()
        self._bytes_since_picture += len(received)
        for_player = []
        for item in replies.feed(received):
            if isinstance(item, Message):
                for_camera, reply = self.dialogue.hear(item)
                self._camera.sendall(for_camera)
                for_player.append(reply)
            elif self.dialogue.is_media(item):
                for_player.append(item)
        player.sendall(b"".join(for_player))
        if self.dialogue.playing and len(received) < _READ_BYTES // 2:
            time.sleep(BATCH_S)


def _connect(address: Address, guard: Guard | None) -> socket.socket:
    host = guard(address.host) if guard else address.host
    try:
        return socket.create_connection((host, address.port), timeout=SILENCE_S)
    except (OSError, UnicodeError):
        raise InputError(
            "stream_unreachable",
            "Nothing answers at the camera's address; check the address, the port and its power.",
        ) from None


def connection_lost() -> InputError:
    return InputError(
        "stream_lost", "The connection to the camera broke; check its power and cable."
    )
