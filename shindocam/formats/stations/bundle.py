"""Station files of any kind, loose or in archives, told apart by their content."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from shindocam.errors import InputError
from shindocam.formats.archives import Problem, unpack
from shindocam.formats.stations.jma_csv import is_jma_csv, read_jma_csv
from shindocam.formats.stations.knet import is_knet, read_knet
from shindocam.formats.stations.nied_csv import is_nied_csv, read_nied_csv
from shindocam.formats.stations.peak_table import MAX_STATIONS, read_peak_table
from shindocam.formats.stations.reading import StationReading
from shindocam.formats.stations.record import COMPONENTS, StationRecord, combine
from shindocam.formats.text import decode

Found = StationRecord | StationReading | Problem

# 400 MB. Archives keep a station's components together, so few wait for the others.
MAX_WAITING_SAMPLES = 50_000_000
# NIED packs plots with its records, and desktops add files of their own.
_IGNORED_ENDINGS = (".ps", ".ps.gz", ".png", ".gif", ".pdf", "/.ds_store", "/thumbs.db")


def read_stations(files: Iterable[tuple[str, bytes]]) -> Iterator[Found]:
    """Each surface record once, each row of a table, and a `Problem` for each bad file.

    Components in separate files are joined. Raises if there were only bad files, or past a limit.
    """
    problems: list[Problem] = []
    stations = 0
    for found in _joined(part for name, data in files for part in _parts(name, data)):
        if isinstance(found, Problem):
            problems.append(found)
            continue
        stations += 1
        if stations > MAX_STATIONS:
            raise InputError(
                "too_many_stations", f"There are over {MAX_STATIONS:,} stations; split the files."
            )
        yield found
    if problems and not stations:
        raise InputError(problems[0].code, problems[0].message)
    yield from problems


def _parts(name: str, data: bytes) -> Iterator[tuple[str, Found]]:
    for member in unpack(name, data):
        if isinstance(member, Problem):
            yield member.file, member
            continue
        path, content = member
        if path != name and (path.lower().endswith(_IGNORED_ENDINGS) or "/._" in path):
            continue
        try:
            yield from ((path, found) for found in _read(decode(content, path), path))
        except InputError as error:
            yield path, Problem(path, error.code, error.message)


def _read(text: str, source: str) -> Iterable[StationRecord | StationReading]:
    if is_knet(text):
        return [record] if (record := read_knet(text, source)) else []
    if is_nied_csv(text):
        return [read_nied_csv(text, source)]
    if is_jma_csv(text):
        return [read_jma_csv(text, source)]
    try:
        return read_peak_table(text, source)
    except InputError as error:
        if error.code != "missing_column":
            raise
        raise InputError(
            "unknown_station_format",
            f"{source} is not a K-NET, KiK-net or JMA record, nor a table with lat and lon.",
        ) from None


def _joined(parts: Iterable[tuple[str, Found]]) -> Iterator[Found]:
    waiting: dict[tuple[str, datetime], StationRecord] = {}
    waiting_samples = 0
    done = set()
    for path, part in parts:
        if not isinstance(part, StationRecord):
            yield part
            continue
        key = part.code, part.start_time
        if key in done:
            continue
        try:
            record = combine(waiting[key], part, path) if key in waiting else part
        except InputError as error:
            yield Problem(path, error.code, error.message)
            continue
        waiting_samples -= _samples(waiting.pop(key)) if key in waiting else 0
        if len(record.motion.gal) == len(COMPONENTS):
            done.add(key)
            yield record
            continue
        waiting[key] = record
        waiting_samples += _samples(record)
        if waiting_samples > MAX_WAITING_SAMPLES:
            raise InputError(
                "too_many_partial_records",
                "Too many records lack a component; pack each station's files together.",
            )
    yield from waiting.values()


def _samples(record: StationRecord) -> int:
    return sum(map(len, record.motion.gal.values()))
