"""A window of a stream as a clip, with what went wrong on the way."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from shindocam.measurement import Flag, Measurement

Measured = TypeVar("Measured", bound=Measurement)

INCOMPLETE = Flag(
    code="stream_incomplete",
    message="The stream misses the start or the end of the time that was wanted; "
    "upload the recorder's own footage if it has any.",
)
RATE_CORRECTED = Flag(
    code="stream_rate_corrected",
    message="The camera sends pictures at another rate than it claims, so they were timed by "
    "their arrival; choose a frame rate that it can keep.",
)


@dataclass(frozen=True)
class Recording:
    path: Path
    started_at: datetime
    """When the first frame was taken, by this machine's clock."""
    duration_s: float
    gaps_s: tuple[tuple[float, float], ...]
    """From the last frame before each gap to the first after it, in the clip's time."""
    complete: bool
    """Whether it reaches both ends of the window that was asked for."""
    rate_corrected: bool

    @property
    def flags(self) -> tuple[Flag, ...]:
        missing_s = sum(end_s - start_s for start_s, end_s in self.gaps_s)
        gap = Flag(
            code="stream_gap",
            message=f"The stream broke off and {missing_s:.1f} s are missing; "
            "check the camera's power and network.",
        )
        raised = {
            gap: self.gaps_s,
            INCOMPLETE: not self.complete,
            RATE_CORRECTED: self.rate_corrected,
        }
        return tuple(flag for flag, applies in raised.items() if applies)

    def annotate(self, measurement: Measured) -> Measured:
        return with_stream_flags(measurement, self.flags)


def with_stream_flags(measurement: Measured, flags: Sequence[Flag]) -> Measured:
    """The analysis sees a gap inside a clip for itself, but not what is missing around the clip."""
    changes: dict[str, object] = {"flags": (*measurement.flags, *flags)}
    if measurement.status == "below_threshold" and INCOMPLETE.code in {f.code for f in flags}:
        # A camera that lost power at the first jolt filmed only calm, and must not report calm.
        changes |= {"status": "unusable", "intensity_at_most": None}
    return measurement.model_copy(update=changes)
