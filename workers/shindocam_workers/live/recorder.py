"""The recorder process: buffers its share of the cameras, and cuts the windows that are wanted."""

import logging
import shutil
import signal
import threading
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from uuid import UUID, uuid4

import cv2
import sqlalchemy as sa

from shindocam.errors import InputError
from shindocam.measurement import Flag
from shindocam.streams.health import StreamHealth
from shindocam.streams.watch import Watch
from shindocam_store.database import transaction
from shindocam_store.live import health, leases, pulls, sources, triggers
from shindocam_store.settings import settings
from shindocam_store.tables.live import CameraSource
from shindocam_workers.live.pulling import buffer_of, delete_abandoned_scratch, run_next

TICKS_PER_LEASE = 5
TIDY_EVERY_S = 60.0
# Time for a stream to say goodbye and close its segment.
STOP_S = 2.0

log = logging.getLogger(__name__)


class Recorder:
    def __init__(self) -> None:
        self.id = uuid4()
        self._watches: dict[UUID, Watch] = {}
        """By source, so that a changed source is a new watch."""
        self._shaken: deque[tuple[UUID, float]] = deque()
        self._cutter = threading.Thread()
        self._tidy_at_s = 0.0

    def tick(self) -> None:
        """If the database is away this raises, and the cameras go on being recorded."""
        with transaction() as session:
            held = leases.hold_share(session, self.id)
        if healths := self._watch(held):
            self._report(healths)
            if not self._cutter.is_alive():
                self._cutter = threading.Thread(target=self._cut_all_due, daemon=True)
                self._cutter.start()
        if time.monotonic() >= self._tidy_at_s:
            self._tidy_at_s = time.monotonic() + TIDY_EVERY_S
            _tidy_buffers()
            delete_abandoned_scratch()

    def close(self) -> None:
        for watch in self._watches.values():
            watch.stop()
        with suppress(sa.exc.SQLAlchemyError), transaction() as session:
            leases.resign(session, self.id)
        deadline_s = time.monotonic() + STOP_S
        for watch in self._watches.values():
            watch.join(max(deadline_s - time.monotonic(), 0))

    def _watch(self, held: Sequence[CameraSource]) -> dict[UUID, StreamHealth]:
        for source_id in self._watches.keys() - {source.id for source in held}:
            self._watches.pop(source_id).stop()
            self._tidy_at_s = min(self._tidy_at_s, time.monotonic() + STOP_S)
        healths = {}
        for source in held:
            try:
                if source.id not in self._watches:
                    self._watches[source.id] = self._start(source)
                healths[source.camera_id] = self._watches[source.id].health
            except InputError as error:
                problem = Flag(code=error.code, message=error.message)
                healths[source.camera_id] = StreamHealth(state="failing", problem=problem)
        return healths

    def _start(self, source: CameraSource) -> Watch:
        return Watch(
            str(source.camera_id),
            sources.live_address(source),
            buffer_of(source.camera_id),
            lambda time_s: self._shaken.append((source.camera_id, time_s)),
            sources.guard,
        )

    def _report(self, healths: dict[UUID, StreamHealth]) -> None:
        shaken = self._shaken.copy()
        with transaction() as session:
            health.report(session, healths, "recorder")
            for camera_id, time_s in shaken:
                if camera_id in healths:
                    triggers.record(session, camera_id, [datetime.fromtimestamp(time_s, UTC)])
        for _ in shaken:
            self._shaken.popleft()

    def _cut_all_due(self) -> None:
        with suppress(sa.exc.SQLAlchemyError):  # The next tick tries again, and logs it.
            while run_next(pulls.for_recorder(self.id)):
                pass


def _tidy_buffers() -> None:
    """Footage goes with its source, and ages even where nobody records any more."""
    folders = {folder.name: folder for folder in settings().folder("buffers").iterdir()}
    if not folders:
        return
    with transaction() as session:
        buffered = session.scalars(
            sa.select(CameraSource.camera_id).where(CameraSource.buffered)
        ).all()
    for camera_id in buffered:
        if folders.pop(str(camera_id), None):
            buffer_of(camera_id).prune()
    for folder in folders.values():
        shutil.rmtree(folder, ignore_errors=True)


def run() -> None:
    """Record until SIGTERM or Ctrl-C, then hand the cameras to the other recorders."""
    cv2.setNumThreads(1)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    recorder = Recorder()
    with suppress(KeyboardInterrupt):
        while True:
            try:
                recorder.tick()
            except (sa.exc.SQLAlchemyError, OSError) as error:
                log.warning(
                    "The recorder waits for the database or the disk: %s", type(error).__name__
                )
            time.sleep(leases.lease_s() / TICKS_PER_LEASE)
    recorder.close()
