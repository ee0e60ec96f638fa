"""What a camera's floor did, sample by sample, and how a structure on it would respond."""

from datetime import UTC, datetime
from typing import Annotated, Literal
from uuid import UUID

import numpy as np
from fastapi import Query, Response
from pydantic import Field
from sqlalchemy.orm import Session

from shindocam.formats.csv_writer import write_csv
from shindocam.formats.waveforms import waveform_csv, waveform_miniseed
from shindocam.measures.spectra import response_spectrum
from shindocam.motion import Axis, Motion
from shindocam_api.access import Anyone
from shindocam_api.database import Db
from shindocam_api.downloads import CSV, OR_CSV, TableFormat, download
from shindocam_api.fields import Shown
from shindocam_api.routing import resource
from shindocam_store import measurements
from shindocam_store.errors import NotFoundError
from shindocam_store.tables.measurements import StoredMeasurement

router = resource("measurements")

MINISEED = "application/vnd.fdsn.mseed"
DAMPING = 0.05
# Twenty to a decade. Cameras see nothing faster than 10 Hz.
PERIODS_S = np.logspace(-1, 1, 41, dtype=np.float64).round(4)
# What seismological software takes for "no absolute time".
UNKNOWN_TIME = datetime(1970, 1, 1, tzinfo=UTC)


class WaveformOut(Shown):
    sample_hz: float
    start_s: float = Field(description="The first sample's time in the clip, as `onset_s` counts.")
    recorded_at: datetime | None = Field(description="When the clip's time was zero.")
    gal: dict[Axis, list[float]] = Field(description="The axes seen: x right, y forward, z up.")


class SpectrumOut(Shown):
    """Peak responses on the larger horizontal axis, at each period within the measured band."""

    damping: float
    periods_s: list[float]
    acceleration_gal: list[float] = Field(description="Absolute.")
    velocity_cm_s: list[float] = Field(description="Relative to the floor.")


@router.get(
    "/measurements/{measurement_id}/waveform",
    response_model=WaveformOut,
    responses={200: {"content": {CSV: {}, MINISEED: {}}}},
)
def read_waveform(
    caller: Anyone,
    session: Db,
    measurement_id: UUID,
    form: Annotated[Literal["json", "csv", "mseed"], Query(alias="format")] = "json",
) -> WaveformOut | Response:
    row = measurements.visible_measurement(session, measurement_id, caller)
    motion = _motion(session, row)
    if form == "csv":
        return download(waveform_csv(motion), CSV, f"{row.id}.csv")
    if form == "mseed":
        station = row.camera_id.hex[:5].upper()
        content = waveform_miniseed(motion, station, row.recorded_at or UNKNOWN_TIME)
        return download(content, MINISEED, f"{row.id}.mseed")
    return WaveformOut(
        sample_hz=motion.sample_hz,
        start_s=motion.start_s,
        recorded_at=row.recorded_at,
        gal={axis: trace.round(3).tolist() for axis, trace in motion.gal.items()},
    )


@router.get("/measurements/{measurement_id}/spectrum", response_model=SpectrumOut, responses=OR_CSV)
def read_spectrum(
    caller: Anyone, session: Db, measurement_id: UUID, form: TableFormat = "json"
) -> SpectrumOut | Response:
    """The 5 %-damped response spectrum."""
    row = measurements.visible_measurement(session, measurement_id, caller)
    motion = _motion(session, row)
    low_hz, high_hz = row.report.get("band_hz") or (0, motion.sample_hz / 2)
    # Outside the band, a spectrum would show the filter and not the floor.
    periods_s = PERIODS_S[(low_hz <= 1 / PERIODS_S) & (high_hz >= 1 / PERIODS_S)]
    if not (motion.horizontals_gal and len(periods_s)):
        raise NotFoundError("spectrum")
    spectrum = response_spectrum(motion, periods_s, DAMPING)
    columns = {name: values.round(4).tolist() for name, values in vars(spectrum).items()}
    if form == "csv":
        header = "period_s", "acceleration_gal", "velocity_cm_s"
        content = write_csv(header, zip(*columns.values(), strict=True), for_spreadsheet=False)
        return download(content, CSV, f"{row.id}-spectrum.csv")
    return SpectrumOut(damping=DAMPING, **columns)


def _motion(session: Session, row: StoredMeasurement) -> Motion:
    if motion := measurements.load_waveform(session, row.id):
        return motion
    raise NotFoundError("waveform")
