from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import sqlalchemy as sa

from shindocam_store import jobs
from shindocam_store.database import transaction
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip
from tests.support.rows import new_camera, new_clip, stored_keys

pytestmark = pytest.mark.usefixtures("store")


def claim():
    with transaction() as session:
        return jobs.claim_next(session)


def abandon_running_clips():
    with transaction() as session:
        session.execute(sa.update(Clip).values(lease_until=now() - timedelta(seconds=1)))
        jobs.retry_abandoned(session)


def test_a_newcomer_does_not_wait_behind_another_accounts_backlog():
    chain, shop = new_camera(), new_camera()
    backlog = [new_clip(chain).id for _ in range(6)]
    served = [claim().clip_id, claim().clip_id]
    late = [new_clip(shop).id, new_clip(shop).id]

    served += [claim().clip_id for _ in range(6)]

    assert served == [*backlog[:3], late[0], backlog[3], late[1], *backlog[4:]]
    assert claim() is None


def test_stronger_expected_shaking_goes_first_within_a_turn():
    weak, strong = new_clip(new_camera(), priority=3), new_clip(new_camera(), priority=6)
    assert [claim().clip_id, claim().clip_id] == [strong.id, weak.id]


def test_workers_that_race_never_share_a_clip():
    camera = new_camera()
    queued = [new_clip(camera).id for _ in range(8)]
    with ThreadPoolExecutor(8) as pool:
        claims = [found for found in pool.map(lambda _: claim(), range(24)) if found]
    assert sorted(found.clip_id for found in claims) == sorted(queued)


def test_a_worker_that_lost_its_lease_cannot_finish():
    new_clip(new_camera())
    slow = claim()
    abandon_running_clips()
    successor = claim()
    with transaction() as session:
        assert jobs.finish(session, slow) is None
        assert jobs.finish(session, successor).state == "done"


def test_a_clip_fails_with_a_reason_after_three_abandoned_tries():
    clip = new_clip(new_camera())
    for _ in range(3):
        assert claim().clip_id == clip.id
        abandon_running_clips()
    assert claim() is None
    with transaction() as session:
        assert session.get(Clip, clip.id).error_code == "analysis_interrupted"


def test_one_file_sent_many_times_at_once_is_one_clip_and_one_file():
    camera = new_camera()
    with ThreadPoolExecutor(6) as pool:
        ids = set(pool.map(lambda _: new_clip(camera, b"the same bytes").id, range(6)))
    assert len(ids) == 1
    assert len(stored_keys()) == 1
