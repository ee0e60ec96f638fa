"""The Celery app. A task's name begins with its queue's, as in `maps.rebuild`."""

import os
from functools import cache
from typing import Any

import redis
from celery import Celery
from sqlalchemy.orm import Session

from shindocam_store.database import after_commit
from shindocam_store.settings import settings

QUEUES = ("analysis", "maps", "pulls", "upkeep")
# A request that has committed must not hang on a broker that is down.
BROKER_TIMEOUT_S = 5


def broker_url() -> str:
    given = settings().broker_url
    return given.get_secret_value() if given else f"redis+socket://{settings().broker_socket}"


def celery_app() -> Celery:
    return _celery_app(broker_url(), os.getpid())


@cache
def _celery_app(url: str, process_id: int) -> Celery:
    app = Celery("shindocam", broker=url, set_as_current=False)
    app.conf.update(
        task_routes={f"{queue}.*": {"queue": queue} for queue in QUEUES},
        task_default_queue="upkeep",
        task_ignore_result=True,
        task_acks_late=True,
        task_publish_retry_policy={"max_retries": 1, "interval_start": 0},
        worker_prefetch_multiplier=1,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            "socket_connect_timeout": BROKER_TIMEOUT_S,
            "socket_timeout": BROKER_TIMEOUT_S,
        },
    )
    return app


def broker() -> redis.Redis:
    """A plain client, for looking at the broker."""
    return _broker(broker_url())


@cache
def _broker(url: str) -> redis.Redis:
    return redis.Redis.from_url(
        url.replace("redis+socket://", "unix://"), socket_timeout=BROKER_TIMEOUT_S
    )


def depth(queue: str) -> int:
    """How many messages wait in the broker."""
    return broker().llen(queue)


def send(task: str, *args: Any, countdown_s: float | None = None) -> None:
    celery_app().send_task(task, args, countdown=countdown_s)


def enqueue(session: Session, task: str, *args: Any, countdown_s: float | None = None) -> None:
    """Send a task once `session` commits. A message can be lost, so every job needs a sweep."""
    after_commit(session, lambda: send(task, *args, countdown_s=countdown_s))
