"""GeoJSON (RFC 7946) for lists of places."""

from typing import Generic, Literal, TypeVar

from pydantic import Field

from shindocam_api.fields import Shown

Properties = TypeVar("Properties")


class Point(Shown):
    type: Literal["Point"] = "Point"
    coordinates: tuple[float, float] = Field(description="Longitude, then latitude.")


class Feature(Shown, Generic[Properties]):
    type: Literal["Feature"] = "Feature"
    geometry: Point
    properties: Properties


class FeatureCollection(Shown, Generic[Properties]):
    type: Literal["FeatureCollection"] = "FeatureCollection"
    features: list[Feature[Properties]]
    next_cursor: str | None = Field(None, description="Pass it as `cursor`; null on the last page.")
