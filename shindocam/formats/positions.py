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
