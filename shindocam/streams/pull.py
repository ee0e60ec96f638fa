"""Pulling a clip from a camera: live for a time, or a past range. Both stop by our own clock."""

import math
import os
import statistics
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from shindocam.errors import InputError
from shindocam.streams.address import PASSWORD_VARIABLE, Address, parse_address
from shindocam.streams.backoff import Backoff
from shindocam.streams.buffer import MAX_KEYFRAME_INTERVAL_S, Buffer
from shindocam.streams.clock import JUMP_S
from shindocam.streams.cutting import EDGE_S, cut
from shindocam.streams.packets import Kind, Packet
from shindocam.streams.recording import Recording
from shindocam.streams.rtsp.connection import connect
from shindocam.streams.rtsp.relay import SILENCE_S, Guard

MAX_SECONDS = 3600.0
# An hour at 8 Mbit/s. A camera that sends more loses the start of its clip, not our disk.
MAX_PULL_BYTES = 4 * 2**30
# Recorders play back at about the speed of life. One that is much slower is given up on.
PLAYBACK_PATIENCE = 1.5

Progress = Callable[[float], object]


@contextmanager
def recorded(text: str, seconds: float, progress: Progress | None = None) -> Iterator[Recording]:
    """Record whatever address a user typed into a temporary clip."""
    address = parse_address(text).signed_in("", os.environ.get(PASSWORD_VARIABLE, ""))
    with tempfile.TemporaryDirectory(prefix="shindocam-") as folder:
        yield pull_live(address, seconds, Path(folder) / "stream.mkv", progress=progress)


def pull_live(
    address: Address,
    seconds: float,
    path: Path,
    guard: Guard | None = None,
    progress: Progress | None = None,
    keyframe_wait_s: float = MAX_KEYFRAME_INTERVAL_S,
) -> Recording:
    """Record from the first keyframe on, and reconnect if the stream breaks after that."""
    if not 0 < seconds <= MAX_SECONDS:
        raise InputError(
            "stream_seconds_invalid",
            f"Record for more than 0 and at most {MAX_SECONDS:.0f} seconds.",
        )
    window, backoff = _LiveWindow(seconds, keyframe_wait_s, progress), Backoff()
    with _scratch_buffer(path) as buffer:
        while not window.is_over():
            try:
                with connect(address, guard, window.is_over) as connection:
                    buffer.write(connection.encoding, window.watch(connection.packets()))
                window.end_s = min(window.end_s, time.time())  # The stream may have ended first.
                break
            except InputError as error:
                if window.start_s is None:
                    raise
                time.sleep(min(backoff.after(error), max(window.end_s - time.time(), 0)))
        if window.start_s is None:
            raise InputError(
                "stream_no_keyframe",
                "No complete picture came; set the camera's keyframe interval to a few seconds.",
            )
        return cut(buffer, window.start_s, window.end_s, path)


def pull_playback(
    address: Address, start_s: float, end_s: float, path: Path, guard: Guard | None = None
) -> Recording:
    """Record what a playback address gives for a past window, in Unix time, and no more."""
    deadline = time.monotonic() + SILENCE_S + PLAYBACK_PATIENCE * (end_s - start_s)
    with _scratch_buffer(path) as buffer:
        with connect(address, guard, lambda: time.monotonic() > deadline) as connection:
            buffer.write(connection.encoding, _as_if_live(connection.packets(), start_s, end_s))
        return cut(buffer, start_s, end_s, path)


class _LiveWindow:
    def __init__(self, seconds: float, keyframe_wait_s: float, progress: Progress | None) -> None:
        self._seconds = seconds
        self._progress = progress
        self.start_s: float | None = None
        self.end_s = time.time() + keyframe_wait_s

    def is_over(self) -> bool:
        return time.time() >= self.end_s

    def watch(self, packets: Iterable[Packet]) -> Iterator[Packet]:
        for packet in packets:
            if self.start_s is None and packet.kind is Kind.KEYFRAME:
                self.start_s, self.end_s = packet.arrived_s, packet.arrived_s + self._seconds
            if self.start_s is not None and self._progress:
                self._progress(min((packet.arrived_s - self.start_s) / self._seconds, 1))
            yield packet


def _as_if_live(packets: Iterator[Packet], start_s: float, end_s: float) -> Iterator[Packet]:
    """Playback comes at any speed and runs past its end, so its stamps must say where it is."""
    position_s, last_s = start_s, math.nan
    recent_s: deque[float] = deque(maxlen=3)  # Their median ignores a stamp that jumps for a frame.
    try:
        for packet in packets:
            if packet.kind is not Kind.SOUND and math.isfinite(packet.stamp_s):
                recent_s.append(packet.stamp_s)
                stamp_s = statistics.median(recent_s)
                if stamp_s - last_s > -JUMP_S:
                    position_s += stamp_s - last_s
                last_s = stamp_s
            if position_s > end_s + EDGE_S:
                return
            yield packet._replace(arrived_s=position_s)
    except InputError:
        # Recorders fall silent or hang up where their footage ends. What is missing gets flagged.
        if not recent_s:
            raise


@contextmanager
def _scratch_buffer(path: Path) -> Iterator[Buffer]:
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        yield Buffer(Path(folder), keep_s=math.inf, max_bytes=MAX_PULL_BYTES)
