"""Cuts and analyses one window in a process of its own, so that no clip can stop the recording."""

import multiprocessing
import os
import signal
import tempfile
import threading
import time
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

import shindocam
from shindocam.errors import InputError
from shindocam.measurement import Flag
from shindocam.profile import Profile
from shindocam.streams.agent_protocol import AgentWaveform, Failed, Measured, Order
from shindocam.streams.buffer import Buffer
from shindocam.streams.cutting import cut
from shindocam_cli.agent.outbox import Outbox

# Ten minutes of 1080p on the slowest board that could keep up with recording it.
LIMIT_S = 3600.0
CRASHED = Flag(
    code="agent_analysis_crashed",
    message="The agent's analysis crashed or hung; upload the recorder's own footage.",
)


@dataclass(frozen=True)
class Job:
    order: Order
    profile: Profile
    clock_lag: timedelta
    """How far this machine's clock is behind the service's."""
    buffer: Buffer
    outbox: Outbox
    scratch: Path

    @property
    def window_s(self) -> tuple[float, float]:
        """By this machine's clock."""
        start, end = self.order.start - self.clock_lag, self.order.end - self.clock_lag
        return start.timestamp(), end.timestamp()


def run(job: Job, stop: threading.Event) -> None:
    """Unless it is stopped, this leaves a result in the outbox."""
    with tempfile.TemporaryDirectory(dir=job.scratch) as folder:
        # A fork would copy the locks that the recording threads hold.
        child = multiprocessing.get_context("spawn").Process(
            target=_measure, args=(job, Path(folder))
        )
        child.start()
        deadline_s = time.monotonic() + LIMIT_S
        while child.is_alive() and not stop.is_set() and time.monotonic() < deadline_s:
            child.join(0.2)
        child.kill()
        child.join()
    if not stop.is_set() and job.order.id not in job.outbox.waiting():
        job.outbox.put(job.order.id, Failed(problem=CRASHED))


def _measure(job: Job, folder: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C means.
    os.nice(10)
    result: Measured | Failed
    try:
        recording = cut(job.buffer, *job.window_s, folder / "clip.mkv")
        analysis = shindocam.analyze(recording.path, job.profile)
        result = Measured(
            recorded_at=recording.started_at + job.clock_lag,
            measurement=recording.annotate(analysis.measurement),
            waveform=AgentWaveform.of(analysis.motion) if analysis.motion else None,
        )
    except InputError as error:
        result = Failed(problem=Flag(code=error.code, message=error.message))
    job.outbox.put(job.order.id, result)
