"""What is known of an earthquake before any observation: its prior and how that usually errs."""

from dataclasses import dataclass, field

import numpy as np

from shindocam.mapping.avs30 import Avs30
from shindocam.mapping.geometry import to_plane_km
from shindocam.mapping.kriging.model import Covariance, Places
from shindocam.mapping.prior import (
    AVERAGE_AVS30_M_S,
    FARTHEST_FITTED_KM,
    Hypocentre,
    expected_intensities,
    intensity_of_log_pgv,
    log_amplification,
)
from shindocam.motion import Floats

# A neighbourhood's soil, a basin, and a region's crust and the source's radiation.
RANGES_KM = (3.0, 15.0, 90.0)
USUAL_COVARIANCE = Covariance(
    # The event term, and errors in the decay for each tenfold distance and for each 100 km.
    trend_variances=(0.5**2, 0.5**2, 0.25**2),
    ranges_km=RANGES_KM,
    variances=(0.2**2, 0.25**2, 0.4**2),
    private_variance=0.27**2,
)
# With no hypocentre the level is unknown, and the widest scale must carry the decay as well.
SOURCELESS_COVARIANCE = Covariance(
    trend_variances=(2.0**2,),
    ranges_km=(3.0, 15.0, 150.0),
    variances=(0.2**2, 0.25**2, 0.9**2),
    private_variance=0.27**2,
)
SOURCELESS_LOG_PGV = 0.8
"""Intensity 4 on average ground: only a starting point, which one observation overrules."""
# The distance at which an error in the decay changes nothing, amid the usual observations.
PIVOT_KM = 60.0


@dataclass(frozen=True)
class Setting:
    hypocentre: Hypocentre | None = None
    avs30: Avs30 = field(default_factory=Avs30)

    @property
    def usual_covariance(self) -> Covariance:
        return USUAL_COVARIANCE if self.hypocentre else SOURCELESS_COVARIANCE

    def prior(self, lat: Floats, lon: Floats) -> Floats:
        """The median intensity."""
        avs30_m_s = self.avs30.at(lat, lon)
        if self.hypocentre:
            return expected_intensities(self.hypocentre, lat, lon, avs30_m_s)
        softness = log_amplification(avs30_m_s) - log_amplification(AVERAGE_AVS30_M_S)
        return intensity_of_log_pgv(SOURCELESS_LOG_PGV + softness)

    def places(self, lat: Floats, lon: Floats, origin: tuple[float, float]) -> Places:
        trend = [np.ones(len(lat))]
        if self.hypocentre:
            source_km = np.minimum(self.hypocentre.source_distance_km(lat, lon), FARTHEST_FITTED_KM)
            # As in the prior, the decay levels off within about a fifth of the fault's length.
            near_km = self.hypocentre.rupture_km / 5
            trend.append(np.log10((source_km + near_km) / (PIVOT_KM + near_km)))
            trend.append((source_km - PIVOT_KM) / 100)
        return Places.points(to_plane_km(lat, lon, origin), np.column_stack(trend))
