"""A `Motion` as CSV and as miniSEED."""

from datetime import datetime

import numpy as np
from pymseed import DataEncoding, MS3TraceList, nslc2sourceid

from shindocam.formats.csv_writer import write_csv
from shindocam.motion import Motion

# FDSN keeps XX for data from no registered network.
NETWORK = "XX"
# SEED's 1 and 2 are horizontals of unknown heading, with 2 a quarter turn clockwise from 1.
_ORIENTATIONS = {"y": "1", "x": "2", "z": "Z"}
# SEED's band codes for instruments with a long corner period, by their lowest sampling rate.
_BANDS = ((250, "C"), (80, "H"), (10, "B"), (0, "M"))


def waveform_csv(motion: Motion) -> bytes:
    """`time_s`, then `x_gal`, `y_gal` and `z_gal` as far as they were seen."""
    axes = sorted(motion.gal)
    columns = np.column_stack([motion.times_s, *(motion.gal[axis] for axis in axes)])
    header = ["time_s", *(f"{axis}_gal" for axis in axes)]
    return write_csv(header, columns.round(5).tolist(), for_spreadsheet=False)


def waveform_miniseed(motion: Motion, station: str, clip_start: datetime) -> bytes:
    """miniSEED 2, which every reader knows, holding gal as 32-bit floats.

    `station` has up to five capitals or digits. `clip_start` is the time at which `start_s` is 0.
    """
    band = next(code for lowest_hz, code in _BANDS if motion.sample_hz >= lowest_hz)
    traces = MS3TraceList()
    for axis, trace in motion.gal.items():
        traces.add_data(
            nslc2sourceid(NETWORK, station, "", f"{band}N{_ORIENTATIONS[axis]}"),
            np.ascontiguousarray(trace, dtype=np.float32),
            "f",
            motion.sample_hz,
            starttime_seconds=clip_start.timestamp() + motion.start_s,
        )
    return b"".join(traces.generate(encoding=DataEncoding.FLOAT32, format_version=2))
