"""Which stretch of time holds an earthquake's shaking at a place, if it is in range."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

from shindocam.mapping.geometry import distance_km
from shindocam.mapping.prior import Hypocentre, expected_intensity

# Cameras see from about intensity 3, and the prior is low by 1.5 at one place in forty.
MIN_EXPECTED_INTENSITY = 1.5
# The fastest P waves and the slowest S waves of the crust, and the speed of a rupture.
P_KM_S = 8.0
S_KM_S = 3.0
RUPTURE_KM_S = 2.5
# Calm before the shaking shows the analysis the camera's noise.
LEAD_S = 10.0
# The coda of a small earthquake nearby. Scattering stretches it with distance.
CODA_S = 20.0
CODA_S_PER_KM = 0.1
# With no magnitude, assume one of about 7. The time may be a trigger's, well after the origin.
UNKNOWN_RANGE_KM = 150.0
UNKNOWN_LEAD_S = 30.0
UNKNOWN_DURATION_S = 60.0
UNKNOWN_INTENSITY = 6.0


@dataclass(frozen=True)
class Window:
    start: datetime
    end: datetime
    expected_intensity: float


def window_at(hypocentre: Hypocentre, origin: datetime, lat: float, lon: float) -> Window | None:
    """None if the place is out of range."""
    intensity = expected_intensity(hypocentre, lat, lon)
    if intensity < MIN_EXPECTED_INTENSITY:
        return None
    across_km = float(distance_km(hypocentre.lat, hypocentre.lon, lat, lon))
    path_km = math.hypot(across_km, hypocentre.depth_km)
    # The rupture may run away from the place, and its last waves must then come back.
    source_s = hypocentre.rupture_km * (1 / RUPTURE_KM_S + 1 / S_KM_S)
    end_s = path_km / S_KM_S + source_s + CODA_S + CODA_S_PER_KM * path_km
    return _window(origin, path_km / P_KM_S - LEAD_S, end_s, intensity)


def window_without_magnitude(time: datetime, away_km: float) -> Window | None:
    """The intensity is a guess that only puts nearer places first."""
    if away_km > UNKNOWN_RANGE_KM:
        return None
    intensity = UNKNOWN_INTENSITY - 3 * away_km / UNKNOWN_RANGE_KM
    return _window(time, -UNKNOWN_LEAD_S, away_km / S_KM_S + UNKNOWN_DURATION_S, intensity)


def _window(origin: datetime, start_s: float, end_s: float, intensity: float) -> Window:
    if origin.second == origin.microsecond == 0:
        end_s += 60  # Early bulletins give the minute only.
    return Window(origin + timedelta(seconds=start_s), origin + timedelta(seconds=end_s), intensity)
