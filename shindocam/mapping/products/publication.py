"""One version of an earthquake's map, with all that its products may say in public."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from shindocam.mapping.grid import Grid
from shindocam.mapping.observations import Bound
from shindocam.mapping.prior import Hypocentre
from shindocam.motion import GRAVITY_GAL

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
        return round(self.intensity_sigma * 2.302585 / 2, 3)


@dataclass(frozen=True)
class Publication:
    event_id: str
    event_name: str
    origin_time: datetime
    hypocentre: Hypocentre | None
    simulated: bool
    version: int
    created_at: datetime
    grid: Grid
    listing: Sequence[Listed]

    @property
    def metadata(self) -> dict[str, str | int | bool]:
        return {
            "event_id": self.event_id,
            "version": self.version,
            "created_at": self.created_at.isoformat(),
            "simulated": self.simulated,
            "notice": NOTICE,
        }


PERCENT_G_PER_GAL = 100 / GRAVITY_GAL
"""ShakeMap's unit of acceleration."""
