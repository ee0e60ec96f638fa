"""Seismometers' records go in, and only their figures come out."""

from datetime import datetime
from uuid import UUID

from fastapi import UploadFile
from pydantic import Field, computed_field

from shindocam.errors import InputError
from shindocam.formats.stations.bundle import read_stations
from shindocam.measurement import Flag, JmaClass
from shindocam.measures.intensity import jma_class
from shindocam_api.access import Agency, Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.geojson import Feature, FeatureCollection, Point
from shindocam_api.imports import FileProblem, name_of, shown_problems
from shindocam_api.routes.events import PathEvent
from shindocam_api.routing import resource
from shindocam_store import audit, stations

router = resource("stations")


class RecordImport(Shown):
    added: int = Field(description="Stations.")
    updated: int
    unchanged: int
    problems: list[FileProblem] = Field(description="What was left out.")
    warnings: list[FileProblem] = Field(description="What went in, but should be looked at.")


class StationOut(Shown):
    """A figure that the imported file did not give is null."""

    id: UUID
    station: str = Field(validation_alias="code")
    name: str
    network: str
    start_time: datetime | None
    intensity: float | None
    intensity_sigma: float | None
    pga_gal: float | None = Field(description="From a waveform: in the band that cameras share.")
    pgv_cm_s: float | None
    unfiltered_peaks_gal: list[float | None] | None = Field(
        description="North-south, east-west and up-down."
    )
    flags: list[Flag]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def jma_class(self) -> JmaClass | None:
        return None if self.intensity is None else jma_class(self.intensity)


@router.post("/events/{event_id}/records")
def import_records(
    caller: Agency, session: Db, event: PathEvent, file: list[UploadFile]
) -> RecordImport:
    """K-NET, KiK-net or JMA records, a table of peaks, or bundles of them. `file` may repeat."""
    found = read_stations((name_of(one), one.file.read()) for one in file)
    measured, problems = stations.measure_all(found)
    if problems and not measured:
        raise InputError(problems[0].code, problems[0].message)
    outcomes, warnings = stations.save_stations(session, event, measured)
    return RecordImport(
        added=outcomes["added"],
        updated=outcomes["updated"],
        unchanged=outcomes["unchanged"],
        problems=shown_problems(problems),
        warnings=shown_problems(warnings),
    )


@router.delete("/events/{event_id}/records", status_code=204)
def delete_records(caller: Agency, session: Db, event: PathEvent) -> None:
    """All of this event's stations, as after importing another earthquake's."""
    stations.delete_stations(session, event)
    audit.record(session, caller.user_id, "records.deleted", event.id)


@router.get("/events/{event_id}/stations")
def list_stations(caller: Anyone, session: Db, event: PathEvent) -> FeatureCollection[StationOut]:
    features = [
        Feature[StationOut](
            geometry=Point(coordinates=(row.lon, row.lat)),
            properties=StationOut.model_validate(row),
        )
        for row in stations.stations_of(session, event)
    ]
    return FeatureCollection(features=features, next_cursor=None)
