"""The state of the service itself."""

from typing import Literal

from shindocam_api.access import Agency, Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.problems import RefusalError
from shindocam_api.routing import resource
from shindocam_store import health, jobs
from shindocam_store.settings import Settings, settings

router = resource("service")


class Health(Shown):
    status: Literal["ok"] = "ok"


class Config(Shown):
    allow_signup: bool
    base_map_url: str
    base_map_credit: str
    footage_days: float
    max_clip_mb: float


class QueueState(Shown):
    queued: int
    running: int
    oldest_wait_s: float


@router.get("/health")
def read_health(caller: Anyone) -> Health:
    """200 once the database, the broker and a worker answer."""
    if silent := health.silent_part():
        message = f"The {silent} does not answer: wait a moment, or see the service's log."
        raise RefusalError("unavailable", message, status=503, headers={"Retry-After": "5"})
    return Health()


@router.get("/config", response_model=Config)
def read_config(caller: Anyone) -> Settings:
    return settings()


@router.get("/queue", response_model=QueueState)
def read_queue(caller: Agency, session: Db) -> jobs.Backlog:
    return jobs.backlog(session)
