"""The worker and scheduler processes."""

import os
import pkgutil
import socket
import warnings
from collections.abc import Sequence
from importlib import import_module

import cv2
from celery import Celery
from celery.exceptions import SecurityWarning

from shindocam_store.queue import celery_app
from shindocam_workers import tasks
from shindocam_workers.registry import SCHEDULE

# Pulls wait on cameras and webhooks on their receivers; neither needs a core.
PULL_THREADS = 32


def import_tasks() -> None:
    # OpenCV's thread pool does not survive a fork.
    cv2.setNumThreads(1)
    for module in pkgutil.iter_modules(tasks.__path__):
        import_module(f"{tasks.__name__}.{module.name}")


def _app() -> Celery:
    import_tasks()
    app = celery_app()
    app.conf.update(beat_schedule=SCHEDULE, worker_hijack_root_logger=False)
    app.set_current()
    return app


def run_worker(queues: Sequence[str], concurrency: int | None = None) -> None:
    waits_on_network = list(queues) == ["pulls"]
    # Celery's warning about root concerns pickled messages, and ours are JSON.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    _app().Worker(
        hostname=f"{'+'.join(queues)}-{os.getpid()}@{socket.gethostname()}",
        queues=list(queues),
        pool_cls="threads" if waits_on_network else "prefork",
        concurrency=concurrency or (PULL_THREADS if waits_on_network else os.cpu_count()),
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()


def run_scheduler() -> None:
    # The schedule is kept in memory: Celery's file does not survive a hard kill.
    _app().Beat(scheduler="celery.beat:Scheduler", quiet=True, redirect_stdouts=False).run()
