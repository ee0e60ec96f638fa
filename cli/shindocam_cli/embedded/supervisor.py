"""Keeps child processes alive for as long as this one lives, and no longer."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.process import BaseProcess
from typing import Self

ORPHAN_CHECK_S = 0.25

log = logging.getLogger(__name__)
# Forking shares what is already imported. On macOS it is not safe.
_context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")


class Supervisor:
    def __init__(self) -> None:
        self._children: dict[str, tuple[BaseProcess, Callable[[], None]]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # Every part is built to survive a power failure, so none needs to be asked nicely.
        for process, _run in reversed(self._children.values()):
            _kill(process)

    def start(self, name: str, run: Callable[[], None]) -> None:
        process = _context.Process(target=_child, args=(run, os.getpid()), name=name)  # type: ignore[attr-defined]
        process.start()
        self._children[name] = process, run

    def restart_dead(self) -> None:
        for name, (process, run) in list(self._children.items()):
            if not process.is_alive():
                log.warning("The %s ended (status %s), and starts again.", name, process.exitcode)
                _kill(process)
                self.start(name, run)


def _kill(process: BaseProcess) -> None:
    process.kill()
    if process.pid:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.join()


def _child(run: Callable[[], None], parent_id: int) -> None:
    # A group of its own: Ctrl-C reaches only the supervisor, and one signal ends all descendants.
    os.setsid()
    for stop in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.SIG_DFL)
    threading.Thread(target=_die_with, args=(parent_id,), daemon=True).start()
    run()


def _die_with(parent_id: int) -> None:
    while os.getppid() == parent_id:
        time.sleep(ORPHAN_CHECK_S)
    os.killpg(0, signal.SIGKILL)
