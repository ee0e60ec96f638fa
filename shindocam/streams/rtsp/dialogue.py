"""What is said to the camera on FFmpeg's behalf, and what FFmpeg may hear of the answers."""

import struct
import time
from dataclasses import replace

from shindocam.errors import InputError
from shindocam.streams.address import Address, parse_address
from shindocam.streams.rtsp.authentication import Authenticator
from shindocam.streams.rtsp.messages import FRAME_HEADER_BYTES, Message

_REQUEST_HEADERS = ("Accept", "Range", "Session", "Transport")
_REPLY_HEADERS = ("Content-Base", "Content-Type", "Public", "Range", "Session", "Transport")

# RFC 3550, section 6: the control packets' types, and where NTP's seconds count from.
_RTCP_TYPES = range(192, 224)
_SENDER_REPORT = 200
_GOODBYE = 203
_NTP_EPOCH_S = -2_208_988_800
_RTP_HEADER_BYTES = 12


class Redirected(Exception):  # noqa: N818 (not an error)
    def __init__(self, address: Address) -> None:
        self.address = address


class Dialogue:
    """One session's state. It touches no socket: it says what to send to whom."""

    def __init__(self, address: Address, stand_in_url: str) -> None:
        self._address = address
        self._stand_in_url = stand_in_url
        self._authenticator = Authenticator(address.username, address.password)
        self._request = Message("")
        self._sequence = 0
        self._challenged = False
        self._tracks = 0
        self._ended_channels: set[int] = set()
        self.playing = False
        self.clock_offset_s: float | None = None
        """How far the camera's calendar clock is ahead of ours, once it has said."""

    @property
    def ended(self) -> bool:
        """Whether the camera has said goodbye on every track."""
        return self.playing and len(self._ended_channels) >= self._tracks

    def ask(self, request: Message) -> bytes:
        """FFmpeg's request as the camera must get it."""
        self._request, self._challenged = request, False
        return self._signed_request()

    def hear(self, reply: Message) -> tuple[bytes, bytes]:
        """What to send to the camera and to FFmpeg. FFmpeg hears of successes only."""
        status, method = reply.status, self._request.first_line.partition(" ")[0]
        if status is None or status < 200:
            return b"", b""
        if status == 401 and not self._challenged:
            self._authenticator.accept(reply.values("WWW-Authenticate"))
            self._challenged = True
            return self._signed_request(), b""
        if status >= 300 and self.playing:
            return b"", b""  # Many cameras refuse a keep-alive, and count it all the same.
        if 300 <= status < 400:
            target = parse_address(reply.value("Location"))
            raise Redirected(
                replace(self._address, host=target.host, port=target.port, path=target.path)
            )
        if status >= 400:
            raise _refusal(status)
        self._tracks += method == "SETUP"
        self.playing |= method == "PLAY"
        headers = self._request.only("CSeq") + reply.only(*_REPLY_HEADERS)
        return b"", Message("RTSP/1.0 200 OK", headers, reply.body).encode()

    def is_media(self, frame: bytes) -> bool:
        """Control packets stop here: FFmpeg would shift the timestamps by each sender's report."""
        if not self.playing or len(frame) < FRAME_HEADER_BYTES + 8:
            return False
        if frame[FRAME_HEADER_BYTES + 1] not in _RTCP_TYPES:
            return len(frame) >= FRAME_HEADER_BYTES + _RTP_HEADER_BYTES
        start = FRAME_HEADER_BYTES
        while start + 4 <= len(frame):
            kind, words = struct.unpack_from("!xBH", frame, start)
            if kind == _GOODBYE:
                self._ended_channels.add(frame[1])
            elif kind == _SENDER_REPORT and (ntp := int.from_bytes(frame[start + 8 : start + 16])):
                self.clock_offset_s = _NTP_EPOCH_S + ntp / 2**32 - time.time()
            start += 4 * (words + 1)
        return False

    def _signed_request(self) -> bytes:
        method, url, version = self._request.first_line.split()
        url = url.replace(self._stand_in_url, self._address.request_url)
        self._sequence += 1
        headers = (
            ("CSeq", str(self._sequence)),
            ("User-Agent", "Shindocam"),
            *self._request.only(*_REQUEST_HEADERS),
            *self._authenticator.headers(method, url),
        )
        return Message(f"{method} {url} {version}", headers).encode()


def _refusal(status: int) -> InputError:
    if status in (401, 403):
        return InputError(
            "stream_unauthorized", "The camera refused the user name or the password; check both."
        )
    if status in (404, 457):
        return InputError(
            "stream_not_found",
            "The camera has no such stream or recording; check the path in its manual.",
        )
    if status == 461:
        return InputError(
            "stream_needs_tcp", "The camera does not send over TCP; allow that in its settings."
        )
    return InputError(
        "stream_refused",
        "The camera refused to play; check the path, and that it has a viewer's place free.",
    )
