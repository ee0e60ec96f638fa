"""Takes the next clip from the queue to its measurement, its profile or an explained failure."""

import logging
from contextlib import suppress

import sqlalchemy as sa
from obstore.exceptions import BaseError as BucketError

from shindocam.errors import InputError
from shindocam.profile import Profile
from shindocam_store import jobs, queue
from shindocam_store.database import transaction
from shindocam_store.tables.clips import Clip
from shindocam_workers import clip_work
from shindocam_workers.isolation import CrashError
from shindocam_workers.lease import LeaseLostError
from shindocam_workers.registry import task

SWEEP_EVERY_S = 5
MOST_WAKE_UPS = 1000
FOOTAGE_LOST = InputError(
    "footage_lost", "The service can no longer find this clip's file: upload it again."
)

log = logging.getLogger(__name__)


@task(jobs.WAKE_TASK)
def run_next() -> None:
    with transaction() as session:
        claim = jobs.claim_next(session)
        if claim is None:
            return
        clip = session.get_one(Clip, claim.clip_id)
        profile = clip.camera.profile
    work = clip_work.calibrate_camera if clip.purpose == "calibrate" else clip_work.measure
    try:
        with suppress(LeaseLostError):
            work(claim, clip, Profile.model_validate(profile))
    except Exception as error:
        _settle(claim, error)


@task("upkeep.sweep_clips", every_s=SWEEP_EVERY_S)
def sweep_clips() -> None:
    """Take back the clips of dead workers, and replace wake-ups that the broker lost."""
    with transaction() as session:
        jobs.retry_abandoned(session)
        queued = jobs.backlog(session).queued
    for _ in range(min(queued, MOST_WAKE_UPS) - queue.depth("analysis")):
        queue.send(jobs.WAKE_TASK)


def _settle(claim: jobs.Claim, error: Exception) -> None:
    with transaction() as session:
        match error:
            case InputError():
                jobs.fail(session, claim.held, error)
            case FileNotFoundError():
                jobs.fail(session, claim.held, FOOTAGE_LOST)
            case OSError() | BucketError() | sa.exc.OperationalError():
                log.warning(
                    "Clip %s waits for the service: %s", claim.clip_id, type(error).__name__
                )
                jobs.forgive(session, claim)
            case _:
                cause = None if isinstance(error, CrashError) else error
                log.error("Clip %s was not analysed: %s", claim.clip_id, error, exc_info=cause)
                jobs.retry(session, claim.held)
