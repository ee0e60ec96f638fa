"""The check that every latitude and longitude from a user passes."""

from shindocam.errors import InputError
from shindocam.formats.numbers import check_range


def check_position(lat: float, lon: float, where: str = "") -> None:
    """`where` begins any message, as in "sites.csv, line 3"."""
    prefix = f"{where}: " if where else ""
    if 90 < abs(lat) <= 180 and abs(lon) <= 90:
        raise InputError(
            "swapped_position",
            f"{prefix}lat is {lat:g} and lon is {lon:g}, so they seem to be swapped; "
            "exchange them.",
        )
    check_range(lat, f"{prefix}lat", (-90, 90))
    check_range(lon, f"{prefix}lon", (-180, 180))


def check_optional_position(lat: float | None, lon: float | None, where: str) -> None:
    if lat is not None and lon is not None:
        check_position(lat, lon, where)
    elif (lat, lon) != (None, None):
        raise InputError("half_a_position", f"{where}: give both lat and lon, or neither.")
