"""What a station says about an earthquake: the figures, without the waveform."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from shindocam.formats.stations.record import COMPONENTS, StationRecord
from shindocam.measurement import Flag, JmaClass
from shindocam.measures.intensity import jma_class, jma_intensity
from shindocam.measures.peaks import BAND_TOP_HZ, pga_gal, pgv_cm_s

# An instrument's gain is good to a few per cent, and published intensities are cut to a tenth.
INSTRUMENT_SIGMA = 0.05
# By the number of horizontal components present, when any component is missing. The intensity
# is then too low: little without the vertical, and by up to half a unit with one horizontal.
PARTIAL_SIGMA = {1: 0.3, 2: 0.1}
# Where frame rate and noise end a camera's band, so that a station can be compared within it.
BAND_TOPS_HZ = (2.0, 3.0, 4.5, 6.5, 9.0, BAND_TOP_HZ)


@dataclass(frozen=True)
class StationReading:
    """A figure that the file does not give is None."""

    code: str
    name: str
    network: str
    lat: float | None
    lon: float | None
    start_time: datetime | None = None
    intensity: float | None = None
    intensity_sigma: float | None = None
    pga_gal: float | None = None
    """From a waveform: on the larger horizontal axis, in the band that cameras share."""
    pgv_cm_s: float | None = None
    unfiltered_peaks_gal: tuple[float | None, ...] | None = None
    """North-south, east-west and up-down."""
    flags: tuple[Flag, ...] = ()

    @property
    def jma_class(self) -> JmaClass | None:
        return None if self.intensity is None else jma_class(self.intensity)


def measure_record(record: StationRecord) -> StationReading:
    motion = record.motion
    horizontals = len(motion.horizontals_gal)
    complete = len(motion.gal) == len(COMPONENTS)
    return StationReading(
        record.code,
        record.name,
        record.network,
        record.lat,
        record.lon,
        record.start_time,
        intensity=jma_intensity(motion) if horizontals else None,
        intensity_sigma=INSTRUMENT_SIGMA if complete else PARTIAL_SIGMA.get(horizontals),
        pga_gal=pga_gal(motion) if horizontals else None,
        pgv_cm_s=pgv_cm_s(motion) if horizontals else None,
        unfiltered_peaks_gal=tuple(
            float(np.abs(motion.gal[axis]).max()) if axis in motion.gal else None
            for axis in COMPONENTS
        ),
        flags=_flags(record),
    )


def pga_by_band(record: StationRecord) -> list[tuple[float, float]]:
    """Each of `BAND_TOPS_HZ` with the PGA below it."""
    tops_hz = BAND_TOPS_HZ if record.motion.horizontals_gal else ()
    return [(top_hz, pga_gal(record.motion, top_hz)) for top_hz in tops_hz]


def _flags(record: StationRecord) -> tuple[Flag, ...]:
    flags = []
    if missing := [name for axis, name in COMPONENTS.items() if axis not in record.motion.gal]:
        message = f"Without {' and '.join(missing)}, the figures may be too low; add the rest."
        flags.append(Flag(code="missing_components", message=message))
    if record.lat is None:
        message = "The file does not say where the station is; write that into its header."
        flags.append(Flag(code="no_station_position", message=message))
    return tuple(flags)
