"""Noticing shaking while decoding almost nothing.

When the whole picture moves, compressed frames grow, which is free to see. A crowd grows them too,
and a camera held to a constant bit rate cannot grow them at all. So growth only prompts a look at
the pictures, and between such looks the trigger glances at the few frames after a keyframe. Both
are rationed by what they cost.
"""

import logging
import math
import statistics
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from shindocam.streams.buffer import Buffer
from shindocam.streams.cutting import stretches
from shindocam.streams.packets import Kind, Packet
from shindocam.streams.sway import pictures, sways

# Two swings of a 1 Hz building, and many of a mount.
LOOK_S = 2.5
# In a busy scene shaking adds half again to the frames; in a still one it multiplies them.
SURGE_RATIO = 1.4
BASELINE_S = 60
# Of one core, for each camera.
GLANCE_CPU_SHARE = 0.007
SURGE_CPU_SHARE = 0.015
# One earthquake is one trigger.
REST_S = 60.0

# Shared by all cameras: when they all shake at once, only two decoders hold memory.
_LOOKERS = ThreadPoolExecutor(max_workers=2, thread_name_prefix="trigger")
_log = logging.getLogger(__name__)


class Trigger:
    def __init__(self, buffer: Buffer, on_shaking: Callable[[float], object]) -> None:
        """`on_shaking` gets the Unix time by which the shaking had begun."""
        self._buffer = buffer
        self._on_shaking = on_shaking
        self._second = 0
        self._sizes: list[int] = []
        self._means: deque[float] = deque(maxlen=BASELINE_S)
        self._keyframes_s: deque[float] = deque()
        self._may_look_s = {GLANCE_CPU_SHARE: 0.0, SURGE_CPU_SHARE: 0.0}
        self.looking: Future[None] | None = None

    def feed(self, packet: Packet) -> None:
        """Call for each packet that the buffer has stored."""
        if int(packet.arrived_s) != self._second:
            self._second = int(packet.arrived_s)
            self._consider(packet.arrived_s)
        if packet.kind is Kind.FRAME:
            self._sizes.append(len(packet.data))
        elif packet.kind is Kind.KEYFRAME:
            self._keyframes_s.append(packet.arrived_s)

    def _consider(self, now_s: float) -> None:
        if self._sizes:
            self._means.append(statistics.fmean(self._sizes))
            self._sizes.clear()
        keyframe_s = None
        while self._keyframes_s and self._keyframes_s[0] <= now_s - LOOK_S:
            keyframe_s = self._keyframes_s.popleft()
        if self.looking and not self.looking.done():
            return
        if self._is_surging() and now_s >= self._may_look_s[SURGE_CPU_SHARE]:
            self.looking = _LOOKERS.submit(self._look, now_s - LOOK_S, SURGE_CPU_SHARE)
        elif keyframe_s is not None and now_s >= self._may_look_s[GLANCE_CPU_SHARE]:
            self.looking = _LOOKERS.submit(self._look, keyframe_s, GLANCE_CPU_SHARE)

    def _is_surging(self) -> bool:
        means, recent = list(self._means), math.ceil(LOOK_S)
        if len(means) <= recent:
            return False
        return min(means[-recent:]) > SURGE_RATIO * statistics.median(means[:-recent])

    def _look(self, start_s: float, cpu_share: float) -> None:
        began_s, end_s = time.thread_time(), start_s + LOOK_S
        try:
            with self._buffer.read(start_s, end_s) as takes:
                shaking = any(sways(pictures(s, start_s)) for s in stretches(takes, start_s, end_s))
            self._may_look_s[cpu_share] = end_s + (time.thread_time() - began_s) / cpu_share
            if shaking:
                self._may_look_s = dict.fromkeys(self._may_look_s, end_s + REST_S)
                self._on_shaking(start_s)
        except Exception:
            _log.exception("The trigger could not look at a camera")
            self._may_look_s[cpu_share] = end_s + REST_S
