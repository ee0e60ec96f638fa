"""`shindocam map`: intensity at points, from a table of observations."""

import math
from pathlib import Path

import click
import numpy as np

from shindocam.errors import InputError
from shindocam.formats.files import read_file
from shindocam.formats.numbers import check_range
from shindocam.formats.positions import check_position
from shindocam.formats.tables import LAT, LON, Column, Table, read_table
from shindocam.mapping.avs30 import Avs30, read_avs30
from shindocam.mapping.conditioning import condition
from shindocam.mapping.observations import Bound, Observations, observations
from shindocam.mapping.prior import Hypocentre
from shindocam.mapping.setting import Setting

# From a still record to beyond anything recorded. It catches 55 typed for 5.5.
INTENSITY_RANGE = (-8, 9)
UNSTATED_CAMERA_SIGMA = 0.5
"""That of a camera whose mount has not been measured."""
MOST_POINTS = 1_000_000
_COLUMNS = (
    LAT,
    LON,
    Column("intensity", "jma_intensity", "計測震度"),
    Column("intensity_sigma", "sigma", "標準誤差", "標準偏差", required=False),
    Column("kind", "種別", "種類", required=False),
    Column("bound", required=False),
)
_IS_STATION = {"station": True, "camera": False, "観測点": True, "カメラ": False}
_BOUNDS = {"at_most": Bound.AT_MOST, "at_least": Bound.AT_LEAST}
_FILE = click.Path(path_type=Path)


@click.command()
@click.argument("observations_csv", metavar="OBSERVATIONS.csv", type=_FILE)
@click.option("--at", "points_csv", required=True, type=_FILE, help="A table of lat and lon.")
@click.option("--lat", type=float, help="The epicentre's latitude.")
@click.option("--lon", type=float, help="The epicentre's longitude.")
@click.option("--depth-km", type=float, help="The hypocentre's depth.")
@click.option("--magnitude", type=float, help="JMA's magnitude, or Mw.")
@click.option("--avs30", "avs30_csv", type=_FILE, help="J-SHIS's mesh CSV of the surface ground.")
def command(
    observations_csv: Path,
    points_csv: Path,
    lat: float | None,
    lon: float | None,
    depth_km: float | None,
    magnitude: float | None,
    avs30_csv: Path | None,
) -> None:
    """Estimate JMA intensity at points, and print lat,lon,intensity,intensity_sigma.

    OBSERVATIONS.csv holds ground values: lat, lon, intensity and, optionally, intensity_sigma, kind
    (station or camera) and bound (at_most or at_least). The sigma that is printed is that of an
    instrument placed at the point. Observations that are set aside are named on standard error.
    """
    source = _hypocentre(lat, lon, depth_km, magnitude)
    table = read_table(read_file(observations_csv), _COLUMNS, source=str(observations_csv))
    if not len(table) and not source:
        raise InputError(
            "nothing_to_map", f"{observations_csv} has no rows; add some, or give the hypocentre."
        )
    observed = _observations(table)
    lats, lons = read_table(
        read_file(points_csv), (LAT, LON), max_rows=MOST_POINTS, source=str(points_csv)
    ).positions()
    avs30 = read_avs30(read_file(avs30_csv), str(avs30_csv)) if avs30_csv else Avs30()

    field = condition(Setting(source, avs30), observed)
    for index in np.flatnonzero(field.set_aside).tolist():
        reason = field.reason_set_aside(index)
        click.echo(f"Set aside {table.where(index)}: {reason.message}", err=True)
    found = field.at(lats, lons)
    columns = (column.tolist() for column in (lats, lons, found.mean, np.sqrt(found.variance)))
    rows = map("{},{},{:.3f},{:.3f}".format, *columns)
    click.echo("\n".join(["lat,lon,intensity,intensity_sigma", *rows]))


def _hypocentre(
    lat: float | None, lon: float | None, depth_km: float | None, magnitude: float | None
) -> Hypocentre | None:
    if lat is None and lon is None and depth_km is None and magnitude is None:
        return None
    if lat is None or lon is None or depth_km is None or magnitude is None:
        raise InputError(
            "partial_hypocentre",
            "Give all of --lat, --lon, --depth-km and --magnitude, or none of them.",
        )
    check_position(lat, lon, "The epicentre")
    check_range(depth_km, "--depth-km", (-10, 800))
    check_range(magnitude, "--magnitude", (-2, 10))
    return Hypocentre(lat, lon, depth_km, magnitude)


def _observations(table: Table) -> Observations:
    is_station = np.array(table.choices("kind", _IS_STATION, default=True), dtype=np.bool_)
    sigma = table.numbers("intensity_sigma", within=(0, 10), default=math.nan)
    return observations(
        *table.positions(),
        table.numbers("intensity", within=INTENSITY_RANGE),
        np.where(np.isnan(sigma), np.where(is_station, 0, UNSTATED_CAMERA_SIGMA), sigma),
        is_station=is_station,
        bound=table.choices("bound", _BOUNDS, default=Bound.NONE),
    )
