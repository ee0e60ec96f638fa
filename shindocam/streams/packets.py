"""What comes from a camera, still compressed."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple


class Kind(IntEnum):
    KEYFRAME = 1
    FRAME = 2
    SOUND = 3


class Packet(NamedTuple):
    kind: Kind
    arrived_s: float
    """Unix time by this machine's clock."""
    stamp_s: float
    """The camera's own timestamp, from any origin and not to be trusted. NaN if it gave none."""
    data: bytes


@dataclass(frozen=True)
class Sound:
    codec: str
    sample_hz: int
    channels: int


@dataclass(frozen=True)
class Encoding:
    """What a decoder must know besides the packets. It holds for one connection."""

    codec: str
    parameter_sets: bytes
    sound: Sound | None
