"""How the live cameras are doing."""

from datetime import datetime
from uuid import UUID

import sqlalchemy as sa
from pydantic import Field

from shindocam.streams.health import Vitals
from shindocam_api.access import Member
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.paging import Page, Paging
from shindocam_api.routing import resource
from shindocam_store.live.health import Condition, condition_of, in_condition
from shindocam_store.sites import owned_by
from shindocam_store.tables.live import CameraHealth, Reporter
from shindocam_store.tables.sites import Camera

router = resource("live cameras")


class CameraHealthOut(Shown, Vitals):
    camera_id: UUID
    camera_name: str
    site_id: UUID
    site_name: str
    state: Condition = Field(description="`offline` when its recorder or agent has gone quiet.")
    reporter: Reporter
    reported_at: datetime


@router.get("/camera-health")
def list_camera_health(
    caller: Member,
    session: Db,
    paging: Paging,
    state: Condition | None = None,
    camera_id: UUID | None = None,
) -> Page[CameraHealthOut]:
    """Cameras with a buffered source or an agent: an operator's own, or all for an agency."""
    query = sa.select(CameraHealth)
    if not caller.oversees:
        query = query.where(CameraHealth.camera.has(Camera.site.has(owned_by(caller))))
    if state:
        query = query.where(in_condition(state))
    if camera_id:
        query = query.filter_by(camera_id=camera_id)
    rows = paging.newest_first(session, query, CameraHealth.created_at)
    return Page(items=[_shown(row) for row in rows.items], next_cursor=rows.next_cursor)


def _shown(row: CameraHealth) -> CameraHealthOut:
    return CameraHealthOut(
        **row.report | {"state": condition_of(row)},
        camera_id=row.camera_id,
        camera_name=row.camera.name,
        site_id=row.camera.site_id,
        site_name=row.camera.site.name,
        reporter=row.reporter,
        reported_at=row.reported_at,
    )
