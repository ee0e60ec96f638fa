"""A window of a stream as a clip, with what went wrong on the way."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from shindocam.measurement import Flag, Measurement


@dataclass(frozen=True)
class Recording:
    path: Path
    started_at: datetime
    """When the first frame was taken, by this machine's clock."""
    duration_s: float
    gaps_s: tuple[tuple[float, float], ...]
    """What is missing of the window that was asked for, in the clip's time."""
    rate_corrected: bool

    @property
    def flags(self) -> tuple[Flag, ...]:
        flags = []
        if self.gaps_s:
            missing_s = sum(end_s - start_s for start_s, end_s in self.gaps_s)
            message = (
                f"The stream was interrupted and {missing_s:.1f} s are missing, so the shaking may "
                "have been stronger; check the camera's power and network."
            )
            flags.append(Flag(code="stream_gap", message=message))
        if self.rate_corrected:
            message = (
                "The camera sends pictures at another rate than it claims, so they were timed by "
                "their arrival; choose a frame rate that it can keep."
            )
            flags.append(Flag(code="stream_rate_corrected", message=message))
        return tuple(flags)

    def annotate(self, measurement: Measurement) -> Measurement:
        return measurement.model_copy(update={"flags": measurement.flags + self.flags})
