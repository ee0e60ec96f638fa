"""Cameras and their profiles."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

import sqlalchemy as sa
from fastapi import Depends

from shindocam.profile import Profile
from shindocam_api.access import Member
from shindocam_api.database import Db
from shindocam_api.fields import Given, Name, Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store import deletion, sites
from shindocam_store.tables.sites import Camera

router = resource("cameras")


class NewCamera(Given):
    name: Name
    profile: Profile | None = None


class CameraChange(Given):
    name: Name | None = None
    profile: Profile | None = None


class CameraOut(Shown):
    id: UUID
    site_id: UUID
    name: str
    profile: Profile
    created_at: datetime


def _own_camera(caller: Member, session: Db, camera_id: UUID) -> Camera:
    return sites.own_camera(session, camera_id, caller)


OwnCamera = Annotated[Camera, Depends(_own_camera)]


@router.post("/sites/{site_id}/cameras", status_code=201, response_model=CameraOut)
def create_camera(caller: Member, session: Db, site_id: UUID, new: NewCamera) -> Camera:
    site = sites.own_site(session, site_id, caller)
    return sites.create_camera(session, site, new.name, new.profile or Profile())


@router.get("/sites/{site_id}/cameras", response_model=Page[CameraOut])
def list_cameras(caller: Member, session: Db, site_id: UUID, paging: Paging) -> Rows[Camera]:
    query = sa.select(Camera).filter_by(site_id=sites.own_site(session, site_id, caller).id)
    return paging.newest_first(session, query, Camera.created_at)


@router.get("/cameras/{camera_id}", response_model=CameraOut)
def read_camera(camera: OwnCamera) -> Camera:
    return camera


@router.patch("/cameras/{camera_id}", response_model=CameraOut)
def change_camera(camera: OwnCamera, change: CameraChange) -> Camera:
    """A profile replaces the old one whole. POST /clips/{id}/analyses applies it to a past clip."""
    camera.name = change.name or camera.name
    if change.profile:
        camera.profile = sites.stored_profile(change.profile)
    return camera


@router.delete("/cameras/{camera_id}", status_code=204)
def delete_camera(caller: Member, session: Db, camera: OwnCamera) -> None:
    deletion.delete_camera(session, camera, caller)
