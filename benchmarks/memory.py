"""Peak memory of one analysis at 1080p, with all that a worker imports, as the clip grows."""

import multiprocessing
import re
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import shindocam
from benchmarks.splicing import splice
from shindocam.simulation import Lens, Setup, earthquake, film
from shindocam_workers.processes import import_tasks

SETUP = Setup(lens=Lens(width_px=1920, height_px=1080), people=2)
CLIP_S = 12
# The last is longer than the most that is analysed in one piece, where memory stops growing.
LOOPS = (1, 10, 30)


def peak_megabytes(path: Path, profile: shindocam.Profile) -> tuple[float, str]:
    import_tasks()
    status = shindocam.analyze(path, profile).status
    # getrusage would report the parent's peak, which a child inherits.
    peak_kb = re.findall(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[0]
    return int(peak_kb) * 1024 / 1e6, status


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        floor = earthquake(seed=1, intensity=5.0, duration_s=CLIP_S, onset_s=2)
        clip = film(Path(scratch) / "clip.mp4", floor, SETUP, seed=0)
        print(f"{'1080p, 30 fps':>14}{'peak MB':>9}  status")
        for loops in LOOPS:
            path = splice([clip.path] * loops, Path(scratch) / "looped.mp4")
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                megabytes, status = fresh.submit(peak_megabytes, path, clip.profile).result()
            print(f"{CLIP_S * loops:12} s{megabytes:9.0f}  {status}")


if __name__ == "__main__":
    main()
