"""The shaking to expect from an earthquake's size and place, before any observation.

Si and Midorikawa (1999), with the site factor of Fujimoto and Midorikawa (2006) and their (2005)
conversion of velocity to intensity, all as implemented in open hazard software.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shindocam.mapping.geometry import distance_km
from shindocam.motion import Floats

PRIOR_SIGMA = 0.75
"""The scatter of intensity about the prior at one place in one earthquake."""
AVERAGE_AVS30_M_S = 350.0
"""Taken where no grid says otherwise: towns stand on terraces and plains, not on rock."""
# The site factor was fitted over this range.
AVS30_RANGE_M_S = (100.0, 1500.0)
# Catalogues in Japan give JMA's magnitude, which runs above Mw by about this much. The event term
# takes up the difference when a magnitude is Mw already.
JMA_MAGNITUDE_EXCESS = 0.171
# Shaking stops growing with magnitude about here, as the 2011 Tohoku earthquake showed.
SATURATING_MAGNITUDE = 8.3
# The equations were fitted to this depth; their depth term must not be carried beyond it.
DEEPEST_FITTED_KM = 120.0
# Nor are their differences and errors carried beyond this distance.
FARTHEST_FITTED_KM = 400.0
# The top of the crust radiates little, so no place is nearer to the source than this.
NEAREST_SOURCE_KM = 3.0
# The conversion changes branch near intensity 4. The weak branch is lowered by 0.03 to meet the
# strong one there, so that the conversion can be inverted.
_BRANCH_LOG_PGV = 0.85
_BRANCH_STEP = (2.165 + 2.262 * 0.85) - (2.002 + 2.603 * 0.85 - 0.213 * 0.85**2)
# What an instrument in a town reads with no earthquake.
AMBIENT_INTENSITY = -2.0
# PGA / PGV of ordinary strong motion, in 1/s, for a map with no hypocentre.
TYPICAL_PGA_PER_PGV = 11.0


@dataclass(frozen=True)
class Hypocentre:
    lat: float
    lon: float
    depth_km: float
    magnitude: float

    @property
    def moment_magnitude(self) -> float:
        return min(self.magnitude - JMA_MAGNITUDE_EXCESS, SATURATING_MAGNITUDE)

    @property
    def rupture_km(self) -> float:
        """The fault's length: log L = 0.5 M − 1.85."""
        return float(10 ** (0.5 * self.moment_magnitude - 1.85))

    def source_distance_km(self, lat: ArrayLike, lon: ArrayLike) -> Floats:
        """To a fault whose strike is unknown.

        Averaged over strikes, a fault of length L is about L/π nearer than its middle.
        """
        epicentral_km = distance_km(self.lat, self.lon, lat, lon)
        nearer_km = self.rupture_km / np.pi
        across_km = np.hypot(epicentral_km, nearer_km) - nearer_km
        down_km = max(self.depth_km - nearer_km / 2, NEAREST_SOURCE_KM)
        return np.asarray(np.hypot(across_km, down_km))


def log_amplification(avs30_m_s: ArrayLike) -> Floats:
    """log10 of PGV at the surface over PGV on 600 m/s ground."""
    return np.asarray(2.367 - 0.852 * np.log10(np.clip(avs30_m_s, *AVS30_RANGE_M_S)))


def bedrock_log_pgv(hypocentre: Hypocentre, source_km: Floats) -> Floats:
    """log10 cm/s on 600 m/s ground."""
    mw, depth_km = hypocentre.moment_magnitude, min(hypocentre.depth_km, DEEPEST_FITTED_KM)
    spreading = np.log10(source_km + 0.0028 * 10 ** (0.5 * mw))
    return np.asarray(0.58 * mw + 0.0038 * depth_km - 1.29 - spreading - 0.002 * source_km)


def log_pga(hypocentre: Hypocentre, source_km: Floats) -> Floats:
    """log10 gal on average ground."""
    mw, depth_km = hypocentre.moment_magnitude, min(hypocentre.depth_km, DEEPEST_FITTED_KM)
    spreading = np.log10(source_km + 0.0055 * 10 ** (0.5 * mw))
    return np.asarray(0.50 * mw + 0.0043 * depth_km + 0.61 - spreading - 0.003 * source_km)


def intensity_of_log_pgv(log_pgv: Floats) -> Floats:
    strong = 2.002 + 2.603 * log_pgv - 0.213 * log_pgv**2
    return np.where(log_pgv >= _BRANCH_LOG_PGV, strong, 2.165 + 2.262 * log_pgv - _BRANCH_STEP)


def log_pgv_of_intensity(intensity: Floats) -> Floats:
    weak = (intensity + _BRANCH_STEP - 2.165) / 2.262
    root = np.sqrt(np.maximum(2.603**2 - 4 * 0.213 * (intensity - 2.002), 0))
    return np.where(weak >= _BRANCH_LOG_PGV, (2.603 - root) / (2 * 0.213), weak)


def expected_intensities(
    hypocentre: Hypocentre, lat: ArrayLike, lon: ArrayLike, avs30_m_s: ArrayLike = AVERAGE_AVS30_M_S
) -> Floats:
    """The median JMA intensity at each place."""
    bedrock = bedrock_log_pgv(hypocentre, hypocentre.source_distance_km(lat, lon))
    intensity = intensity_of_log_pgv(bedrock + log_amplification(avs30_m_s))
    return np.maximum(intensity, AMBIENT_INTENSITY)


def expected_intensity(hypocentre: Hypocentre, lat: float, lon: float) -> float:
    """The median JMA intensity at one place on average ground."""
    return float(expected_intensities(hypocentre, lat, lon))


def log_pga_per_pgv(hypocentre: Hypocentre | None, lat: Floats, lon: Floats) -> Floats:
    """log10 of PGA over PGV on average ground. It falls with distance and with magnitude."""
    if hypocentre is None:
        return np.full(np.broadcast(lat, lon).shape, np.log10(TYPICAL_PGA_PER_PGV))
    source_km = np.minimum(hypocentre.source_distance_km(lat, lon), FARTHEST_FITTED_KM)
    log_pgv = bedrock_log_pgv(hypocentre, source_km) + log_amplification(AVERAGE_AVS30_M_S)
    return log_pga(hypocentre, source_km) - log_pgv
