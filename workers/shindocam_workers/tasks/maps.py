"""Keeps each event's map up to date."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from uuid import UUID

import sqlalchemy as sa

from shindocam_store import rebuilds
from shindocam_store.database import transaction
from shindocam_store.settings import settings
from shindocam_workers import map_work
from shindocam_workers.registry import task

SWEEP_EVERY_S = 5


@task(rebuilds.TASK)
def rebuild(event_id: str) -> None:
    with transaction() as session:
        if rebuilds.put_off(session, UUID(event_id)):
            return
        claim = rebuilds.claim(session, UUID(event_id))
    if claim is None:
        return
    started = time.monotonic()
    try:
        with _kept_alive(claim):
            map_work.build(claim)
    except Exception:
        # A site may have been deleted under the build, or the database may be restarting.
        with transaction() as session:
            rebuilds.leave_to_sweep(session, claim)
        raise
    with transaction() as session:
        rebuilds.finish(session, claim, time.monotonic() - started)


@task("upkeep.sweep_maps", every_s=SWEEP_EVERY_S)
def sweep_maps() -> None:
    with transaction() as session:
        rebuilds.queue_overdue(session)


@contextmanager
def _kept_alive(claim: rebuilds.Claim) -> Iterator[None]:
    """A large map takes longer than a lease, which must stay short to notice a dead worker."""
    done = threading.Event()

    def renew() -> None:
        while not done.wait(settings().lease_s / 3):
            with suppress(sa.exc.OperationalError), transaction() as session:
                rebuilds.renew(session, claim)

    renewing = threading.Thread(target=renew, daemon=True)
    renewing.start()
    try:
        yield
    finally:
        done.set()
        renewing.join()
