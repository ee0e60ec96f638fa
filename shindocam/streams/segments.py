"""The buffer's files: a few seconds of one connection, each packet as it came, with both times.

A media container would refuse timestamps that run backwards, and has no place for arrival times.
These files are only appended to, so a killed recorder leaves everything that it had received.
"""

import json
import os
import struct
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import BinaryIO

from shindocam.streams.packets import Encoding, Kind, Packet, Sound

SUFFIX = ".segment"

_RECORD = struct.Struct("<BddI")  # kind, arrived_s, stamp_s, size


@dataclass(frozen=True, slots=True)
class StoredPacket:
    """A packet whose bytes are read only when they are wanted."""

    kind: Kind
    arrived_s: float
    stamp_s: float
    file: BinaryIO
    offset: int
    size: int

    def read(self) -> bytes:
        self.file.seek(self.offset)
        return self.file.read(self.size)


class SegmentWriter:
    def __init__(self, folder: Path, connection: str, encoding: Encoding, start_s: float) -> None:
        self.start_s = start_s
        self.size = 0
        path = folder / f"{int(start_s * 1000):015d}-{connection}{SUFFIX}"
        self._file = path.open("ab")
        header = asdict(encoding) | {"parameter_sets": encoding.parameter_sets.hex()}
        self._file.write(json.dumps(header).encode() + b"\n")

    def append(self, packet: Packet) -> None:
        head = _RECORD.pack(packet.kind, packet.arrived_s, packet.stamp_s, len(packet.data))
        self.size += self._file.write(head + packet.data)
        self._file.flush()

    def close(self) -> None:
        with self._file:
            os.fsync(self._file.fileno())  # Earthquakes cut the power.


def start_of(path: Path) -> float:
    return int(path.stem.partition("-")[0]) / 1000


def connection_of(path: Path) -> str:
    return path.stem.partition("-")[2]


def read_segment(file: BinaryIO) -> tuple[Encoding, list[StoredPacket]] | None:
    """Everything before a torn tail, or None if not even the header was written."""
    try:
        header = json.loads(file.readline())
    except ValueError:
        return None
    sound = Sound(**header["sound"]) if header["sound"] else None
    encoding = Encoding(header["codec"], bytes.fromhex(header["parameter_sets"]), sound)
    return encoding, list(_packets(file))


def _packets(file: BinaryIO) -> Iterator[StoredPacket]:
    length = os.fstat(file.fileno()).st_size
    while len(head := file.read(_RECORD.size)) == _RECORD.size:
        kind, arrived_s, stamp_s, size = _RECORD.unpack(head)
        offset = file.tell()
        if kind not in list(Kind) or offset + size > length:
            return
        file.seek(size, os.SEEK_CUR)
        yield StoredPacket(Kind(kind), arrived_s, stamp_s, file, offset, size)
