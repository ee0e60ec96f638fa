"""What each site measured in one earthquake."""

from typing import Annotated, Any
from uuid import UUID

import sqlalchemy as sa
from fastapi import Query
from pydantic import Field

from shindocam.measurement import JmaClass, Status
from shindocam_api.access import Anyone
from shindocam_api.areas import InArea
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.geojson import Feature, FeatureCollection, Point
from shindocam_api.routing import resource
from shindocam_store import events
from shindocam_store.readings import site_readings
from shindocam_store.tables.sites import ReviewState

router = resource("events")


class SiteReading(Shown):
    """A site that has not chosen to be shown stands at its cell's centre, with no name or id."""

    site_id: UUID | None
    measurement_id: UUID | None
    name: str | None
    floor: int | None
    mesh_code: str
    review_state: ReviewState
    left_out: bool = Field(description="The newest map does not use this reading.")
    status: Status
    intensity: float | None = Field(description="On the camera's floor, not on the ground.")
    intensity_sigma: float | None
    jma_class: JmaClass | None
    intensity_at_most: float | None
    lower_bound: bool
    pga_gal: float | None
    pgv_cm_s: float | None
    peak_log10_sigma: float | None


@router.get("/events/{event_id}/sites")
def list_site_readings(
    caller: Anyone,
    session: Db,
    event_id: UUID,
    area: InArea,
    min_intensity: Annotated[float | None, Query(ge=-3, le=10)] = None,
    limit: Annotated[int, Query(ge=1, le=20_000)] = 10_000,
    cursor: UUID | None = None,
) -> FeatureCollection[SiteReading]:
    """Each site's best measurement. Only an agency and the owner see an unverified site."""
    event = events.get_event(session, event_id)
    rows = site_readings(session, event.id, caller, area, min_intensity, cursor, limit + 1)
    return FeatureCollection(
        features=[_feature(row) for row in rows[:limit]],
        next_cursor=str(rows[limit - 1].cursor) if len(rows) > limit else None,
    )


def _feature(row: sa.Row[*tuple[Any, ...]]) -> Feature[SiteReading]:
    return Feature[SiteReading](
        geometry=Point(coordinates=(row.lon, row.lat)), properties=SiteReading.model_validate(row)
    )
