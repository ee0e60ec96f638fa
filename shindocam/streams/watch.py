"""Keeping one camera in its buffer. Each has its own thread, so none holds up another."""

import logging
import threading
from collections.abc import Callable, Iterator
from datetime import UTC, datetime

from shindocam.errors import InputError
from shindocam.measurement import Flag
from shindocam.streams.address import Address
from shindocam.streams.backoff import Backoff
from shindocam.streams.buffer import Buffer
from shindocam.streams.health import StreamHealth
from shindocam.streams.meter import Meter
from shindocam.streams.packets import Kind, Packet
from shindocam.streams.rtsp.connection import Connection, connect
from shindocam.streams.rtsp.relay import Guard
from shindocam.streams.trigger import Trigger

# Around a trigger: the weak first waves that it missed, and the longest shaking.
HOLD_BEFORE_S = 60.0
HOLD_AFTER_S = 240.0
# A connection that lasted this long was sound, so the next try need not wait.
STABLE_S = 5.0

_log = logging.getLogger(__name__)


class Watch:
    def __init__(
        self,
        name: str,
        address: Address,
        buffer: Buffer,
        on_shaking: Callable[[float], object],
        guard: Guard | None = None,
    ) -> None:
        buffer.hold_last(HOLD_BEFORE_S)
        self.buffer = buffer
        self.health = StreamHealth()
        self._name = name
        self._address = address
        self._guard = guard
        self._on_shaking = on_shaking
        self._backoff = Backoff()
        self._trigger = Trigger(buffer, self._shaken)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"watch-{name}", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        """Returns at once; `join` waits."""
        self._stop.set()

    def join(self, timeout_s: float) -> None:
        self._thread.join(timeout_s)

    def _run(self) -> None:
        while not self._stop.is_set():
            error = self._record()
            problem = Flag(code=error.code, message=error.message)
            if problem != self.health.problem and not self._stop.is_set():
                _log.warning("Camera %s: %s", self._name, error.message)
            self.health = StreamHealth(
                state="failing",
                last_seen_at=self.health.last_seen_at,
                clock_offset_s=self.health.clock_offset_s,
                problem=problem,
            )
            self._stop.wait(self._backoff.after(error))

    def _record(self) -> InputError:
        """Record one connection, and say why it ended."""
        try:
            self.buffer.prune()
            with connect(self._address, self._guard, self._stop.is_set) as connection:
                self.buffer.write(connection.encoding, self._observed(connection))
        except InputError as error:
            return error
        except OSError:
            return InputError(
                "buffer_unwritable", "The stream cannot be stored; free some space on the disk."
            )
        except Exception:
            _log.exception("Camera %s: recording failed", self._name)
        return InputError(
            "stream_ended", "The camera ended its stream; check that it is a live one."
        )

    def _observed(self, connection: Connection) -> Iterator[Packet]:
        meter, first_s, reported_s = Meter(), None, 0.0
        for packet in connection.packets():
            yield packet
            self._trigger.feed(packet)
            if packet.kind is Kind.SOUND:
                continue
            meter.feed(packet)
            first_s = first_s or packet.arrived_s
            if abs(packet.arrived_s - reported_s) >= 1:
                reported_s = packet.arrived_s
                if reported_s - first_s > STABLE_S:
                    self._backoff.reset()
                self.health = StreamHealth(
                    state="streaming",
                    last_seen_at=datetime.fromtimestamp(reported_s, UTC),
                    frame_hz=meter.frame_hz,
                    clock_drift_ppm=meter.drift_ppm,
                    clock_offset_s=connection.clock_offset_s,
                )

    def _shaken(self, time_s: float) -> None:
        # News of the earthquake can come late, or after a long outage.
        self.buffer.hold(time_s - HOLD_BEFORE_S, time_s + HOLD_AFTER_S)
        self._on_shaking(time_s)
