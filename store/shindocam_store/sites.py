"""Sites and cameras, and who may see which."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.formats.positions import check_position
from shindocam.mapping.mesh import cell_centre, mesh_code
from shindocam.profile import Profile
from shindocam_store import audit
from shindocam_store.callers import Caller
from shindocam_store.dialects import indexed_near
from shindocam_store.errors import NotFoundError
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.spatial import closer_than
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera, ReviewState, Site

# No site is farther than this from the centre of its 250 m cell.
CELL_REACH_KM = 0.25
CELL_REACH_DEG = 0.002
# What an agency vouches for when it verifies a site.
VOUCHED_FOR = {"lat", "lon", "floor", "storeys", "building"}


@dataclass(frozen=True)
class Area:
    box: tuple[float, float, float, float] | None = None
    """West, south, east and north, in degrees."""
    circle: tuple[float, float, float] | None = None
    """The centre's latitude and longitude, and the radius in km."""


def create_site(session: Session, by: Caller, **fields: Any) -> Site:
    site = Site(owner_id=by.user_id, review_state="verified" if by.oversees else "unverified")
    _assign(site, fields)
    session.add(site)
    session.flush()
    return site


def change_site(session: Session, site: Site, by: Caller, **fields: Any) -> None:
    changed = {name: value for name, value in fields.items() if getattr(site, name) != value}
    _assign(site, changed)
    if changed.keys() & VOUCHED_FOR and site.review_state == "verified" and not by.oversees:
        review_site(session, site, "unverified", by)
    elif changed:
        rebuild_maps_with(session, StoredMeasurement.site_id == site.id)


def review_site(session: Session, site: Site, state: ReviewState, by: Caller) -> None:
    if state != site.review_state:
        audit.record(
            session, by.user_id, "site.reviewed", site.id, old=site.review_state, new=state
        )
        site.review_state = state
        rebuild_maps_with(session, StoredMeasurement.site_id == site.id)


def rebuild_maps_with(session: Session, measurements: sa.ColumnElement[bool]) -> None:
    events = sa.select(StoredMeasurement.event_id).where(measurements).distinct()
    for event_id in sorted(filter(None, session.scalars(events))):
        request_rebuild(session, event_id)


def _assign(site: Site, fields: Mapping[str, Any]) -> None:
    for name, value in fields.items():
        setattr(site, name, value)
    check_position(site.lat, site.lon)
    site.mesh_code = mesh_code(site.lat, site.lon)
    site.cell_lat, site.cell_lon = cell_centre(site.mesh_code)


def create_camera(session: Session, site: Site, name: str, profile: Profile) -> Camera:
    camera = Camera(site=site, name=name, profile=stored_profile(profile))
    session.add(camera)
    session.flush()
    return camera


def stored_profile(profile: Profile) -> dict[str, Any]:
    return profile.model_dump(mode="json", exclude_defaults=True)


def known_to(caller: Caller) -> sa.ColumnElement[bool]:
    """The sites whose name and exact position `caller` may see."""
    if caller.oversees:
        return sa.true()
    return owned_by(caller) | (Site.public & (Site.review_state == "verified"))


def owned_by(caller: Caller) -> sa.ColumnElement[bool]:
    return Site.owner_id == caller.user_id if caller.role else sa.false()


def seen_position(caller: Caller) -> tuple[sa.ColumnElement[float], sa.ColumnElement[float]]:
    """A site's latitude and longitude or, if it is hidden from `caller`, those of its cell."""
    known = known_to(caller)
    return (
        sa.case((known, Site.lat), else_=Site.cell_lat),
        sa.case((known, Site.lon), else_=Site.cell_lon),
    )


def in_area(session: Session, area: Area, caller: Caller) -> list[sa.ColumnElement[bool]]:
    """Judged by the position that `caller` sees, or a small search would find a hidden one."""
    lat, lon = seen_position(caller)
    conditions: list[sa.ColumnElement[bool]] = []
    if area.box:
        west, south, east, north = area.box
        conditions += [
            Site.lat.between(south - CELL_REACH_DEG, north + CELL_REACH_DEG),
            lat.between(south, north),
            lon.between(west, east),
        ]
    if area.circle:
        centre_lat, centre_lon, radius_km = area.circle
        conditions += [
            indexed_near(session, Site, centre_lat, centre_lon, radius_km + CELL_REACH_KM),
            closer_than(lat, lon, *area.circle),
        ]
    return conditions


def visible_site(session: Session, site_id: UUID, caller: Caller) -> Site:
    if site := session.scalar(sa.select(Site).where(Site.id == site_id, known_to(caller))):
        return site
    raise NotFoundError("site")


def own_site(session: Session, site_id: UUID, caller: Caller) -> Site:
    """A site that `caller` may change: their own or, for an administrator, any."""
    site = session.get(Site, site_id)
    if site is None or not manages(caller, site):
        raise NotFoundError("site")
    return site


def own_camera(session: Session, camera_id: UUID, caller: Caller) -> Camera:
    camera = session.get(Camera, camera_id)
    if camera is None or not manages(caller, camera.site):
        raise NotFoundError("camera")
    return camera


def manages(caller: Caller, site: Site) -> bool:
    return caller.role == "admin" or (caller.role is not None and site.owner_id == caller.user_id)
