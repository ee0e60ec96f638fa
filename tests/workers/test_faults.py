"""A clip that got its 202 ends as one measurement or one explained failure, whatever breaks."""

import signal
import subprocess
from contextlib import contextmanager, suppress

import psutil
import pytest
import redis

from shindocam_store import jobs, queue
from tests.support.postgis import Cluster
from tests.support.service import Service, ok, using
from tests.support.waiting import wait_for


@pytest.fixture(scope="module")
def cluster():
    with Cluster() as own:
        yield own


@pytest.fixture(scope="module", params=["sqlite", "postgis"])
def service(request, cluster, tmp_path_factory):
    url = cluster.new_database() if request.param == "postgis" else None
    with Service(tmp_path_factory.mktemp("faults"), database_url=url, lease_s=5) as own:
        yield own


def analysis_worker(service):
    """The supervisor's child that consumes the analysis queue."""

    def reply():
        # After the broker has restarted, the first call finds its connection dead.
        with using(service.environment), suppress(redis.ConnectionError):
            return queue.celery_app().control.ping(pattern="analysis*", matcher="glob", limit=1)
        return None

    (name,) = wait_for(reply)[0]
    return psutil.Process(int(name.split("@")[0].split("-")[1]))


def frozen_decoder(worker, other_than=()):
    """The process that has a clip open, stopped where it is."""
    pool = worker.children()

    def stop_one():
        for decoder in (d for process in pool for d in process.children() if d not in other_than):
            with suppress(psutil.Error):
                decoder.suspend()
                return decoder
        return None

    return wait_for(stop_one, every_s=0.005)


@contextmanager
def held_back(worker):
    """Keeps clips in the queue."""
    worker.suspend()
    try:
        yield
    finally:
        worker.resume()


def in_mid_clip(service, shaken_clip):
    camera, worker = service.camera(profile=shaken_clip.profile), analysis_worker(service)
    with held_back(worker):
        clip = service.upload(camera, shaken_clip.path)
    return camera, clip, worker, frozen_decoder(worker)


def assert_measured_once(service, camera, clip):
    assert service.finished(clip)["measurement"]["status"] == "measured"
    assert len(ok(service.admin.get(f"/sites/{camera['site_id']}/measurements"))["items"]) == 1


def test_a_worker_killed_in_mid_clip(service, shaken_clip):
    camera, clip, worker, _ = in_mid_clip(service, shaken_clip)
    for process in (worker, *worker.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            process.kill()
    assert_measured_once(service, camera, clip)


def test_the_whole_service_killed_in_mid_clip(service, shaken_clip):
    camera, clip, *_ = in_mid_clip(service, shaken_clip)
    supervisor = psutil.Process(service.process.pid)
    for process in (supervisor, *supervisor.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            process.kill()
    service.start()
    assert_measured_once(service, camera, clip)


@pytest.mark.parametrize("fault", ["flushall", "shutdown"])
def test_a_broker_that_loses_its_messages(service, shaken_clip, fault):
    camera, worker = service.camera(profile=shaken_clip.profile), analysis_worker(service)
    with held_back(worker), using(service.environment):
        # The first message may already be on its way to the stopped worker. The second is not.
        service.upload(camera, b"not video")
        clip = service.upload(camera, shaken_clip.path)
        getattr(queue.broker(), fault)()
    assert_measured_once(service, camera, clip)
    wait_for(lambda: service.public.get("/health").is_success)


def test_a_task_delivered_many_times(service, shaken_clip):
    camera = service.camera(profile=shaken_clip.profile)
    clip = service.upload(camera, shaken_clip.path)
    with using(service.environment):
        for _ in range(4):
            queue.send(jobs.WAKE_TASK)
        wait_for(lambda: queue.depth("analysis") == 0)
    assert_measured_once(service, camera, clip)


def test_a_file_that_crashes_the_decoder_fails_after_three_tries_and_harms_no_other(
    service, shaken_clip
):
    _, poison, worker, decoder = in_mid_clip(service, shaken_clip)
    crashed = []
    while len(crashed) < jobs.MAX_ATTEMPTS:
        decoder = frozen_decoder(worker, crashed) if crashed else decoder
        decoder.send_signal(signal.SIGKILL)
        crashed.append(decoder)

    failed = service.finished(poison)
    assert (failed["state"], failed["error_code"]) == ("failed", "analysis_interrupted")
    camera = service.camera(profile=shaken_clip.profile)
    assert_measured_once(service, camera, service.upload(camera, shaken_clip.path))


def test_a_decoder_is_stopped_when_its_footage_is_deleted(service, shaken_clip):
    _, clip, _, decoder = in_mid_clip(service, shaken_clip)
    ok(service.admin.delete(f"/clips/{clip['id']}/footage"))
    wait_for(lambda: not decoder.is_running())
    assert service.finished(clip)["error_code"] == "footage_deleted"


@pytest.mark.parametrize("service", ["postgis"], indirect=True)
def test_the_database_crashing_in_mid_clip(service, cluster, shaken_clip):
    camera, clip, _, decoder = in_mid_clip(service, shaken_clip)
    cluster.stop()
    try:
        decoder.resume()
        wait_for(lambda: not decoder.is_running())
        assert service.admin.get(f"/clips/{clip['id']}").json()["code"] == "unavailable"
        wait_for(lambda: "database" in service.public.get("/health").text)
    finally:
        cluster.start()
    assert_measured_once(service, camera, clip)


@pytest.fixture
def small_disk(tmp_path):
    mount = ["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", tmp_path]
    if subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("Only root can make a small disk to fill.")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


def test_a_full_disk_refuses_new_clips_and_loses_no_old_one(small_disk, shaken_clip):
    filler = small_disk / "filler"
    with Service(small_disk / "data", lease_s=5, reserve_disk_mb=1) as service:
        camera, clip, _, decoder = in_mid_clip(service, shaken_clip)
        with suppress(OSError):
            filler.write_bytes(bytes(20_000_000))
        decoder.resume()
        wait_for(lambda: not decoder.is_running())

        refused = service.admin.post(f"/cameras/{camera['id']}/clips", files={"file": b"more"})
        assert (refused.status_code, refused.json()["code"]) == (507, "storage_full")

        filler.unlink()
        assert_measured_once(service, camera, clip)
