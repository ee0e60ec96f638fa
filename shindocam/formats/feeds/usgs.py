"""One feature of USGS's GeoJSON, from a summary feed or an event's detail."""

from datetime import UTC, datetime, timedelta
from typing import Annotated

from pydantic import Field

from shindocam.errors import InputError
from shindocam.formats.documents import JsonShape, shaped
from shindocam.formats.feeds.report import Report, checked
from shindocam.formats.text import tidy
from shindocam.formats.times import YEARS

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FIRST_MS, _LAST_MS = (
    datetime(year, 1, 1, tzinfo=UTC).timestamp() * 1000 for year in (YEARS.start, YEARS.stop)
)
_Milliseconds = Annotated[float, Field(ge=_FIRST_MS, lt=_LAST_MS)]
# Any date counted in seconds is under this, and would be read as the first months of 1970.
_SECONDS_BELOW = 1e10


class _Properties(JsonShape):
    time: _Milliseconds
    updated: _Milliseconds | None = None
    mag: float | None = None
    magnitude_type: str | None = Field(None, alias="magType")
    place: str | None = None
    ids: str | None = None
    status: str | None = None
    type: str | None = None


class _Point(JsonShape):
    coordinates: Annotated[list[float | None], Field(min_length=2, max_length=3)]


class _Feature(JsonShape):
    id: str
    properties: _Properties
    geometry: _Point | None = None


def read_feature(value: object, where: str) -> Report | None:
    """None for a quarry blast or the like."""
    feature = shaped(_Feature, value, where)
    said = feature.properties
    if said.type not in (None, "earthquake"):
        return None
    if 0 <= said.time < _SECONDS_BELOW:
        raise InputError(
            "not_a_time", f"{where}: time is {said.time:.0f}; give it in milliseconds."
        )
    lon, lat, depth_km = (
        [*feature.geometry.coordinates, None][:3] if feature.geometry else [None] * 3
    )
    # The preferred id changes as networks report, but the old ones stay in the list.
    ids = dict.fromkeys(map(tidy, f"{feature.id},{said.ids or ''}".split(",")))
    report = Report(
        "usgs",
        ids=tuple(filter(None, ids)),
        issued_at=None if said.updated is None else _EPOCH + timedelta(milliseconds=said.updated),
        standing="cancelled" if said.status == "deleted" else "actual",
        origin_time=_EPOCH + timedelta(milliseconds=said.time),
        lat=lat,
        lon=lon,
        depth_km=depth_km,
        magnitude=said.mag,
        magnitude_type=tidy(said.magnitude_type or "") or None,
        place=tidy(said.place or ""),
    )
    return checked(report, where)
