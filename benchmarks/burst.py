"""A burst of uploads through the whole service, beside the library's own time for those clips.

python -m benchmarks.burst [CLIPS [HEIGHT_PX]]
"""

import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import cv2
import numpy as np
import psutil

import shindocam
from benchmarks.clips import numbered, shop_clip
from tests.support.postgis import Cluster
from tests.support.service import Service, ok

UPLOADERS = 16
WATCH_EVERY_S = 1.0
# The library is timed while the queue drains, so that both sides meet the same machine.
LIBRARY_SAMPLES = 20


@dataclass
class Watch:
    answers_s: list[float] = field(default_factory=list)
    library_cpu_s: list[float] = field(default_factory=list)
    left_at_first_map: int | None = None


def tree_cpu_s(process_id: int) -> float:
    root = psutil.Process(process_id)
    return sum(sum(process.cpu_times()[:4]) for process in (root, *root.children(recursive=True)))


def main(folder: Path, cluster: Cluster, count: int = 1000, height_px: int = 360) -> None:
    cv2.setNumThreads(1)
    path, profile = shop_clip(folder, height_px)
    content = path.read_bytes()
    shindocam.analyze(path, profile)
    with Service(
        folder / "data", database_url=cluster.new_database(), map_debounce_s=""
    ) as service:
        event = service.event()
        places = np.random.default_rng(0).normal((34.7, 135.5), 0.04, (count, 2))
        cameras = [
            service.camera(profile=profile, lat=lat, lon=lon) for lat, lon in places.tolist()
        ]

        def spent_s() -> float:
            return tree_cpu_s(service.process.pid) + tree_cpu_s(cluster.process_id)

        def upload(number: int) -> None:
            service.upload(cameras[number], numbered(content, number), event_id=event["id"])

        watch, before_s, started = Watch(), spent_s(), time.perf_counter()
        with ThreadPoolExecutor(UPLOADERS) as pool:
            uploads, left = [pool.submit(upload, number) for number in range(count)], count
            while left:
                time.sleep(WATCH_EVERY_S)
                unsent = sum(not sent.done() for sent in uploads)
                asked = time.perf_counter()
                backlog = ok(service.admin.get("/queue"))
                watch.answers_s.append(time.perf_counter() - asked)
                left = unsent + backlog["queued"] + backlog["running"]
                maps = f"/events/{event['id']}/maps"
                if watch.left_at_first_map is None and ok(service.public.get(maps))["items"]:
                    watch.left_at_first_map = left
                if (count - left) * LIBRARY_SAMPLES // count > len(watch.library_cpu_s):
                    thread_s = time.thread_time()
                    shindocam.analyze(path, profile)
                    watch.library_cpu_s.append(time.thread_time() - thread_s)
        service_s, wall_s = spent_s() - before_s, time.perf_counter() - started
        measured = len(ok(service.admin.get(f"/events/{event['id']}/sites"))["features"])
        versions = ok(service.public.get(maps))["items"][0]["version"]

    library_s = statistics.mean(watch.library_cpu_s) * count
    print(f"{measured} of {count} clips measured in {wall_s:.0f} s")
    print(f"CPU: library {library_s:.0f} s, service and database {service_s:.0f} s")
    print(f"ratio {service_s / library_s:.2f}")
    print(f"API p95 while draining: {np.percentile(watch.answers_s, 95) * 1000:.0f} ms")
    print(f"first map with {watch.left_at_first_map} clips still to do; {versions} versions in all")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, Cluster() as postgis:
        main(Path(scratch), postgis, *map(int, sys.argv[1:]))
