"""What `analyze` returns."""

from pydantic import Field, InstanceOf

from shindocam.measurement import Measurement
from shindocam.motion import Motion


class Analysis(Measurement):
    """A measurement with its evidence. The evidence stays out of its JSON: a still shows people."""

    motion: InstanceOf[Motion] | None = Field(None, exclude=True, repr=False)
    """The floor's acceleration, from the method that weighed most."""
    still_jpeg: bytes | None = Field(None, exclude=True, repr=False)
    """The first frame that was analysed, whole and as displayed."""
    tracked_px: tuple[tuple[float, float], ...] = Field((), exclude=True, repr=False)
    """The points that were followed, in the still's pixels."""

    @property
    def measurement(self) -> Measurement:
        return Measurement.model_validate(self.model_dump())
