"""Measurements, one at a time or a site's whole series."""

from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from pydantic import model_validator

from shindocam.measurement import Measurement
from shindocam_api.access import Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store import events, measurements, sites
from shindocam_store.tables.measurements import Source, StoredMeasurement

router = resource("measurements")


class _Provenance(Shown):
    id: UUID
    site_id: UUID
    camera_id: UUID
    clip_id: UUID | None
    event_id: UUID | None
    source: Source
    recorded_at: datetime | None
    created_at: datetime


class MeasurementOut(_Provenance, Measurement):
    @model_validator(mode="before")
    @classmethod
    def _flatten(cls, row: Any) -> Any:
        if isinstance(row, StoredMeasurement):
            return row.report | dict(_Provenance.model_validate(row))
        return row


@router.get("/sites/{site_id}/measurements", response_model=Page[MeasurementOut])
def list_measurements(
    caller: Anyone, session: Db, site_id: UUID, paging: Paging, event_id: UUID | None = None
) -> Rows[StoredMeasurement]:
    site = sites.visible_site(session, site_id, caller)
    query = sa.select(StoredMeasurement).filter_by(site_id=site.id)
    if event_id:
        query = query.filter_by(event_id=events.get_event(session, event_id).id)
    return paging.newest_first(session, query, StoredMeasurement.created_at)


@router.get("/measurements/{measurement_id}", response_model=MeasurementOut)
def read_measurement(caller: Anyone, session: Db, measurement_id: UUID) -> StoredMeasurement:
    return measurements.visible_measurement(session, measurement_id, caller)
