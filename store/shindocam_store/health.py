"""Whether the parts of the service answer."""

import math
import threading
import time

import redis
import sqlalchemy as sa
from kombu.exceptions import KombuError

from shindocam_store.database import transaction
from shindocam_store.queue import broker, celery_app

WORKER_REPLY_S = 2.0
# Anyone may ask, and each check wakes every worker, so an answer is shared for this long.
FRESH_S = 1.0

_checking = threading.Lock()
_latest: tuple[float, str | None] = (-math.inf, None)


def silent_part() -> str | None:
    """The first of the database, the broker and an analysis worker that does not answer."""
    global _latest
    asked_s = time.monotonic()
    with _checking:
        if _latest[0] < asked_s - FRESH_S:
            silent = silent_part_with("*analysis*")
            _latest = time.monotonic(), silent
        return _latest[1]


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
