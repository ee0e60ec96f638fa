"""When each frame was really taken."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from shindocam.measurement import Flag
from shindocam.motion import Floats
from shindocam.video.repeats import MIN_REPEAT_SHARE, ChangeMeter
from shindocam.video.stamps import ASSUMED_HZ, Clock, camera_period_s

# Rates this close are one rate, as 30 and 29.97 are.
SAME_RATE = 0.01
# Strong motion has its power up to a few hertz, and slower video cannot follow it.
MIN_FRAME_HZ = 4.0
# Less than this share of the pixels is a burnt-in clock. Recorders skip such frames on purpose.
STILL_SHARE = 0.01

REPEATED = Flag(
    code="frames_repeated",
    message="The file repeats frames, which were left out; export at the camera's own rate.",
)
JUMPED = Flag(
    code="clock_jumped",
    message="The recorder's clock jumps in this clip, so times after the jump may be off.",
)


@dataclass(frozen=True, eq=False)
class Timeline:
    """The frames that are exposures of their own, and their times."""

    kept: NDArray[np.intp]
    """Their `Frame.index`. Repeats of an earlier picture are left out."""
    times_s: Floats
    """One for each kept frame, rising, from the start of the clip. Dropped frames leave gaps."""
    frame_hz: float
    """The rate at which the camera took pictures."""
    flags: tuple[Flag, ...] = ()
    rate_assumed: bool = False
    blind_s: tuple[tuple[float, float], ...] = ()
    """Gaps too long to bridge, across which the picture changed."""

    @classmethod
    def steady(cls, frames: int, frame_hz: float) -> "Timeline":
        return cls(np.arange(frames), np.arange(frames, dtype=np.float64) / frame_hz, frame_hz)

    @property
    def slots(self) -> NDArray[np.intp]:
        """Each kept frame's place on the even grid times_s[0] + n / frame_hz."""
        return np.asarray(np.rint((self.times_s - self.times_s[0]) * self.frame_hz), np.intp)

    @property
    def duration_s(self) -> float:
        return float(self.times_s[-1] - self.times_s[0] + 1 / self.frame_hz)

    def in_fields(self) -> "Timeline":
        """The same frames as two fields each, half a frame apart."""
        return replace(
            self,
            kept=(2 * self.kept[:, None] + (0, 1)).ravel(),
            times_s=(self.times_s[:, None] + (0, 0.5 / self.frame_hz)).ravel(),
            frame_hz=2 * self.frame_hz,
        )


def settle(clock: Clock, meter: ChangeMeter, fps: float | None, start_s: float) -> Timeline:
    """Put the file's repaired clock, its repeats and the profile's rate together."""
    exposures = meter.exposures()
    kept = np.flatnonzero(exposures.fresh)
    if len(kept) < 2:
        return Timeline(np.arange(1), np.array([start_s]), fps or ASSUMED_HZ)
    file_hz = 1 / camera_period_s(clock.times_s)
    times_s = clock.times_s[kept]
    if exposures.per_frame:
        # Each exposure waited for the file's next frame. Take that wait away.
        waits = kept - kept[0] - np.arange(len(kept)) / exposures.per_frame
        times_s = np.sort(times_s - waits / file_hz)
        frame_hz = file_hz * exposures.per_frame
    else:
        frame_hz = 1 / camera_period_s(times_s)

    flags = [REPEATED] if exposures.fresh.mean() < 1 - MIN_REPEAT_SHARE else []
    flags += [JUMPED] if clock.jumped else []
    if fps and all(abs(fps / rate_hz - 1) > SAME_RATE for rate_hz in (file_hz, frame_hz)):
        flags.append(_overridden(frame_hz, fps))
        times_s, frame_hz = times_s * frame_hz / fps, fps

    alone = np.diff(np.rint((times_s - times_s[0]) * frame_hz), prepend=-1) > 0
    kept, times_s = kept[alone], start_s + times_s[alone]
    long = np.diff(times_s) > max(1 / MIN_FRAME_HZ, 1 / frame_hz) + 0.5 / frame_hz
    blind = np.flatnonzero(long & (meter.changes[kept[1:]] > STILL_SHARE))
    blind_s = tuple((float(times_s[gap]), float(times_s[gap + 1])) for gap in blind)
    return Timeline(kept, times_s, float(frame_hz), tuple(flags), clock.rate_assumed, blind_s)


def _overridden(file_hz: float, fps: float) -> Flag:
    return Flag(
        code="frame_rate_overridden",
        message=f"The file runs at {file_hz:.3g} frames a second, but the profile's {fps:g} was "
        "used; remove camera.fps if the file is right.",
    )
