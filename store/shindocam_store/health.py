"""Whether the parts of the service answer."""

import threading
import time
from functools import lru_cache

import redis
import sqlalchemy as sa
from kombu.exceptions import KombuError

from shindocam_store.database import transaction
from shindocam_store.queue import broker, celery_app

WORKER_REPLY_S = 2.0
_checking = threading.Lock()


def silent_part() -> str | None:
    """The first of the database, the broker and an analysis worker that does not answer."""
    # Anyone may ask, and each check wakes every worker, so one answer serves a whole second.
    asked_s = int(time.monotonic())
    with _checking:
        return _silent_part_at(asked_s)


@lru_cache(maxsize=4)
def _silent_part_at(asked_s: int) -> str | None:
    return silent_part_with("*analysis*")


def silent_part_with(worker_names: str) -> str | None:
    """Likewise, for the workers whose names match a glob, such as `*@HOST`."""
    try:
        with transaction() as session:
            session.execute(sa.select(1))
        broker().ping()
        replies = celery_app().control.broadcast(
            "ping",
            reply=True,
            limit=1,
            timeout=WORKER_REPLY_S,
            pattern=worker_names,
            matcher="glob",  # type: ignore[arg-type]
        )
    except sa.exc.SQLAlchemyError:
        return "database"
    except (redis.RedisError, KombuError, OSError):
        return "broker"
    return None if replies else "worker"
