"""`shindocam record`: the intensity and peaks of seismometer records."""

import json
from pathlib import Path

import click

from shindocam.formats.archives import Problem
from shindocam.formats.files import read_file
from shindocam.formats.stations.bundle import read_stations
from shindocam.formats.stations.reading import StationReading, measure_record
from shindocam.formats.stations.record import StationRecord
from shindocam.measures.intensity import displayed_intensity

_ROW = "{:<10} {:>8} {:>9}  {:<20} {:>9} {:<5} {:>8} {:>9}"


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
def command(files: tuple[Path, ...], as_json: bool) -> None:
    """Measure seismometer records: one line for each surface sensor.

    FILES are K-NET or KiK-net ASCII, NIED's or JMA's CSV, tables of peaks, or tar, tar.gz or zip
    bundles of them. A bad file is reported on standard error and the rest are measured.
    """
    readings = []
    for found in read_stations((str(path), read_file(path)) for path in files):
        if isinstance(found, Problem):
            click.echo(f"Skipped: {found.message}", err=True)
        else:
            readings.append(measure_record(found) if isinstance(found, StationRecord) else found)
    if not readings:
        click.echo("These files hold no surface record; boreholes are left out.", err=True)
    if as_json:
        click.echo(json.dumps([_entry(reading) for reading in readings], indent=2))
    elif readings:
        _print_table(readings)


def _entry(reading: StationReading) -> dict[str, object]:
    return {
        "station": reading.code,
        "name": reading.name,
        "network": reading.network,
        "lat": reading.lat,
        "lon": reading.lon,
        "start_time": _start_time(reading),
        "intensity": reading.intensity,
        "intensity_sigma": reading.intensity_sigma,
        "jma_class": reading.jma_class,
        "pga_gal": reading.pga_gal,
        "pgv_cm_s": reading.pgv_cm_s,
        "unfiltered_peaks_gal": reading.unfiltered_peaks_gal,
        "flags": [flag.model_dump() for flag in reading.flags],
    }


def _print_table(readings: list[StationReading]) -> None:
    headings = "Station", "Lat", "Lon", "Start (UTC)", "Intensity", "Class", "PGA gal", "PGV cm/s"
    click.echo(_ROW.format(*headings))
    for reading in readings:
        intensity = None if reading.intensity is None else displayed_intensity(reading.intensity)
        click.echo(
            _ROW.format(
                reading.code,
                _figure(reading.lat, 4),
                _figure(reading.lon, 4),
                _start_time(reading) or "-",
                _figure(intensity, 1),
                reading.jma_class or "-",
                _figure(reading.pga_gal, 1),
                _figure(reading.pgv_cm_s, 2),
            )
        )
        for flag in reading.flags:
            click.echo(f"  {flag.message}")


def _start_time(reading: StationReading) -> str | None:
    return reading.start_time.isoformat().replace("+00:00", "Z") if reading.start_time else None


def _figure(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"
