"""The two things that a worker does with a clip: measure it, or calibrate its camera."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path

import shindocam
from shindocam.analysis import analyze
from shindocam.formats.reference import read_reference
from shindocam.measurement import Flag
from shindocam.outcome import Analysis
from shindocam.profile import Profile
from shindocam.streams.recording import with_stream_flags
from shindocam.video.container import recorded_at
from shindocam_store import footage, jobs, measurements
from shindocam_store.database import transaction
from shindocam_store.files import files
from shindocam_store.sites import stored_profile
from shindocam_store.tables.clips import Clip
from shindocam_store.tables.events import Event
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_workers.isolation import Progress
from shindocam_workers.lease import work_on_file


def measure(claim: jobs.Claim, clip: Clip, profile: Profile) -> None:
    with transaction() as session:
        event = session.get(Event, clip.event_id) if clip.event_id else None

    def work(path: Path, progress: Progress) -> tuple[Analysis, datetime | None]:
        start = clip.recorded_at or recorded_at(path)
        event_s = (event.origin_time - start).total_seconds() if event and start else None
        return analyze(path, profile, progress=progress, event_s=event_s), start

    _save(claim, *work_on_file(claim, str(clip.footage_key), work))


def _save(claim: jobs.Claim, analysis: Analysis, start: datetime | None) -> None:
    still = None
    # On a full disk the measurement matters, and the picture does not.
    with suppress(OSError):
        still = footage.store([analysis.still_jpeg]) if analysis.still_jpeg else None
    with transaction() as session:
        clip = jobs.finish(session, claim)
        if clip is None:
            footage.discard(session, still.key if still else None)
            return
        footage.discard(session, clip.still_key)
        clip.still_key = footage.keep(session, still) if still else None
        clip.tracked_px = [[round(float(x), 1), round(float(y), 1)] for x, y in analysis.tracked_px]
        row = clip.measurement or StoredMeasurement(
            site_id=clip.camera.site_id,
            camera_id=clip.camera_id,
            clip_id=clip.id,
            event_id=clip.event_id,
            source=clip.source,
            fingerprint=clip.sha256,
            received_at=clip.created_at,
        )
        row.recorded_at = clip.recorded_at = clip.recorded_at or start
        flags = [Flag.model_validate(flag) for flag in clip.flags]
        measurement = with_stream_flags(analysis.measurement, flags)
        measurements.save_measurement(session, row, measurement, analysis.motion)
        clip.event_id = row.event_id


def calibrate_camera(claim: jobs.Claim, clip: Clip, known: Profile) -> None:
    key = clip.reference_key
    record = b"".join(files().read(key)) if key else None

    def work(path: Path, progress: Progress) -> Profile:
        reference = None if record is None else read_reference("the reference", record)
        return shindocam.calibrate(path, known, reference=reference, progress=progress)

    profile = work_on_file(claim, str(clip.footage_key), work)
    with transaction() as session:
        if done := jobs.finish(session, claim):
            done.profile = done.camera.profile = stored_profile(profile)
