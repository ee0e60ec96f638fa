"""The query parameters that narrow a list to a box or a circle."""

from typing import Annotated

from fastapi import Depends, Query

from shindocam.errors import InputError
from shindocam.formats.positions import check_position
from shindocam_store.sites import Area


async def _area(
    bbox: Annotated[str | None, Query(description="west,south,east,north in degrees.")] = None,
    lat: Annotated[float | None, Query(allow_inf_nan=False)] = None,
    lon: Annotated[float | None, Query(allow_inf_nan=False)] = None,
    radius_km: Annotated[float | None, Query(gt=0, le=5000)] = None,
) -> Area:
    box = None if bbox is None else _box(bbox)
    if lat is None or lon is None or radius_km is None:
        if (lat, lon, radius_km) != (None, None, None):
            raise InputError("incomplete_circle", "Give lat, lon and radius_km together.")
        return Area(box)
    check_position(lat, lon)
    return Area(box, (lat, lon, radius_km))


def _box(text: str) -> tuple[float, float, float, float]:
    try:
        west, south, east, north = map(float, text.split(","))
        if -180 <= west <= east <= 180 and -90 <= south <= north <= 90:
            return west, south, east, north
    except ValueError:
        pass
    raise InputError(
        "bad_bbox", "Give bbox as west,south,east,north, such as 135.4,34.6,135.6,34.8."
    )


InArea = Annotated[Area, Depends(_area)]
