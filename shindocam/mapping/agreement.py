"""How well estimates agree with what stations recorded: the values of the comparison."""

import math
from collections.abc import Iterable
from statistics import fmean

from pydantic import BaseModel, ConfigDict, Field

from shindocam.measurement import JmaClass
from shindocam.measures.intensity import CLASSES, jma_class

SIGMAS_IN_90_PERCENT = 1.645


class _Value(BaseModel):
    model_config = ConfigDict(frozen=True, json_schema_serialization_defaults_required=True)


class EstimateAtStation(_Value):
    """A residual is the estimate less the station's record, and null if it recorded none."""

    intensity: float
    intensity_sigma: float
    jma_class: JmaClass
    residual: float | None
    pga_gal: float | None = None
    station_pga_gal: float | None = Field(
        None, description="The station's PGA in this estimate's band; null with no waveform."
    )
    pga_log10_residual: float | None = None


class NearbyCamera(EstimateAtStation):
    """A camera's estimate of the ground's shaking, placed at the middle of its mesh cell."""

    mesh_code: str | None
    distance_km: float
    band_top_hz: float


class ComparedStation(_Value):
    id: str
    code: str
    name: str
    lat: float
    lon: float
    epicentral_km: float | None
    intensity: float | None
    jma_class: JmaClass | None
    pga_gal: float | None
    nearest_camera_km: float | None
    cameras: tuple[NearbyCamera, ...] = Field(description="The ten nearest within 5 km.")
    nearby: EstimateAtStation | None = Field(description="Their weighted mean.")
    camera_map: EstimateAtStation | None = Field(
        description="The map from cameras alone, where one is within 20 km."
    )
    without_cameras: EstimateAtStation = Field(description="The map from the other stations.")
    with_cameras: EstimateAtStation = Field(description="The map from them and the cameras.")


class Agreement(_Value):
    stations: int
    bias: float
    rmse: float
    same_class_share: float
    within_one_class_share: float
    within_90_percent_share: float = Field(
        description="How often the record lies within 1.645 sigma; 0.9 if the sigmas are honest."
    )
    pga_log10_bias: float | None
    pga_log10_rmse: float | None


class Comparison(_Value):
    """Each agreement is null if no station has such an estimate."""

    nearby: Agreement | None = Field(description="Of the cameras near each station.")
    camera_map: Agreement | None = Field(description="Of the map from cameras alone.")
    without_cameras: Agreement | None = Field(
        description="Cross-validated: of the stations' map, leaving out each station in turn."
    )
    with_cameras: Agreement | None = Field(description="The same, with the cameras.")
    stations: tuple[ComparedStation, ...]


def agreement(estimates: Iterable[EstimateAtStation | None]) -> Agreement | None:
    pairs = [(each, each.residual) for each in estimates if each and each.residual is not None]
    if not pairs:
        return None
    residuals = [residual for _, residual in pairs]
    classes_apart = [
        abs(CLASSES.index(each.jma_class) - CLASSES.index(jma_class(each.intensity - residual)))
        for each, residual in pairs
    ]
    peaks = [each.pga_log10_residual for each, _ in pairs if each.pga_log10_residual is not None]
    return Agreement(
        stations=len(pairs),
        bias=fmean(residuals),
        rmse=_root_mean_square(residuals),
        same_class_share=fmean(apart == 0 for apart in classes_apart),
        within_one_class_share=fmean(apart <= 1 for apart in classes_apart),
        within_90_percent_share=fmean(
            abs(residual) <= SIGMAS_IN_90_PERCENT * each.intensity_sigma for each, residual in pairs
        ),
        pga_log10_bias=fmean(peaks) if peaks else None,
        pga_log10_rmse=_root_mean_square(peaks) if peaks else None,
    )


def _root_mean_square(values: list[float]) -> float:
    return math.sqrt(fmean(value**2 for value in values))
