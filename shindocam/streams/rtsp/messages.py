"""RTSP's framing over TCP (RFC 2326, sections 4 and 10.12): text messages between media frames."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from shindocam.errors import InputError

# A session description is a few kilobytes. The cap bounds what a broken camera can make us hold.
MAX_MESSAGE_BYTES = 64 * 1024

_FRAME_MARK = ord("$")
FRAME_HEADER_BYTES = 4
_BLANK_LINE = re.compile(rb"\r?\n\r?\n")
_FIRST_LINE = re.compile(r"RTSP/1\.0 +[0-9]{3}( .*)?|[A-Z_]+ \S+ RTSP/1\.0")


@dataclass(frozen=True, repr=False)
class Message:
    first_line: str
    headers: tuple[tuple[str, str], ...] = ()
    body: bytes = b""

    @property
    def status(self) -> int | None:
        """A reply's code, or None for a request."""
        return int(self.first_line.split()[1]) if self.first_line.startswith("RTSP/") else None

    def values(self, name: str) -> list[str]:
        return [value for key, value in self.headers if key.lower() == name.lower()]

    def value(self, name: str) -> str:
        return next(iter(self.values(name)), "")

    def only(self, *names: str) -> tuple[tuple[str, str], ...]:
        return tuple((name, value) for name in names if (value := self.value(name)))

    def encode(self) -> bytes:
        lines = [self.first_line, *(f"{name}: {value}" for name, value in self.headers)]
        if self.body:
            lines.append(f"Content-Length: {len(self.body)}")
        return "\r\n".join([*lines, "", ""]).encode() + self.body


class Splitter:
    """Cuts one direction of a connection into messages and whole media frames (as bytes)."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, received: bytes) -> Iterator[Message | bytes]:
        data, start = self._rest + received, 0
        while start < len(data):
            if data[start] == _FRAME_MARK:
                end = start + FRAME_HEADER_BYTES + int.from_bytes(data[start + 2 : start + 4])
                if end > len(data):
                    break
                yield data[start:end]
            elif data[start] in b"\r\n\0":
                end = start + 1
            elif found := _message_at(data, start):
                message, end = found
                yield message
            else:
                break
            start = end
        self._rest = data[start:]


def _message_at(data: bytes, start: int) -> tuple[Message, int] | None:
    """The message and where it ends, or None if more is to come."""
    blank = _BLANK_LINE.search(data, start, start + MAX_MESSAGE_BYTES)
    if blank is None:
        if len(data) - start >= MAX_MESSAGE_BYTES:
            raise not_rtsp()
        return None
    first_line, *lines = re.split(r"[\r\n]+", data[start : blank.start()].decode(errors="replace"))
    fields = (line.partition(":") for line in lines)
    head = Message(first_line, tuple((name.strip(), value.strip()) for name, _, value in fields))
    length = head.value("Content-Length") or "0"
    if not _FIRST_LINE.fullmatch(first_line) or not re.fullmatch(r"[0-9]{1,9}", length):
        raise not_rtsp()
    if int(length) > MAX_MESSAGE_BYTES:
        raise not_rtsp()
    end = blank.end() + int(length)
    if end > len(data):
        return None
    return Message(first_line, head.headers, data[blank.end() : end]), end


def not_rtsp() -> InputError:
    return InputError(
        "stream_not_rtsp", "What answers there is not an RTSP stream; check the port, usually 554."
    )
