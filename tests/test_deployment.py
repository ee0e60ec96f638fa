import subprocess
import sys
from zipfile import ZipFile

import pytest

from shindocam_store.backup import export_backup
from shindocam_store.queue import QUEUES
from tests.support.deployment import COMPOSE_FILE, SERVICES, Deployment
from tests.support.service import ok, using
from tests.support.waiting import wait_for


def test_the_compose_file_fits_the_compose_schema():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    done = subprocess.run([*check, COMPOSE_FILE], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_every_queue_has_a_worker():
    workers = [s["command"] for s in SERVICES.values() if "worker" in s["command"]]
    assert set(QUEUES) <= {word for command in workers for word in command}


def test_its_services_take_a_clip_to_the_map_sharing_only_postgis_redis_and_s3(
    postgis, shaken_clip, tmp_path
):
    with Deployment(tmp_path, postgis) as service:
        event, camera = service.event(), service.camera(profile=shaken_clip.profile)
        clip = service.finished(service.upload(camera, shaken_clip.path, event_id=event["id"]))
        assert clip["measurement"]["intensity"] == pytest.approx(shaken_clip.intensity, abs=0.2)

        point = f"/events/{event['id']}/point?lat=34.8&lon=135.56"
        wait_for(lambda: service.public.get(point).is_success)
        assert ok(service.public.get(point))["intensity"] == pytest.approx(5.0, abs=0.5)
        assert service.healthy("api")
        assert service.healthy("analysis")

        with using(service.environment):
            export_backup(tmp_path / "backup.zip")
        with ZipFile(tmp_path / "backup.zip") as backup:
            assert shaken_clip.path.read_bytes() in map(backup.read, backup.namelist())

        bucket = tmp_path / "s3/shindocam/footage"
        assert len(list(bucket.iterdir())) == 2
        ok(service.admin.delete(f"/clips/{clip['id']}/footage"))
        assert list(bucket.glob("*")) == []
