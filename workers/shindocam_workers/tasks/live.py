"""Plans, runs and sweeps the pulls from live cameras, and weighs their triggers."""

import threading

import sqlalchemy as sa

from shindocam_store import events, queue
from shindocam_store.database import transaction
from shindocam_store.live import planning, pulls, triggers
from shindocam_store.tables.live import Pull
from shindocam_workers.live import pulling
from shindocam_workers.registry import task

MOST_WAKE_UPS = 1000
# Of a worker's 32 threads. A pull takes minutes, and a webhook or a feed must not wait behind it.
PULLS_AT_ONCE = 24

_places = threading.Semaphore(PULLS_AT_ONCE)


@task(events.CHANGED_TASK, every_s=10)
def plan_pulls() -> None:
    """Whichever event changed, the database says which are due, so a lost message costs nothing."""
    with transaction() as session:
        event_ids = planning.unplanned_events(session)
    for event_id in event_ids:
        with transaction() as session:
            planning.plan(session, event_id)


@task(pulls.WAKE_TASK)
def run_next_pull() -> None:
    """With no place free, the pull stays queued and the next sweep wakes a worker again."""
    if _places.acquire(blocking=False):
        try:
            pulling.run_next(pulls.FOR_WORKERS)
        finally:
            _places.release()


@task("upkeep.sweep_pulls", every_s=5)
def sweep_pulls() -> None:
    """Also wakes workers for the pulls whose time has come."""
    with transaction() as session:
        pulls.sweep(session)
        due = session.scalars(
            sa.select(sa.func.count(Pull.id)).where(pulls.due(pulls.FOR_WORKERS))
        ).one()
    for _ in range(min(due, MOST_WAKE_UPS) - queue.depth("pulls")):
        queue.send(pulls.WAKE_TASK)


@task(triggers.WEIGH_TASK, every_s=10)
def weigh_triggers() -> None:
    with transaction() as session:
        triggers.weigh_new(session)


@task("upkeep.delete_old_live_rows", every_s=600)
def delete_old_live_rows() -> None:
    with transaction() as session:
        pulls.delete_old_tests(session)
        triggers.delete_old(session)
