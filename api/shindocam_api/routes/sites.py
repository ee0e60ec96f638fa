"""Sites: a floor of a building, at a place."""

from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

import sqlalchemy as sa
from pydantic import AfterValidator, Field

from shindocam_api.access import Agency, Anyone, Member
from shindocam_api.areas import InArea
from shindocam_api.database import Db
from shindocam_api.fields import Given, Name, Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store import deletion, sites
from shindocam_store.tables.sites import ReviewState, Site

router = resource("sites")


def _counted_as_in_japan(floor: int) -> int:
    if floor == 0:
        raise ValueError("The ground floor is 1, and the first basement is -1")
    return floor


FloorNumber = Annotated[int, Field(ge=-10, le=100), AfterValidator(_counted_as_in_japan)]
Storeys = Annotated[int, Field(ge=1, le=100)]
# A field of a change may be left out, but it cannot be null.
_UNCHANGED: Any = Field(default_factory=lambda: None)


class NewSite(Given):
    name: Name
    lat: float = Field(examples=[34.7])
    lon: float = Field(examples=[135.5])
    floor: FloorNumber = Field(1, description="1 is the ground floor, -1 the first basement.")
    storeys: Storeys | None = Field(None, description="Of the whole building.")
    building: Name | None = Field(None, description="A label shared by sites in one building.")
    public: bool = Field(False, description="Show the name and exact position to everyone.")


class SiteChange(NewSite):
    name: Name = _UNCHANGED
    lat: float = _UNCHANGED
    lon: float = _UNCHANGED
    floor: FloorNumber = _UNCHANGED
    public: bool = _UNCHANGED


class SiteReview(Given):
    review_state: ReviewState


class SiteOut(Shown):
    id: UUID
    name: str
    lat: float
    lon: float
    mesh_code: str
    floor: int
    storeys: int | None
    building: str | None
    public: bool
    review_state: ReviewState
    created_at: datetime


@router.post("/sites", status_code=201, response_model=SiteOut)
def create_site(caller: Member, session: Db, new: NewSite) -> Site:
    """An operator's site counts on the map once an agency has verified it."""
    return sites.create_site(session, caller, **new.model_dump())


@router.get("/sites", response_model=Page[SiteOut])
def list_sites(
    caller: Member,
    session: Db,
    area: InArea,
    paging: Paging,
    mine: bool = False,
    review_state: ReviewState | None = None,
) -> Rows[Site]:
    """An operator's own sites; every site for an agency, unless it asks for `mine`."""
    query = sa.select(Site).where(*sites.in_area(session, area, caller))
    if mine or not caller.oversees:
        query = query.where(sites.owned_by(caller))
    if review_state:
        query = query.where(Site.review_state == review_state)
    return paging.newest_first(session, query, Site.created_at)


@router.get("/sites/{site_id}", response_model=SiteOut)
def read_site(caller: Anyone, session: Db, site_id: UUID) -> Site:
    return sites.visible_site(session, site_id, caller)


@router.patch("/sites/{site_id}", response_model=SiteOut)
def change_site(caller: Member, session: Db, site_id: UUID, change: SiteChange) -> Site:
    """A site that its operator moves must be verified again."""
    site = sites.own_site(session, site_id, caller)
    sites.change_site(session, site, caller, **change.model_dump(exclude_unset=True))
    return site


@router.put("/sites/{site_id}/review", response_model=SiteOut)
def review_site(caller: Agency, session: Db, site_id: UUID, review: SiteReview) -> Site:
    site = sites.visible_site(session, site_id, caller)
    sites.review_site(session, site, review.review_state, caller)
    return site


@router.delete("/sites/{site_id}", status_code=204)
def delete_site(caller: Member, session: Db, site_id: UUID) -> None:
    deletion.delete_site(session, sites.own_site(session, site_id, caller), caller)
