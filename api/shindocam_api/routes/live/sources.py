"""A camera's RTSP source, and the test of its connection."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

from fastapi import Depends, Response
from pydantic import Field

from shindocam.streams.findings import Findings
from shindocam.streams.playback import PlaybackKind
from shindocam_api.access import Member
from shindocam_api.database import Db
from shindocam_api.fields import Given, Password, Shown
from shindocam_api.routes.cameras import OwnCamera
from shindocam_api.routing import resource
from shindocam_store import audit
from shindocam_store.errors import NotFoundError
from shindocam_store.live import requests, sources
from shindocam_store.tables.live import CameraSource, Pull, PullState

router = resource("live cameras")

Line = Annotated[str, Field(max_length=1000, pattern=r"^[^\x00-\x1f]*$")]


class NewSource(Given):
    address: Line = Field(examples=["rtsp://192.168.1.64:554/Streaming/Channels/101"])
    username: Line = ""
    password: Password | None = Field(None, description="Leave it out to keep the stored one.")
    buffered: bool = Field(True, description="Whether the service keeps its last minutes.")
    playback: PlaybackKind | None = Field(None, description="How to ask it for a past range.")
    playback_template: Line | None = Field(
        None, examples=["/replay/{channel}?from={start:%Y%m%d%H%M%S}&to={end:%Y%m%d%H%M%S}"]
    )
    channel: int = Field(1, ge=0, le=9999, description="The camera's number on the recorder.")
    time_zone: Line = Field("Asia/Tokyo", description="In which the recorder reads a range.")


class SourceOut(Shown):
    address: str
    username: str
    has_password: bool
    buffered: bool
    playback: PlaybackKind | None
    playback_template: str | None
    channel: int
    time_zone: str


class SourceTestOut(Shown):
    id: UUID
    state: PullState
    findings: Findings | None = Field(description="Once it is done; it then has a still too.")
    error_code: str | None
    error: str | None
    created_at: datetime


@router.put("/cameras/{camera_id}/source", response_model=SourceOut)
def set_source(caller: Member, session: Db, camera: OwnCamera, new: NewSource) -> CameraSource:
    """The address must lie in a network that the administrator allows."""
    source = sources.set_source(session, camera.id, **new.model_dump())
    audit.record(session, caller.user_id, "source.set", camera.id)
    return source


@router.get("/cameras/{camera_id}/source", response_model=SourceOut)
def read_source(session: Db, camera: OwnCamera) -> CameraSource:
    return sources.get_source(session, camera.id)


@router.delete("/cameras/{camera_id}/source", status_code=204)
def delete_source(caller: Member, session: Db, camera: OwnCamera) -> None:
    """Its buffer goes with it."""
    sources.delete_source(session, camera.id)
    audit.record(session, caller.user_id, "source.deleted", camera.id)


@router.post("/cameras/{camera_id}/source/tests", status_code=202, response_model=SourceTestOut)
def test_source(session: Db, camera: OwnCamera) -> Pull:
    """A worker watches the stream for a few seconds. The result is kept for an hour."""
    return requests.request_test(session, camera)


def _own_test(session: Db, camera: OwnCamera, test_id: UUID) -> Pull:
    return requests.get_pull(session, camera.id, test_id, "test")


OwnTest = Annotated[Pull, Depends(_own_test)]


@router.get("/cameras/{camera_id}/source/tests/{test_id}", response_model=SourceTestOut)
def read_source_test(test: OwnTest) -> Pull:
    return test


@router.get(
    "/cameras/{camera_id}/source/tests/{test_id}/still",
    response_class=Response,
    responses={200: {"content": {"image/jpeg": {}}}},
)
def read_source_still(caller: Member, test: OwnTest) -> Response:
    """It may show people, so not even an administrator sees another's."""
    if test.camera.site.owner_id != caller.user_id or test.still_jpeg is None:
        raise NotFoundError("still")
    return Response(test.still_jpeg, media_type="image/jpeg", headers={"Cache-Control": "no-store"})
