"""A worker's hold on one clip."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import sqlalchemy as sa

from shindocam.formats.files import MEGABYTE
from shindocam_store import jobs
from shindocam_store.database import transaction
from shindocam_store.files import files
from shindocam_store.settings import settings
from shindocam_workers.isolation import REPORT_EVERY_S, Limits, Progress, Result, run_isolated


class LeaseLostError(Exception):
    """The clip was deleted, queued again or handed to another worker."""


def work_on_file(claim: jobs.Claim, key: str, work: Callable[[Path, Progress], Result]) -> Result:
    """Run `work` on a user's file in isolation, for as long as the lease can be renewed."""
    renewed_s = time.monotonic()

    def renew(progress: float = 0.0) -> None:
        nonlocal renewed_s
        renewed_s = time.monotonic()
        # The database may be restarting; the analysis need not stop for that.
        with suppress(sa.exc.OperationalError), transaction() as session:
            if not jobs.renew(session, claim, progress):
                raise LeaseLostError

    def while_downloading() -> None:
        if time.monotonic() - renewed_s >= REPORT_EVERY_S:
            renew()

    given = settings()
    memory_bytes = round(given.analysis_memory_mb * MEGABYTE)
    limits = Limits(memory_bytes, given.analysis_stall_s, given.analysis_limit_s)
    with files().local_path(key, while_downloading) as path:
        return run_isolated(lambda progress: work(path, progress), limits, renew)
