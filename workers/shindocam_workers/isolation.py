"""Runs work on a stranger's file in a process of its own, under limits on time and memory."""

import os
import resource
import signal
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any, NoReturn, TypeVar

from shindocam.errors import InputError

Result = TypeVar("Result")
Progress = Callable[[float], None]

REPORT_EVERY_S = 1.0
# glibc keeps freed memory only in blocks up to the largest that it has seen freed, at most 32 MiB.
HEAP_BLOCK_BYTES = 30_000_000


class CrashError(Exception):
    """The work died, hung or passed a limit. The text is for the log, not for the user."""


@dataclass(frozen=True)
class Limits:
    memory_bytes: int
    stall_s: float
    """The longest silence between two reports of progress."""
    total_s: float


def run_isolated(work: Callable[[Progress], Result], limits: Limits, report: Progress) -> Result:
    """Call `work(progress)` in a child. `report` is called about once a second while it lives."""
    reader, writer = Pipe(duplex=False)
    # Celery's pool processes are daemons, which `multiprocessing` does not let have children.
    child = os.fork()
    if child == 0:
        reader.close()
        _work_and_exit(work, limits, writer)
    writer.close()
    try:
        with reader:
            kind, value = _outcome(reader, limits, report)
    finally:
        os.kill(child, signal.SIGKILL)
        _, status = os.waitpid(child, 0)
    if kind == "error":
        raise value
    if kind == "died":
        raise CrashError(f"The process ended with status {os.waitstatus_to_exitcode(status)}.")
    result: Result = value
    return result


def _outcome(reader: Connection, limits: Limits, report: Progress) -> tuple[str, Any]:
    started = reported = time.monotonic()
    fraction = 0.0
    while time.monotonic() - started < limits.total_s:
        if reader.poll(REPORT_EVERY_S):
            try:
                kind, value = reader.recv()
            except (EOFError, OSError):
                return "died", None
            if kind != "progress":
                return kind, value
            fraction = value
        if time.monotonic() - reported >= REPORT_EVERY_S:
            report(fraction)
            reported = time.monotonic()
    return "error", CrashError(f"It ran for more than {limits.total_s:g} s.")


def _work_and_exit(work: Callable[[Progress], object], limits: Limits, out: Connection) -> NoReturn:
    last_sent = 0.0

    def progress(fraction: float) -> None:
        nonlocal last_sent
        if time.monotonic() - last_sent >= min(REPORT_EVERY_S, limits.stall_s) / 4:
            last_sent = time.monotonic()
            signal.setitimer(signal.ITIMER_REAL, limits.stall_s)
            out.send(("progress", float(fraction)))

    try:
        # The kernel enforces these, so they hold inside FFmpeg and after the parent has died.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_DATA, (limits.memory_bytes, limits.memory_bytes))
        # A core dump would hold frames.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Allocated and freed at once, this halves the page faults of a fresh process's arrays.
        bytes(HEAP_BLOCK_BYTES)
        progress(0.0)
        out.send(("result", work(progress)))
    except InputError as error:
        out.send(("error", InputError(error.code, error.message)))
    except Exception:
        out.send(("error", CrashError(traceback.format_exc())))
    finally:
        os._exit(0)
