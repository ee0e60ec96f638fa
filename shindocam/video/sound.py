"""A clip's sound track."""

from collections.abc import Iterator
from dataclasses import dataclass

from shindocam.motion import Floats


@dataclass(frozen=True)
class Sound:
    sample_hz: int
    start_s: float
    blocks: Iterator[Floats]
