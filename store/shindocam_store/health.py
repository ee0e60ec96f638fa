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
    # Anyone may ask, and each check wakes every worker, so one answer serves a whole second.
    asked_s = int(time.monotonic())
    with _checking:
        return _silent_part(asked_s)


@lru_cache(maxsize=4)
def _silent_part(asked_s: int) -> str | None:
    try:
        with transaction() as session:
            session.execute(sa.select(1))
        broker().ping()
        replies = celery_app().control.broadcast(
            "ping",
            reply=True,
            limit=1,
            timeout=WORKER_REPLY_S,
            pattern="*analysis*",
            matcher="glob",
        )
    except sa.exc.SQLAlchemyError:
        return "database"
    except (redis.RedisError, KombuError, OSError):
        return "broker"
    return None if replies else "worker"
