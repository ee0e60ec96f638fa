"""The map, read at each facility of a list."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from fastapi import Query, Response, UploadFile
from pydantic import Field

from shindocam.formats.facilities import MAX_FACILITY_BYTES, Facility, read_facilities
from shindocam.mapping.grid import Grid
from shindocam.measurement import JmaClass
from shindocam.measures.intensity import jma_class
from shindocam_api.access import Agency, Member
from shindocam_api.database import Db
from shindocam_api.downloads import OR_CSV, TableFormat, csv_download
from shindocam_api.fields import Shown
from shindocam_api.imports import Imported, content_of, name_of
from shindocam_api.optional_map import OptionalMap
from shindocam_api.routing import resource
from shindocam_store import audit, facilities
from shindocam_store.maps import ShakingMap

router = resource("facilities")


class FacilityShaking(Shown):
    """The ground's shaking there. The figures are null outside the map."""

    code: str
    name: str
    kind: str
    lat: float
    lon: float
    jma_class: JmaClass | None = None
    intensity: float | None = None
    intensity_sigma: float | None = None
    pga_gal: float | None = None
    pga_log10_sigma: float | None = None
    pgv_cm_s: float | None = None
    pgv_log10_sigma: float | None = None


class Facilities(Shown):
    map_version: int | None = Field(description="Null while there is no map.")
    total: int = Field(description="How long the whole list is.")
    items: list[FacilityShaking]


_FIGURES = (
    "intensity",
    "intensity_sigma",
    "pga_gal",
    "pga_log10_sigma",
    "pgv_cm_s",
    "pgv_log10_sigma",
)


@router.post("/facilities")
def import_facilities(caller: Agency, session: Db, file: UploadFile) -> Imported:
    """A table with lat, lon and, if you like, code, name and kind. It replaces the stored list."""
    listed = _read(file)
    facilities.replace_facilities(session, listed)
    audit.record(session, caller.user_id, "facilities.replaced", None, facilities=len(listed))
    return Imported(imported=len(listed))


@router.delete("/facilities", status_code=204)
def delete_facilities(caller: Agency, session: Db) -> None:
    facilities.replace_facilities(session, [])
    audit.record(session, caller.user_id, "facilities.deleted", None)


@router.get("/events/{event_id}/facilities", response_model=Facilities, responses=OR_CSV)
def list_facilities(
    caller: Agency,
    session: Db,
    shaking: OptionalMap,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 100,
    offset: Annotated[int, Query(ge=0, le=1_000_000)] = 0,
    form: TableFormat = "json",
) -> Facilities | Response:
    """The stored list, the hardest shaken first. The CSV holds all of it."""
    listed = facilities.stored_facilities(session)
    if shaking:
        intensity = shaking.grid.at(*_positions(listed)).intensity
        # NaN, which is outside the map, sorts last.
        listed = [listed[row] for row in np.argsort(-intensity, kind="stable")]
    shown = listed if form == "csv" else listed[offset : offset + limit]
    return _answer(shown, len(listed), shaking, form)


@router.post("/events/{event_id}/facilities", response_model=Facilities, responses=OR_CSV)
def look_up_facilities(
    caller: Member, shaking: OptionalMap, file: UploadFile, form: TableFormat = "json"
) -> Facilities | Response:
    """The values for a list of your own, in its order. The list is not stored."""
    listed = _read(file)
    return _answer(listed, len(listed), shaking, form)


def _read(file: UploadFile) -> list[Facility]:
    return read_facilities(content_of(file, MAX_FACILITY_BYTES), name_of(file))


def _positions(listed: Sequence[Facility]) -> tuple[list[float], list[float]]:
    return [one.lat for one in listed], [one.lon for one in listed]


def _answer(
    listed: Sequence[Facility], total: int, shaking: ShakingMap | None, form: str
) -> Facilities | Response:
    items = _with_shaking(listed, shaking.grid if shaking else None)
    if form == "csv":
        return csv_download(FacilityShaking, items, "facilities.csv")
    return Facilities(map_version=shaking.version if shaking else None, total=total, items=items)


def _with_shaking(listed: Sequence[Facility], grid: Grid | None) -> list[FacilityShaking]:
    rows = [dict(vars(one)) for one in listed]
    if grid:
        there = grid.at(*_positions(listed))
        figures = np.column_stack([getattr(there, name) for name in _FIGURES]).round(3)
        for row in np.flatnonzero(~np.isnan(there.intensity)):
            rows[row] |= zip(_FIGURES, figures[row].tolist(), strict=True)
            rows[row]["jma_class"] = jma_class(rows[row]["intensity"])
    return [FacilityShaking(**row) for row in rows]
