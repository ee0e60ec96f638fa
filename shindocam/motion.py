"""Acceleration against time: what every method recovers and every measure reads."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Axis = Literal["x", "y", "z"]

GRAVITY_GAL = 980.665


@dataclass(frozen=True)
class Motion:
    """Evenly sampled acceleration. An axis that was not seen is absent, never zero.

    A camera's axes are x right, y forward (level) and z up; a station's are x east and y north.
    """

    sample_hz: float
    gal: Mapping[Axis, Floats]
    start_s: float = 0.0
    """When the first sample was taken, counted from the start of the clip or record."""

    @property
    def times_s(self) -> Floats:
        samples = len(next(iter(self.gal.values())))
        return self.start_s + np.arange(samples, dtype=np.float64) / self.sample_hz

    @property
    def horizontals_gal(self) -> list[Floats]:
        return [trace for axis, trace in self.gal.items() if axis != "z"]
