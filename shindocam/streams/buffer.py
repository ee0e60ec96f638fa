"""The last minutes of one camera, on disk and bounded in both age and size."""

import secrets
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from shindocam.streams import segments
from shindocam.streams.packets import Encoding, Kind, Packet
from shindocam.streams.segments import SegmentWriter, StoredPacket

# A power cut loses the open segment at most.
SEGMENT_S = 5.0
# The buffer overshoots its size by one segment, so a segment is at most this share of it.
SEGMENT_SHARE = 0.05
# "Smart" codecs send keyframes minutes apart, and nothing can be decoded without the last one.
MAX_KEYFRAME_INTERVAL_S = 300.0
# How long held footage waits for news of an earthquake: networks were down for days in 2011.
HOLD_S = 7 * 86_400.0


@dataclass(frozen=True)
class Take:
    """What one connection delivered."""

    encoding: Encoding
    packets: list[StoredPacket] = field(default_factory=list)


@dataclass(frozen=True)
class Buffer:
    """It holds no state but its folder, so one process can read what another wrote."""

    folder: Path
    keep_s: float = 600.0
    max_bytes: int = 2**30

    def write(self, encoding: Encoding, packets: Iterable[Packet]) -> None:
        """Store one connection's packets, until they end."""
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        connection, segment = secrets.token_hex(4), None
        try:
            for packet in packets:
                if segment is None or self._is_full(segment, packet):
                    finished, segment = segment, None
                    if finished:
                        finished.close()
                    self.prune(packet.arrived_s)
                    segment = SegmentWriter(self.folder, connection, encoding, packet.arrived_s)
                segment.append(packet)
        finally:
            if segment:
                segment.close()

    @contextmanager
    def read(self, start_s: float, end_s: float) -> Iterator[list[Take]]:
        """The segments that cover a window. They stay readable if they are pruned meanwhile."""
        with ExitStack() as files:
            found, has_keyframe = [], False
            for path in reversed(self._segments()):
                begins_s = segments.start_of(path)
                if has_keyframe or begins_s < start_s - MAX_KEYFRAME_INTERVAL_S:
                    break
                with suppress(FileNotFoundError):
                    if begins_s <= end_s and (
                        segment := segments.read_segment(files.enter_context(path.open("rb")))
                    ):
                        found.append((segments.connection_of(path), *segment))
                        has_keyframe = any(
                            p.kind is Kind.KEYFRAME and p.arrived_s <= start_s for p in segment[1]
                        )
            takes: dict[str, Take] = {}
            for connection, encoding, packets in reversed(found):
                takes.setdefault(connection, Take(encoding)).packets.extend(packets)
            yield list(takes.values())

    def hold(self, start_s: float, end_s: float) -> None:
        """Keep a window beyond the usual age, for as long as there is room."""
        start_s, end_s = max(start_s, 1), max(end_s, 1)  # The file's name can hold no minus sign.
        with self.read(start_s, start_s) as takes:
            first_s = min((t.packets[0].arrived_s for t in takes if t.packets), default=start_s)
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (self.folder / f"{int(first_s) - 1}-{int(end_s) + 1}.hold").touch()

    def hold_last(self, seconds: float) -> None:
        """If recording stopped a while ago, keep its end: an earthquake may have cut the power."""
        for path in self._segments()[-1:]:
            if (last_s := segments.start_of(path)) < time.time() - seconds:
                self.hold(last_s - seconds, last_s)

    def prune(self, now_s: float | None = None) -> None:
        """Delete what is too old, then the oldest of the rest until it fits."""
        now_s = time.time() if now_s is None else now_s
        holds = self._holds(now_s)
        held, recent = [], []
        for path in self._segments():
            begins_s = segments.start_of(path)
            if any(start_s <= begins_s <= end_s for start_s, end_s in holds):
                held.append(path)
            elif abs(now_s - begins_s) <= self.keep_s + SEGMENT_S:
                recent.append(path)
            else:
                path.unlink(missing_ok=True)
        # Held footage may fill half, so that false alarms never crowd out the present.
        _trim(recent, self.max_bytes - _trim(held, self.max_bytes // 2))

    def _is_full(self, segment: SegmentWriter, packet: Packet) -> bool:
        too_long = abs(packet.arrived_s - segment.start_s) >= SEGMENT_S
        return too_long or segment.size >= SEGMENT_SHARE * self.max_bytes

    def _segments(self) -> list[Path]:
        return sorted(self.folder.glob(f"*{segments.SUFFIX}"), key=lambda path: path.name)

    def _holds(self, now_s: float) -> list[tuple[int, int]]:
        holds = []
        for path in self.folder.glob("*.hold"):
            start_s, end_s = map(int, path.stem.split("-"))
            if end_s < now_s - HOLD_S:
                path.unlink(missing_ok=True)
            else:
                holds.append((start_s, end_s))
        return holds


def _trim(paths: list[Path], max_bytes: int) -> int:
    """Keep the newest files that fit, and return their size."""
    seen = kept = 0
    for path in reversed(paths):
        with suppress(FileNotFoundError):
            seen += path.stat().st_size
            if seen > max_bytes:
                path.unlink()
            else:
                kept = seen
    return kept
