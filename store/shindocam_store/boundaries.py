"""Municipal boundaries, which serve every event."""

from collections.abc import Sequence

import shapely
import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.formats.boundaries import Area
from shindocam_store.locks import take_turn
from shindocam_store.tables.places import Boundary

Box = tuple[float, float, float, float]
"""West, south, east and north."""

# About 20 m, under a tenth of a map cell. It sheds most of the points of a surveyed outline.
KEPT_DETAIL_DEG = 0.0002


def save_boundaries(session: Session, areas: Sequence[Area]) -> None:
    """Each replaces the area with its code, so prefectures can be brought one at a time."""
    outlines = [shapely.simplify(area.outline, KEPT_DETAIL_DEG) for area in areas]
    take_turn(session, "boundaries")
    session.execute(sa.delete(Boundary).where(Boundary.code.in_([area.code for area in areas])))
    for area, outline in zip(areas, outlines, strict=True):
        box = dict(zip(("west", "south", "east", "north"), outline.bounds, strict=True))
        names = {"code": area.code, "name": area.name, "prefecture": area.prefecture}
        session.add(Boundary(**names, **box, outline_wkb=outline.wkb))


def boundaries_in(session: Session, box: Box | None) -> Sequence[Boundary]:
    query = sa.select(Boundary).order_by(Boundary.code)
    if box:
        west, south, east, north = box
        query = query.where(
            Boundary.east >= west,
            Boundary.west <= east,
            Boundary.north >= south,
            Boundary.south <= north,
        )
    return session.scalars(query).all()


def boundaries_stamp(session: Session) -> object:
    """A value that changes whenever the boundaries do."""
    return tuple(
        session.execute(sa.select(sa.func.count(), sa.func.max(Boundary.created_at))).one()
    )


def delete_boundaries(session: Session) -> None:
    session.execute(sa.delete(Boundary))
