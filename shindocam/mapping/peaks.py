"""PGA and PGV, as what the mapped intensity implies plus a mapped departure from that.

The departure is the shape of the spectrum. A camera's gain scales its peaks and its intensity
together, so even a poorly calibrated camera measures the departure well, and a station that reports
only intensity still informs the peaks.
"""

from dataclasses import replace
from typing import Literal

import numpy as np

from shindocam.mapping.conditioning import IntensityField
from shindocam.mapping.kriging.model import Covariance, Normal, Places, Residuals
from shindocam.mapping.kriging.solution import Solution
from shindocam.mapping.observations import Bound, Observations
from shindocam.mapping.prior import (
    Hypocentre,
    intensity_of_log_pgv,
    log_pga_per_pgv,
    log_pgv_of_intensity,
)
from shindocam.motion import Floats

Peak = Literal["pga", "pgv"]
PEAKS: tuple[Peak, ...] = ("pga", "pgv")

# In log10. Intensity is felt between the periods of the two peaks, and nearer to velocity's.
DEPARTURE_COVARIANCES: dict[Peak, Covariance] = {
    "pga": Covariance((0.18**2,), (15.0, 90.0), (0.08**2, 0.08**2), private_variance=0.1**2),
    "pgv": Covariance((0.12**2,), (15.0, 90.0), (0.06**2, 0.06**2), private_variance=0.07**2),
}
CAMERA_DEPARTURE_SIGMA = 0.06
"""In log10: a camera sees one or two axes, and its building colours the spectrum."""
# Much of a peak acceleration lies above this, so a narrower band reads too low.
LEAST_PGA_BAND_HZ = 5.0
# The departure has no detail finer than this, so readings are merged to save time.
MERGED_WITHIN_KM = 2.0
INTENSITY_FROM_PEAK_SIGMA: dict[Peak, float] = {"pga": 0.5, "pgv": 0.35}
"""The error of an intensity that is inferred from one peak alone."""


def implied_log_peak(
    peak: Peak, hypocentre: Hypocentre | None, lat: Floats, lon: Floats, intensity: Floats
) -> Floats:
    log_pgv = log_pgv_of_intensity(intensity)
    return log_pgv if peak == "pgv" else log_pgv + log_pga_per_pgv(hypocentre, lat, lon)


def intensity_of_peak(
    peak: Peak, hypocentre: Hypocentre | None, lat: float, lon: float, value: float
) -> float:
    """The intensity that implies a peak of `value`, in gal or cm/s."""
    ratio = log_pga_per_pgv(hypocentre, np.array(lat), np.array(lon)) if peak == "pga" else 0
    return float(intensity_of_log_pgv(np.log10(value) - ratio))


def recorded_peaks(observed: Observations, peak: Peak) -> Floats:
    """NaN where there is none that can be used."""
    if peak == "pgv":
        return observed.pgv_cm_s
    return np.where(observed.band_top_hz >= LEAST_PGA_BAND_HZ, observed.pga_gal, np.nan)


def departure_at(field: IntensityField, peak: Peak, lat: Floats, lon: Floats) -> Normal:
    """log10 of the peak over what intensity implies, for an instrument at each point."""
    observed, covariance = field.observed, DEPARTURE_COVARIANCES[peak]
    recorded = recorded_peaks(observed, peak)
    usable = (recorded > 0) & (observed.bound == Bound.NONE) & ~field.set_aside
    observed = observed[usable]
    implied = implied_log_peak(
        peak, field.setting.hypocentre, observed.lat, observed.lon, observed.intensity
    )
    building = np.unique(observed.building, return_inverse=True)[1]
    own = np.where(observed.is_station, 0, CAMERA_DEPARTURE_SIGMA**2)
    variance = (own + covariance.private_variance) * np.bincount(building)[building]
    places = _without_slopes(field.places(observed.lat, observed.lon))
    readings = Residuals(places, np.log10(recorded[usable]) - implied, variance)
    squares = np.floor(places.xy_km / MERGED_WITHIN_KM) @ (1 << 20, 1)
    readings = readings.merged(np.unique(squares, return_inverse=True)[1])
    found = Solution(covariance, readings).predict(_without_slopes(field.places(lat, lon)))
    return Normal(found.mean, found.variance + covariance.private_variance)


def log_peak(
    peak: Peak,
    hypocentre: Hypocentre | None,
    lat: Floats,
    lon: Floats,
    intensity: Normal,
    departure: Normal,
) -> Normal:
    """log10 of the peak, with the errors of intensity and of the departure together."""
    sigma = np.sqrt(intensity.variance)
    above, below = (log_pgv_of_intensity(intensity.mean + side * sigma) for side in (1, -1))
    implied = implied_log_peak(peak, hypocentre, lat, lon, intensity.mean)
    return Normal(implied + departure.mean, ((above - below) / 2) ** 2 + departure.variance)


def _without_slopes(places: Places) -> Places:
    return replace(places, trend=places.trend[:, :1])
