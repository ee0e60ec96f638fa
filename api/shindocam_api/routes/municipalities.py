"""The map, summed up for each municipality."""

from functools import lru_cache

import shapely
from fastapi import Response
from pydantic import Field

from shindocam.mapping.areas import shaking_over
from shindocam.measurement import JmaClass
from shindocam.measures.intensity import jma_class
from shindocam_api.access import Anyone
from shindocam_api.database import Db
from shindocam_api.downloads import OR_CSV, TableFormat, csv_download
from shindocam_api.fields import Shown
from shindocam_api.optional_map import OptionalMap
from shindocam_api.routing import resource
from shindocam_store import boundaries
from shindocam_store.database import transaction
from shindocam_store.maps import ShakingMap

router = resource("municipalities")

# A table for all Japan takes seconds, and everyone who opens the map asks for the same one.
KEPT_TABLES = 16
DECIMALS = 5


class Municipality(Shown):
    code: str
    prefecture: str
    name: str
    jma_class: JmaClass = Field(description="Of the strongest cell.")
    max_intensity: float
    intensity_sigma: float = Field(description="At the strongest cell.")
    mean_intensity: float
    max_pga_gal: float
    max_pgv_cm_s: float
    lat: float = Field(description="Of the strongest cell.")
    lon: float
    covered_share: float = Field(description="How much of the area the map covers, up to 1.")
    west: float
    south: float
    east: float
    north: float


class Municipalities(Shown):
    map_version: int | None = Field(description="Null while there is no map.")
    items: list[Municipality]


@router.get("/events/{event_id}/municipalities", response_model=Municipalities, responses=OR_CSV)
def list_municipalities(
    caller: Anyone, session: Db, shaking: OptionalMap, form: TableFormat = "json"
) -> Municipalities | Response:
    """Those that the map covers, the hardest shaken first."""
    items = _table(shaking, boundaries.boundaries_stamp(session)) if shaking else []
    if form == "csv":
        return csv_download(Municipality, items, "municipalities.csv")
    return Municipalities(map_version=shaking.version if shaking else None, items=items)


@lru_cache(KEPT_TABLES)
def _table(shaking: ShakingMap, boundaries_stamp: object) -> list[Municipality]:
    """The stamp serves only as part of the cache's key."""
    grid = shaking.grid
    with transaction() as session:
        rows = boundaries.boundaries_in(session, grid.extent.bounds)
    table = []
    for row in rows:
        if within := shaking_over(grid, shapely.from_wkb(row.outline_wkb)):
            figures = {name: round(value, DECIMALS) for name, value in vars(within).items()}
            figures["jma_class"] = jma_class(within.max_intensity)
            table.append(Municipality.model_validate(vars(row) | figures))
    return sorted(table, key=lambda one: (-one.max_intensity, -one.mean_intensity))
