"""One version of an earthquake's map, with all that its products may say in public."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from shindocam.mapping.grid import Grid
from shindocam.mapping.observations import Bound
from shindocam.mapping.prior import Hypocentre

NOTICE = "Estimates by Shindocam, not the official values of the Japan Meteorological Agency."
CAMERA_NETWORK = "SHINDOCAM"


@dataclass(frozen=True)
class Listed:
    """An observation of the ground. A camera has no name, and stands at the middle of its cell."""

    is_station: bool
    network: str
    code: str
    name: str
    lat: float
    lon: float
    intensity: float | None
    intensity_sigma: float
    bound: Bound
    pga_gal: float | None
    pgv_cm_s: float | None
    set_aside: bool

    @property
    def peak_ln_sigma(self) -> float:
        """Intensity is 2 log10 of an amplitude."""
        return round(self.intensity_sigma * math.log(10) / 2, 3)


@dataclass(frozen=True)
class EventFacts:
    id: str
    name: str
    origin_time: datetime
    hypocentre: Hypocentre | None
    simulated: bool


@dataclass(frozen=True)
class Publication:
    event: EventFacts
    version: int
    created_at: datetime
    grid: Grid
    listing: Sequence[Listed]

    @property
    def metadata(self) -> dict[str, str | int | bool]:
        return {
            "event_id": self.event.id,
            "version": self.version,
            "created_at": self.created_at.isoformat(),
            "simulated": self.event.simulated,
            "notice": NOTICE,
        }
