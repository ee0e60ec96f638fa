"""A stream's true frame rate and its clock's drift, in constant memory."""

import math
from collections import deque

import numpy as np

from shindocam.streams.packets import Packet

RATE_WINDOW_S = 10.0
# The promptest frame of each such period stands for it, which leaves out the link's delays.
DRIFT_PERIOD_S = 10.0
DRIFT_PERIODS = 60
# A few milliseconds of delay remain, so a shorter span would read as hundreds of ppm.
MIN_DRIFT_PERIODS = 6


class Meter:
    def __init__(self) -> None:
        self._arrivals_s: deque[float] = deque()
        self._promptest: dict[int, tuple[float, float]] = {}

    def feed(self, frame: Packet) -> None:
        self._arrivals_s.append(frame.arrived_s)
        while abs(frame.arrived_s - self._arrivals_s[0]) > RATE_WINDOW_S:
            self._arrivals_s.popleft()
        if math.isnan(frame.stamp_s):
            return
        lead_s = frame.stamp_s - frame.arrived_s
        period = int(frame.arrived_s // DRIFT_PERIOD_S)
        point = (lead_s, frame.arrived_s)
        self._promptest[period] = max(self._promptest.get(period, point), point)
        if len(self._promptest) > DRIFT_PERIODS:
            del self._promptest[next(iter(self._promptest))]

    @property
    def frame_hz(self) -> float | None:
        span_s = self._arrivals_s[-1] - self._arrivals_s[0] if self._arrivals_s else 0
        return (len(self._arrivals_s) - 1) / span_s if span_s >= 1 else None

    @property
    def drift_ppm(self) -> float | None:
        if len(self._promptest) <= MIN_DRIFT_PERIODS:
            return None
        # The first and last periods are partial. The median slope ignores resets of the stamps.
        leads_s, times_s = np.array(list(self._promptest.values())[1:-1]).T
        lag = min(MIN_DRIFT_PERIODS, len(times_s) // 2)
        slopes = (leads_s[lag:] - leads_s[:-lag]) / (times_s[lag:] - times_s[:-lag])
        return float(np.median(slopes)) * 1e6
