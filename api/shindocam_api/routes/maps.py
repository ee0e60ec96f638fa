"""An event's map: its versions, its value at a point, and its comparison with the stations."""

import math
from datetime import datetime
from typing import Annotated
from uuid import UUID

from fastapi import Query, Response
from pydantic import Field, computed_field

from shindocam.formats.positions import check_position
from shindocam.mapping.agreement import SIGMAS_IN_90_PERCENT, Comparison
from shindocam.mapping.mesh import has_mesh_code, mesh_code
from shindocam.measurement import JmaClass
from shindocam.measures.intensity import jma_class
from shindocam_api.access import Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.paging import Page
from shindocam_api.problems import RefusalError
from shindocam_api.published import Version, caching, published_map
from shindocam_api.routing import resource
from shindocam_store import events, maps, rebuilds

router = resource("maps")

Degrees = Annotated[float, Query(allow_inf_nan=False)]


class MapOut(Shown):
    version: int
    created_at: datetime
    stations: int
    cameras: int
    set_aside: int = Field(description="Observations that were too far from their neighbours.")
    bounds: tuple[float, float, float, float] | None = Field(
        description="West, south, east and north. Null if no observation was left to map."
    )
    max_intensity: float | None
    max_intensity_sigma: float | None = Field(description="At the strongest cell.")

    @computed_field  # type: ignore[prop-decorator]
    @property
    def max_jma_class(self) -> JmaClass | None:
        return None if self.max_intensity is None else jma_class(self.max_intensity)


class Maps(Page[MapOut]):
    pending: bool = Field(description="Something has changed that the newest may not show yet.")


class PointShaking(Shown):
    """The ground's shaking in a 250 m cell. A sigma is that of an instrument placed there."""

    lat: float
    lon: float
    mesh_code: str | None = Field(description="Null beyond the reach of Japan's mesh.")
    version: int
    intensity: float
    intensity_sigma: float
    jma_class: JmaClass
    jma_class_range: tuple[JmaClass, JmaClass] = Field(description="The 90 % interval.")
    pga_gal: float
    pga_log10_sigma: float
    pgv_cm_s: float
    pgv_log10_sigma: float


@router.get("/events/{event_id}/maps")
def list_maps(
    caller: Anyone,
    session: Db,
    event_id: UUID,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    cursor: Annotated[int | None, Query(ge=1, le=2**31 - 1)] = None,
) -> Maps:
    """Newest first. Every version stays readable: pass it to another route as `version`."""
    event = events.get_event(session, event_id)
    # In this order, so that a map is never missed and called up to date.
    pending = rebuilds.is_pending(session, event.id)
    rows = maps.versions(session, event.id, cursor, limit + 1)
    return Maps(
        items=[MapOut.model_validate(row) for row in rows[:limit]],
        next_cursor=str(rows[limit - 1].version) if len(rows) > limit else None,
        pending=pending,
    )


@router.get("/events/{event_id}/point")
def get_point(
    caller: Anyone,
    session: Db,
    response: Response,
    event_id: UUID,
    lat: Degrees,
    lon: Degrees,
    version: Version = None,
) -> PointShaking:
    """404 with the code `no_map` before the first map, and `outside_map` beyond its edge."""
    check_position(lat, lon)
    shaking = published_map(session, event_id, version)
    there = shaking.grid.at(lat, lon)
    intensity, sigma = float(there.intensity), float(there.intensity_sigma)
    if math.isnan(intensity):
        west, south, east, north = shaking.grid.extent.bounds
        message = (
            f"The map does not reach this point: it covers lat {south:.2f} to {north:.2f} "
            f"and lon {west:.2f} to {east:.2f}."
        )
        raise RefusalError("outside_map", message, status=404)
    response.headers.update(caching(version))
    reach = SIGMAS_IN_90_PERCENT * sigma
    return PointShaking(
        lat=lat,
        lon=lon,
        mesh_code=mesh_code(lat, lon) if has_mesh_code(lat, lon) else None,
        version=shaking.version,
        intensity=intensity,
        intensity_sigma=sigma,
        jma_class=jma_class(intensity),
        jma_class_range=(jma_class(intensity - reach), jma_class(intensity + reach)),
        pga_gal=float(f"{there.pga_gal:.4g}"),
        pga_log10_sigma=float(there.pga_log10_sigma),
        pgv_cm_s=float(f"{there.pgv_cm_s:.4g}"),
        pgv_log10_sigma=float(there.pgv_log10_sigma),
    )


@router.get("/events/{event_id}/comparison", response_model=Comparison)
def get_comparison(
    caller: Anyone, session: Db, event_id: UUID, version: Version = None
) -> Response:
    """Cameras against stations. No estimate at a station uses that station's own record."""
    content = maps.comparison_json(session, published_map(session, event_id, version))
    return Response(content, media_type="application/json", headers=caching(version))
