"""What `shindocam agent` calls, with a camera's token."""

from typing import Annotated
from uuid import UUID

from fastapi import Depends

from shindocam.streams.agent_protocol import CheckIn, Failed, Measured, Orders
from shindocam_api.access import CameraAgent
from shindocam_api.database import Db
from shindocam_api.routing import resource
from shindocam_store.live import agents, requests
from shindocam_store.tables.sites import Camera

router = resource("agents")


def _agents_camera(caller: CameraAgent, session: Db) -> Camera:
    return session.get_one(Camera, caller.camera_id)


AgentsCamera = Annotated[Camera, Depends(_agents_camera)]


@router.post("/agent/check-ins")
def check_in(session: Db, camera: AgentsCamera, news: CheckIn) -> Orders:
    return agents.check_in(session, camera, news)


@router.put("/agent/pulls/{pull_id}/result", status_code=204)
def send_result(
    session: Db, camera: AgentsCamera, pull_id: UUID, result: Measured | Failed
) -> None:
    """The figures are computed again from the waveform. Sending a result twice stores it once."""
    agents.accept_result(session, requests.get_pull(session, camera.id, pull_id, "agent"), result)
