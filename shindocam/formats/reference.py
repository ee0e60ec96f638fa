"""A record taken beside a camera to calibrate it: a phone's log or a station's files."""

from shindocam.errors import InputError
from shindocam.formats.archives import Problem, unpack
from shindocam.formats.phone import read_phone_log
from shindocam.formats.stations.bundle import read_stations
from shindocam.formats.stations.record import StationRecord
from shindocam.formats.text import decode
from shindocam.motion import Motion

# The accelerometer's file in the zips that the apps export, best first. A gyroscope's file has
# the same headings, so the name must tell.
_PHONE_FILES = ("/totalacceleration.csv", "/accelerometer.csv", "/raw data.csv")


def read_reference(name: str, data: bytes) -> Motion:
    """In gal, with z up and the means removed. The heading of x and y is not the camera's."""
    plain = None
    logs: dict[str, tuple[str, bytes]] = {}
    for member in unpack(name, data):
        if isinstance(member, Problem):
            continue
        path, content = member
        if path == name:
            plain = content
        logs |= {ending: member for ending in _PHONE_FILES if path.lower().endswith(ending)}
    if best := next((logs[ending] for ending in _PHONE_FILES if ending in logs), None):
        return read_phone_log(decode(best[1], best[0]), best[0])
    try:
        return _only_record(name, data).motion
    except InputError as error:
        if plain is None or error.code not in ("unknown_station_format", "no_station_values"):
            raise
    return read_phone_log(decode(plain, name), name)


def _only_record(name: str, data: bytes) -> StationRecord:
    records = (found for found in read_stations([(name, data)]) if isinstance(found, StationRecord))
    record = next(records, None)
    if record is None or not record.motion.horizontals_gal or next(records, None):
        raise InputError(
            "not_one_record",
            f"{name} must hold the horizontal waveforms of exactly one surface sensor.",
        )
    return record
