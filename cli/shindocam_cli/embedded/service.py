"""Starts every part of the service, and keeps them running until it is told to stop."""

import fcntl
import gc
import select
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module

from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam_cli import parts
from shindocam_cli.embedded import broker
from shindocam_cli.embedded.supervisor import Supervisor
from shindocam_store import database, jobs
from shindocam_store.settings import settings
from shindocam_store.tables.clips import Clip
from shindocam_workers import processes
from shindocam_workers.live import recorder

# After a hard kill, the old children need a moment to notice and let go.
LOCK_WAIT_S = 3.0
WATCH_EVERY_S = 1.0
RUNNING = Clip.state == "running"


def serve(
    host: str,
    port: int,
    workers: int | None,
    announce: Callable[[], None],
    until_stdin_closes: bool,
) -> None:
    with _data_folder_held(), parts.listen(host, port) as listener:
        database.migrate()
        _settle_running_clips(partial(jobs.retry, clips=RUNNING))
        _import_once()
        stop = _Stop(until_stdin_closes)
        with Supervisor() as supervisor:
            if settings().broker_url is None:
                broker.prepare()
                supervisor.start("broker", broker.run)
            broker.wait_until_up()
            supervisor.start(
                "analysis worker", partial(processes.run_worker, ["analysis"], workers)
            )
            supervisor.start("map worker", partial(processes.run_worker, ["maps", "upkeep"], 2))
            supervisor.start("pull worker", partial(processes.run_worker, ["pulls"]))
            supervisor.start("scheduler", processes.run_scheduler)
            supervisor.start("recorder", recorder.run)
            supervisor.start("API", partial(parts.run_api, listener))
            announce()
            while not stop.asked_within(WATCH_EVERY_S):
                supervisor.restart_dead()
        _settle_running_clips(partial(jobs.release, clips=RUNNING))


class _Stop:
    """Notes Ctrl-C and its kin without raising, so that a second one cannot cut the clean-up."""

    def __init__(self, until_stdin_closes: bool) -> None:
        self._asked = False
        self._pipes = [sys.stdin] if until_stdin_closes else []
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # Under nohup, a closed terminal must not stop the service.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._note)

    def _note(self, *_: object) -> None:
        self._asked = True

    def asked_within(self, seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not self._asked and time.monotonic() < deadline:
            if select.select(self._pipes, [], [], 0.1)[0]:
                self._asked = True
        return self._asked


@contextmanager
def _data_folder_held() -> Iterator[None]:
    deadline = time.monotonic() + LOCK_WAIT_S
    with (settings().folder("run") / "serve.lock").open("w") as lock:
        while time.monotonic() < deadline:
            with suppress(BlockingIOError):
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            time.sleep(0.1)
        else:
            raise InputError(
                "already_running",
                f"Shindocam already runs on {settings().data}: stop it, or use another --data.",
            )
        yield


def _settle_running_clips(settle: Callable[[Session], None]) -> None:
    """The embedded database has no other workers, so nobody need wait for a lease to end."""
    if settings().database_url is None:
        with database.transaction() as session:
            settle(session)
    # SQLite's locks do not survive a fork with a connection open.
    database.engine().dispose()


def _import_once() -> None:
    """What is imported before the forks is shared by all the parts, in time and in memory."""
    processes.import_tasks()
    for module in ("celery.apps.worker", "celery.concurrency.prefork", "kombu.transport.redis"):
        import_module(module)
    gc.freeze()
