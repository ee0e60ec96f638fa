"""Municipal boundaries."""

from functools import lru_cache
from typing import Literal

import shapely
from fastapi import Response, UploadFile
from pydantic import Field

from shindocam.formats.boundaries import MAX_BOUNDARY_BYTES, read_boundaries
from shindocam_api.access import Agency, Anyone
from shindocam_api.areas import InArea
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.imports import Imported, content_of, name_of
from shindocam_api.routing import resource
from shindocam_store import audit, boundaries
from shindocam_store.database import transaction
from shindocam_store.tables.places import Boundary

router = resource("municipalities")

# About 100 m, and coordinates to a metre: enough to draw over 250 m cells.
DRAWN_DETAIL_DEG = 0.001
DRAWN_DECIMALS = 5
# Everyone who opens the map asks for the same outlines, and simplifying them is slow.
KEPT_ANSWERS = 4


class BoundaryNames(Shown):
    code: str
    name: str
    prefecture: str


class Outline(Shown):
    type: Literal["MultiPolygon"] = "MultiPolygon"
    coordinates: list[list[list[list[float]]]] = Field(description="Simplified, for drawing.")


class BoundaryFeature(Shown):
    type: Literal["Feature"] = "Feature"
    geometry: Outline
    properties: BoundaryNames


class Boundaries(Shown):
    type: Literal["FeatureCollection"] = "FeatureCollection"
    features: list[BoundaryFeature]


@router.post("/boundaries")
def import_boundaries(caller: Agency, session: Db, file: UploadFile) -> Imported:
    """GeoJSON polygons. Each replaces the area with its code, and other areas stay."""
    areas = read_boundaries(content_of(file, MAX_BOUNDARY_BYTES), name_of(file))
    boundaries.save_boundaries(session, areas)
    return Imported(imported=len(areas))


@router.get("/boundaries", response_model=Boundaries)
def list_boundaries(caller: Anyone, session: Db, area: InArea) -> Response:
    drawn = _drawn(area.box, boundaries.boundaries_stamp(session))
    return Response(drawn, media_type="application/json")


@router.delete("/boundaries", status_code=204)
def delete_boundaries(caller: Agency, session: Db) -> None:
    boundaries.delete_boundaries(session)
    audit.record(session, caller.user_id, "boundaries.deleted", None)


@lru_cache(KEPT_ANSWERS)
def _drawn(box: boundaries.Box | None, boundaries_stamp: object) -> bytes:
    """The stamp serves only as part of the cache's key."""
    with transaction() as session:
        rows = boundaries.boundaries_in(session, box)
    return Boundaries(features=[_feature(row) for row in rows]).model_dump_json().encode()


def _feature(row: Boundary) -> BoundaryFeature:
    outline = shapely.simplify(shapely.from_wkb(row.outline_wkb), DRAWN_DETAIL_DEG)
    coordinates = [
        [
            shapely.get_coordinates(ring).round(DRAWN_DECIMALS).tolist()
            for ring in shapely.get_rings(polygon)
        ]
        for polygon in shapely.get_parts(shapely.orient_polygons(outline))
    ]
    return BoundaryFeature(
        geometry=Outline(coordinates=coordinates), properties=BoundaryNames.model_validate(row)
    )
