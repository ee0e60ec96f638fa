"""One surface sensor's waveform, whichever format it came in."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from shindocam.errors import InputError
from shindocam.formats.numbers import Range, parse_number
from shindocam.formats.positions import check_position
from shindocam.formats.text import quoted, tidy
from shindocam.motion import Axis, Floats, Motion

COMPONENTS: Mapping[Axis, str] = {"y": "NS", "x": "EW", "z": "UD"}
"""In the order that NIED and JMA list them."""

# Strong-motion networks sample at 50 to 200 Hz.
SAMPLE_HZ: Range = (20, 1000)
# K-NET's records last up to five minutes, and JMA's a few more.
DURATION_S: Range = (1, 3600)
# An hour at 200 Hz.
MAX_SAMPLES = 720_000
# The strongest shaking on record is about 4,000 gal; five times that is a wrong unit or scale.
MAX_GAL = 20_000.0
MAX_CODE_CHARACTERS = 100
# Headers give the duration in whole seconds.
_DURATION_SLACK_S = 1.0


@dataclass(frozen=True)
class StationRecord:
    code: str
    lat: float | None
    """None where the file does not say where the station is."""
    lon: float | None
    start_time: datetime
    motion: Motion
    """x is east, y north and z up, each with its mean removed."""
    network: str = "K-NET"
    name: str = ""


def station_code(text: str, source: str) -> str:
    code = tidy(text)
    if not 0 < len(code) <= MAX_CODE_CHARACTERS:
        raise InputError(
            "bad_station_code",
            f"{source}: the station's code is {quoted(code)}; "
            f"give it 1 to {MAX_CODE_CHARACTERS} characters.",
        )
    return code


def station_position(lat: str, lon: str, source: str) -> tuple[float | None, float | None]:
    """A header that does not know the position holds zeros or nothing."""
    latitude = parse_number(lat.strip() or "0", f"{source}: the station's lat")
    longitude = parse_number(lon.strip() or "0", f"{source}: the station's lon")
    check_position(latitude, longitude, source)
    return (latitude, longitude) if latitude and longitude else (None, None)


def station_motion(
    gal: Mapping[Axis, Floats], sample_hz: float, source: str, stated_s: float = 0
) -> Motion:
    """Check that the traces are whole and physical, and remove the sensor's offset."""
    duration_s = min(map(len, gal.values())) / sample_hz
    if duration_s < max(DURATION_S[0], stated_s - _DURATION_SLACK_S):
        raise InputError(
            "record_cut_off", f"{source} ends after {duration_s:g} s; download it again."
        )
    if duration_s > DURATION_S[1]:
        raise InputError(
            "record_too_long", f"{source} lasts over an hour; cut it to the earthquake."
        )
    if not all(np.abs(trace).max() <= MAX_GAL for trace in gal.values()):
        raise InputError(
            "implausible_acceleration",
            f"{source} passes {MAX_GAL:,.0f} gal; check its unit and scale factor.",
        )
    return Motion(sample_hz, {axis: trace - trace.mean() for axis, trace in gal.items()})


def combine(first: StationRecord, second: StationRecord, source: str) -> StationRecord:
    """Two parts of one record as one. Of an axis that both hold, the second's stands."""
    if first.motion.sample_hz != second.motion.sample_hz:
        raise InputError(
            "components_disagree",
            f"{source} has another sampling rate than {first.code}'s other components; "
            "download them again.",
        )
    gal = {**first.motion.gal, **second.motion.gal}
    samples = min(map(len, gal.values()))
    # In one order, so that the order of the files cannot change the last digit of a sum.
    gal = {axis: gal[axis][:samples] for axis in COMPONENTS if axis in gal}
    return replace(second, motion=Motion(first.motion.sample_hz, gal))
