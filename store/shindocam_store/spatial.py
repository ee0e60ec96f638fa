"""Conditions that select rows by place."""

import math
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam_store.dialects import indexed_near
from shindocam_store.tables.base import Located

EARTH_RADIUS_KM = 6371.0088
Degrees = sa.SQLColumnExpression[Any]


def within_radius(
    session: Session, table: type[Located], lat: float, lon: float, radius_km: float
) -> sa.ColumnElement[bool]:
    return indexed_near(session, table, lat, lon, radius_km) & closer_than(
        table.lat, table.lon, lat, lon, radius_km
    )


def closer_than(
    row_lat: Degrees, row_lon: Degrees, lat: float, lon: float, radius_km: float
) -> sa.ColumnElement[bool]:
    """The haversine formula, left in its squared form so that it needs no inverse."""
    radian = math.pi / 180
    north = sa.func.sin((row_lat - lat) * (radian / 2))
    east = sa.func.sin((row_lon - lon) * (radian / 2))
    haversine = north * north + math.cos(lat * radian) * sa.func.cos(row_lat * radian) * east * east
    return haversine <= math.sin(min(radius_km / EARTH_RADIUS_KM, math.pi) / 2) ** 2
