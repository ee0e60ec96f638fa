"""Throughput with one analysis worker and with two, which share only PostGIS, Redis and S3."""

import tempfile
import time
from pathlib import Path

from benchmarks.clips import numbered, shop_clip
from tests.support.deployment import Deployment
from tests.support.postgis import Cluster
from tests.support.service import ok
from tests.support.waiting import wait_for

CLIPS = 30
ONE_AT_A_TIME = ("--concurrency", "1")


def main(folder: Path, cluster: Cluster) -> None:
    path, profile = shop_clip(folder)
    with Deployment(folder, cluster, ONE_AT_A_TIME) as service:

        def backlog() -> dict[str, int]:
            return ok(service.admin.get("/queue"))

        def clips_per_minute(workers: int) -> float:
            camera = service.camera(profile=profile)
            for number in range(CLIPS):
                service.upload(camera, numbered(path.read_bytes(), number))
            # Timed from when every worker is busy to when the last clip leaves the queue.
            first = wait_for(lambda: (found := backlog())["running"] == workers and found)
            started = time.perf_counter()
            wait_for(lambda: backlog()["queued"] == 0, timeout_s=1800)
            return 60 * first["queued"] / (time.perf_counter() - started)

        one = clips_per_minute(1)
        service.run("analysis", *ONE_AT_A_TIME)
        two = clips_per_minute(2)
    print(f"clips a minute: one worker {one:.0f}, two workers {two:.0f}; ratio {two / one:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, Cluster() as postgis:
        main(Path(scratch), postgis)
