"""Takes one claimed pull to a queued clip, a test's findings or an explained failure."""

import logging
import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from uuid import UUID
from zoneinfo import ZoneInfo

import sqlalchemy as sa

from shindocam.errors import InputError
from shindocam.formats.files import MEGABYTE
from shindocam.streams.buffer import Buffer
from shindocam.streams.cutting import EDGE_S, cut
from shindocam.streams.playback import playback_address, template_for
from shindocam.streams.probe import probe
from shindocam.streams.pull import pull_live, pull_playback
from shindocam.streams.recording import Recording
from shindocam_store import footage
from shindocam_store.clips import accept_clip
from shindocam_store.database import transaction
from shindocam_store.files import chunks_of
from shindocam_store.live import pulls
from shindocam_store.live.health import find_health
from shindocam_store.live.sources import get_source, guard, live_address
from shindocam_store.settings import settings
from shindocam_store.tables.base import now
from shindocam_store.tables.live import CameraSource, Pull

# Within the overhead that a pull's lease allows.
KEYFRAME_WAIT_S = 60.0
# A larger offset is no drift: the camera reports local time, or counts from its last start.
MAX_CLOCK_OFFSET_S = 1500.0
# Ten minutes of slow playback, with room to spare.
LONGEST_PULL_S = 3600.0

log = logging.getLogger(__name__)


def buffer_of(camera_id: UUID) -> Buffer:
    given = settings()
    folder = given.folder("buffers") / str(camera_id)
    return Buffer(folder, 60 * given.buffer_minutes, round(given.buffer_mb * MEGABYTE))


def delete_abandoned_scratch() -> None:
    """A process that is killed in mid-pull leaves footage behind."""
    for folder in settings().folder("pulls").iterdir():
        with suppress(FileNotFoundError):
            if folder.stat().st_mtime < time.time() - LONGEST_PULL_S:
                shutil.rmtree(folder)


def run_next(which: sa.ColumnElement[bool]) -> bool:
    """Do the most urgent of these pulls, and say whether there was one."""
    with transaction() as session:
        pull = pulls.claim_next(session, which)
    if pull is None:
        return False
    try:
        _run(pull)
    except InputError as error:
        with transaction() as session:
            pulls.fail(session, pull, error)
    except Exception:
        log.exception("Pull %s failed, and is left to the sweep", pull.id)
    return True


def _run(pull: Pull) -> None:
    with transaction() as session:
        source = get_source(session, pull.camera_id)
    with tempfile.TemporaryDirectory(dir=settings().folder("pulls")) as folder:
        path = Path(folder) / "clip.mkv"
        match pull.way:
            case "test":
                _test(pull, source, path)
            case "buffer":
                window_s = pull.start.timestamp(), pull.end.timestamp()
                _queue_clip(pull, cut(buffer_of(pull.camera_id), *window_s, path))
            case "live":
                _queue_clip(pull, _live(pull, source, path))
            case "playback":
                _queue_clip(pull, _playback(pull, source, path))


def _test(pull: Pull, source: CameraSource, path: Path) -> None:
    found = probe(live_address(source), path, guard)
    findings = found.findings.model_dump(mode="json")
    with transaction() as session:
        pulls.settle(session, pull, state="done", findings=findings, still_jpeg=found.still_jpeg)


def _live(pull: Pull, source: CameraSource, path: Path) -> Recording:
    # An earthquake's window ends at its time, however late the pull begins.
    planned = pull.priority > 0
    seconds = (pull.end - (now() if planned else pull.start)).total_seconds()
    if seconds <= 0:
        raise pulls.UNATTENDED
    recording = pull_live(
        live_address(source), seconds, path, guard, keyframe_wait_s=KEYFRAME_WAIT_S
    )
    late = planned and recording.started_at > pull.start + timedelta(seconds=EDGE_S)
    return replace(recording, complete=not late and recording.duration_s >= seconds - EDGE_S)


def _playback(pull: Pull, source: CameraSource, path: Path) -> Recording:
    if source.playback is None:
        raise InputError("no_past_footage", "This source keeps no past: turn on its playback.")
    with transaction() as session:
        health = find_health(session, pull.camera_id)
    offset_s = (health.report["clock_offset_s"] if health else None) or 0
    offset = timedelta(seconds=round(offset_s) if abs(offset_s) < MAX_CLOCK_OFFSET_S else 0)
    template = template_for(source.playback, source.playback_template)
    start, end = (
        pull.start.replace(microsecond=0),
        pull.end.replace(microsecond=0) + timedelta(seconds=1),
    )
    zone = ZoneInfo(source.time_zone)
    address = playback_address(
        live_address(source), template, source.channel, start + offset, end + offset, zone
    )
    return pull_playback(address, start.timestamp(), pull.end.timestamp(), path, guard)


def _queue_clip(pull: Pull, recording: Recording) -> None:
    with recording.path.open("rb") as file:
        stored = footage.store(chunks_of(file))
    with transaction() as session:
        # Read afresh, since its event may have been merged into another meanwhile.
        done = pulls.settle(session, pull, state="done", error_code=None, error=None)
        if done is None:
            footage.discard(session, stored.key)
            return
        done.clip_id = accept_clip(
            session,
            done.camera,
            stored,
            event_id=done.event_id,
            recorded_at=recording.started_at,
            source="stream",
            priority=done.priority,
            flags=recording.flags,
        ).id
        if recording.gaps_s or not recording.complete:
            pulls.fall_back(session, done)
