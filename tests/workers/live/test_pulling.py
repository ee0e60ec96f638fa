import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from shindocam_workers.processes import PULL_THREADS
from shindocam_workers.tasks.live import PULLS_AT_ONCE, run_next_pull
from tests.support.links import serving
from tests.support.live import add_camera, add_event, planned_pulls
from tests.support.service import environment_of, using
from tests.support.waiting import wait_for


@pytest.mark.parametrize("database", ["postgis"])
def test_slow_cameras_leave_threads_for_webhooks_and_feeds(store):
    hang_up = threading.Event()
    with (
        serving(lambda _: hang_up.wait()) as port,
        using(environment_of(rtsp_networks="127.0.0.1/32")),
        ThreadPoolExecutor(PULL_THREADS) as threads,
    ):
        for _ in range(PULL_THREADS):
            add_camera(address=f"rtsp://127.0.0.1:{port}/", buffered=False, playback="dahua")
        add_event(ago_s=600)
        planned_pulls()
        tasks = [threads.submit(run_next_pull) for _ in range(PULL_THREADS)]
        wait_for(lambda: sum(task.done() for task in tasks) >= PULL_THREADS - PULLS_AT_ONCE)
        hang_up.set()
    untried = [pull for pull in planned_pulls() if pull.attempts == 0]
    assert len(untried) == PULL_THREADS - PULLS_AT_ONCE > 0
