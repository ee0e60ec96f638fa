import time
from datetime import timedelta

import pytest
import sqlalchemy as sa

from shindocam_store import secrets
from shindocam_store.database import transaction
from shindocam_store.live import pulls, sources
from shindocam_store.tables.base import now
from shindocam_store.tables.clips import Clip
from shindocam_store.tables.live import Recorder
from shindocam_workers.live.pulling import buffer_of
from tests.support.cameras import PASSWORD, CameraServer
from tests.support.live import add_camera, running
from tests.support.service import environment_of
from tests.support.streams import long_clip
from tests.support.waiting import wait_for


def rows(table):
    with transaction() as session:
        return session.scalars(sa.select(table)).all()


@pytest.mark.parametrize("database", ["postgis"])
def test_another_recorder_takes_over_and_only_the_gap_is_lost(store, tmp_path):
    def recorder():
        environment = environment_of(lease_s=9, rtsp_networks="127.0.0.1/32")
        return running("run", "recorder", log=tmp_path / "log", environment=environment)

    def seconds_by_connection():
        with buffer_of(camera_id).read(began_s, time.time()) as takes:
            return [[packet.arrived_s for packet in take.packets] for take in takes if take.packets]

    def has_recorded(connections):
        seen = seconds_by_connection()
        return len(seen) >= connections and seen[-1][-1] - seen[-1][0] > 2

    began_s = time.time()
    with CameraServer({"/live": long_clip(tones=True)}) as camera, recorder() as first:
        address = f"rtsp://127.0.0.1:{camera.port}/live"
        camera_id = add_camera(address=address, encrypted_password=secrets.encrypt(PASSWORD))
        wait_for(lambda: has_recorded(1))
        with recorder() as second:
            wait_for(lambda: len(rows(Recorder)) == 2)
            killed_at = now()
            first.kill()
            wait_for(lambda: has_recorded(2))
            with transaction() as session:
                pulls.add_pull(
                    session, camera_id, "buffer", killed_at - timedelta(seconds=2), now()
                )
            [clip] = wait_for(lambda: rows(Clip))
            before, after = seconds_by_connection()

            with transaction() as session:
                sources.delete_source(session, camera_id)
            wait_for(lambda: not buffer_of(camera_id).folder.exists())

    [gap] = clip.flags
    assert gap["code"] == "stream_gap"
    assert before[-1] > killed_at.timestamp() - 2
    missing_s = float(gap["message"].split(" and ")[1].split()[0])
    assert missing_s == pytest.approx(after[0] - before[-1], abs=1)
    assert second.returncode == 0
    assert "s3cret" not in (tmp_path / "log").read_text()
