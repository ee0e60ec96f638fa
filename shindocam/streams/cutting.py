"""From the buffer to a clip: choose a window's packets, time them, and remux them."""

from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import takewhile
from pathlib import Path

import numpy as np

from shindocam.errors import InputError
from shindocam.streams.buffer import Buffer, Take
from shindocam.streams.clock import JUMP_S, place
from shindocam.streams.matroska import Timed, write_matroska
from shindocam.streams.packets import Encoding, Kind
from shindocam.streams.recording import Recording
from shindocam.streams.segments import StoredPacket

# After a stall of the link, a window's last frames arrive this much after they were taken.
LATE_ARRIVAL_S = 10.0
# A window's ends are not exact, so only more than this missing there counts.
EDGE_S = 1.5


@dataclass(frozen=True)
class Stretch:
    """What one connection gives to a window. It begins with a keyframe."""

    encoding: Encoding
    frames: list[Timed]
    sound: list[Timed]
    rate_corrected: bool


def cut(buffer: Buffer, start_s: float, end_s: float, path: Path) -> Recording:
    """Write a window, given in Unix time, as a clip. It begins at the keyframe before `start_s`."""
    with buffer.read(start_s, end_s + LATE_ARRIVAL_S) as takes:
        chosen = stretches(takes, start_s, end_s)
        if not chosen:
            raise InputError(
                "stream_not_recorded",
                "Nothing was recorded from the camera at that time; upload its own recording.",
            )
        times_s = np.sort([frame.time_s for stretch in chosen for frame in stretch.frames])
        first_s = float(times_s[0])
        write_matroska(path, [(s.encoding, s.frames, s.sound) for s in chosen], first_s)

    joins = np.cumsum([len(stretch.frames) for stretch in chosen])[:-1] - 1
    steps_s = np.diff(times_s)
    lost = steps_s > JUMP_S + (np.median(steps_s) if len(steps_s) else 0)
    lost[joins] = True  # However quickly it came back, a broken connection loses frames.
    gaps = np.flatnonzero(lost & (times_s[1:] > start_s))
    return Recording(
        path,
        started_at=datetime.fromtimestamp(first_s, UTC),
        duration_s=float(times_s[-1] - first_s),
        gaps_s=tuple((float(times_s[i]) - first_s, float(times_s[i + 1]) - first_s) for i in gaps),
        complete=bool(first_s <= start_s + EDGE_S and times_s[-1] >= end_s - EDGE_S),
        rate_corrected=any(stretch.rate_corrected for stretch in chosen),
    )


def stretches(takes: list[Take], start_s: float, end_s: float) -> list[Stretch]:
    """In order and without overlap, though two recorders overlap while one takes over."""
    chosen: list[Stretch] = []
    for take in takes:
        taken_s = max(frame.time_s for frame in chosen[-1].frames) if chosen else -np.inf
        if stretch := _stretch(take, start_s, end_s, taken_s):
            chosen.append(stretch)
    if not chosen:
        return []
    # A clip has one codec. If the camera was reconfigured, the longest stretch decides.
    codec = max(chosen, key=lambda stretch: len(stretch.frames)).encoding.codec
    return [stretch for stretch in chosen if stretch.encoding.codec == codec]


def _stretch(take: Take, start_s: float, end_s: float, taken_s: float) -> Stretch | None:
    frames, corrected = _timed(
        [p for p in take.packets if p.kind is not Kind.SOUND], trust_rate=False
    )
    # The latest frame is left out: the link may have broken inside it, or before its B-frames.
    limit_s = min(end_s, max((frame.time_s for frame in frames), default=end_s))
    frames = list(takewhile(lambda frame: frame.time_s < limit_s, frames))
    keyframes = [
        index
        for index, (time_s, packet) in enumerate(frames)
        if packet.kind is Kind.KEYFRAME and time_s > taken_s
    ]
    until_s = max((frame.time_s for frame in frames), default=-np.inf)
    if not keyframes or until_s < start_s:
        return None
    first = max((i for i in keyframes if frames[i].time_s <= start_s), default=keyframes[0])
    from_s = frames[first].time_s
    sound, _ = _timed([p for p in take.packets if p.kind is Kind.SOUND], trust_rate=True)
    return Stretch(
        take.encoding,
        # Frames shown before their keyframe lean on pictures that were left out.
        [frame for frame in frames[first:] if frame.time_s >= from_s],
        [packet for packet in sound if from_s <= packet.time_s <= until_s],
        corrected,
    )


def _timed(packets: list[StoredPacket], *, trust_rate: bool) -> tuple[list[Timed], bool]:
    if not packets:
        return [], False
    stamps_s = np.array([packet.stamp_s for packet in packets])
    arrivals_s = np.array([packet.arrived_s for packet in packets])
    timing = place(stamps_s, arrivals_s, trust_rate=trust_rate)
    return list(map(Timed, timing.times_s.tolist(), packets)), timing.rate_corrected
