"""An event's sites, each as the caller is allowed to see it."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store.callers import Caller
from shindocam_store.measurements import speaks_for_its_site
from shindocam_store.sites import Area, in_area, known_to, seen_position
from shindocam_store.tables.maps import ReviewEntry
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Site


def site_readings(
    session: Session,
    event_id: UUID,
    caller: Caller,
    area: Area,
    min_intensity: float | None,
    after: UUID | None,
    limit: int,
) -> Sequence[sa.Row[*tuple[Any, ...]]]:
    known, reading = known_to(caller), StoredMeasurement
    lat, lon = seen_position(caller)
    identifying = (Site.id.label("site_id"), reading.id.label("measurement_id"))
    left_out = sa.exists().where(
        ReviewEntry.event_id == event_id,
        ReviewEntry.observation_id == reading.camera_id,
        ReviewEntry.state != "restored",
    )
    query = sa.select(
        # The measurement's id, since a site's would follow it from one earthquake to the next.
        reading.id.label("cursor"),
        lat.label("lat"),
        lon.label("lon"),
        *(sa.case((known, c)).label(c.key) for c in (*identifying, Site.name, Site.floor)),
        Site.mesh_code,
        Site.review_state,
        left_out.label("left_out"),
        reading.status,
        reading.intensity,
        reading.intensity_sigma,
        reading.jma_class,
        reading.intensity_at_most,
        reading.lower_bound,
        reading.pga_gal,
        reading.pgv_cm_s,
        reading.peak_log10_sigma,
    ).join_from(reading, Site)
    query = query.where(
        reading.event_id == event_id,
        speaks_for_its_site(),
        known | (Site.review_state == "verified"),
        *in_area(session, area, caller),
    )
    if min_intensity is not None:
        query = query.where(reading.intensity >= min_intensity)
    if after:
        query = query.where(reading.id > after)
    return session.execute(query.order_by(reading.id).limit(limit)).all()
