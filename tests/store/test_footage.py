from datetime import timedelta

import pytest
import sqlalchemy as sa

from shindocam_store import deletion, footage
from shindocam_store.database import transaction
from shindocam_store.files import files
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip, LooseFile
from tests.support.rows import new_camera, new_clip, stored_keys

pytestmark = pytest.mark.usefixtures("store")


def test_a_file_that_no_row_took_over_is_swept_away():
    kept = new_clip(new_camera())
    orphan = footage.store([b"the process died before its commit"])
    footage.delete_loose_files()
    assert stored_keys() == {kept.footage_key, orphan.key}

    with transaction() as session:
        session.execute(sa.update(LooseFile).values(delete_after=now()))
    footage.delete_loose_files()

    assert stored_keys() == {kept.footage_key}


def test_a_deletion_that_rolls_back_keeps_the_file():
    clip = new_clip(new_camera())
    with transaction() as session:
        footage.discard(session, clip.footage_key)
        session.rollback()
    footage.delete_loose_files()
    assert stored_keys() == {clip.footage_key}


def test_old_footage_expires_unless_it_still_waits():
    camera = new_camera()
    old, waiting, recent = (new_clip(camera) for _ in range(3))
    with transaction() as session:
        for clip, days, state in ((old, 31, "done"), (waiting, 31, "queued"), (recent, 29, "done")):
            row = session.get(Clip, clip.id)
            row.queued_at, row.state = now() - timedelta(days=days), state
        deletion.delete_expired_footage(session)

    assert stored_keys() == {waiting.footage_key, recent.footage_key}
    with transaction() as session:
        assert (session.get(Clip, old.id).state, session.get(Clip, old.id).has_footage) == (
            "done",
            False,
        )


def test_a_clip_whose_file_was_lost_takes_the_one_that_is_sent_again():
    camera = new_camera()
    lost = new_clip(camera, b"footage")
    files().delete(lost.footage_key)
    with transaction() as session:
        session.get(Clip, lost.id).state = "failed"

    again = new_clip(camera, b"footage")

    assert (again.id, again.state) == (lost.id, "queued")
    assert b"".join(files().read(again.footage_key)) == b"footage"
