"""CPU and memory of a real recorder process for each buffered 1080p camera, trigger included.

python -m benchmarks.recorder [MINUTES]
"""

import os
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import av

from shindocam import simulation
from shindocam_store import database, secrets
from shindocam_store.settings import settings
from tests.support.cameras import PASSWORD, CameraServer
from tests.support.live import add_camera, running
from tests.support.service import environment_of, using
from tests.support.streams import repeated
from tests.support.waiting import wait_for

CAMERAS = 4
LOOP_S = 2
IDLE_S = 20
# Short, so that the run shows the buffer at its bound.
BUFFER_MINUTES = 0.5


def looped_shop(folder: Path, seconds: int) -> tuple[Path, float]:
    """A shop with shoppers, and the share of a core that decoding it takes."""
    setup = simulation.Setup(
        lens=simulation.Lens(1920, 1080),
        sensor=simulation.Sensor(noise=3),
        encoding=simulation.Encoding(crf=19, audio_codec="pcm_mulaw", audio_hz=8000),
        people=4,
        tones=(simulation.Tone(),),
    )
    loop = simulation.film(folder / "loop.mov", simulation.stillness(duration_s=LOOP_S), setup).path
    with av.open(loop) as clip:
        clip.streams.video[0].thread_count = 1
        began_s = time.process_time()
        sum(1 for _ in clip.decode(video=0))
        decoding = (time.process_time() - began_s) / LOOP_S
    return repeated(loop, folder / "long.mov", [LOOP_S] * (seconds // LOOP_S)), decoding


def usage(pid: int) -> tuple[float, float]:
    """CPU seconds so far, and resident megabytes."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    cpu_s = (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    return cpu_s, int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def over(pid: int, seconds: int) -> tuple[float, float]:
    """The share of a core, and the median of the resident megabytes."""
    (began_cpu_s, _), began_s, sizes_mb = usage(pid), time.monotonic(), []
    for _ in range(seconds):
        time.sleep(1)
        cpu_s, size_mb = usage(pid)
        sizes_mb.append(size_mb)
    return (cpu_s - began_cpu_s) / (time.monotonic() - began_s), statistics.median(sizes_mb)


def measure(folder: Path, minutes: int) -> None:
    seconds = 60 * minutes + 30
    clip, decoding = looped_shop(folder, seconds)
    megabits = clip.stat().st_size * 8 / seconds / 1e6
    print(
        f"1080p, 30 fps, H.264 and G.711, {megabits:.1f} Mbit/s; decoding: {decoding:.1%} of a core"
    )
    database.migrate()
    with (
        CameraServer({"/live": clip}) as server,
        running("run", "recorder", log=folder / "log") as recorder,
    ):
        wait_for((settings().folder() / "buffers").exists)
        idle, idle_mb = over(recorder.pid, IDLE_S)
        print(f"with no camera: {idle:.2%} of a core, {idle_mb:.0f} MB")
        for _ in range(CAMERAS):
            address = f"rtsp://127.0.0.1:{server.port}/live"
            add_camera(address=address, encrypted_password=secrets.encrypt(PASSWORD))
        print(f"each of {CAMERAS} cameras:\nminute  of a core  of decoding  memory MB  disk MB")
        for minute in range(1, minutes + 1):
            share, size_mb = over(recorder.pid, 60)
            each, each_mb = (share - idle) / CAMERAS, (size_mb - idle_mb) / CAMERAS
            disk_mb = stored_bytes() / 1e6 / CAMERAS
            print(
                f"{minute:6}  {each:9.1%}  {each / decoding:11.2f}  {each_mb:9.1f}  {disk_mb:7.0f}"
            )
    print((folder / "log").read_text() or "no connection broke")


def stored_bytes() -> int:
    total = 0
    for file in settings().folder("buffers").glob("*/*"):
        with suppress(FileNotFoundError):
            total += file.stat().st_size
    return total


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        given = {"rtsp_networks": "127.0.0.1/32", "buffer_minutes": BUFFER_MINUTES}
        with using(environment_of(data=Path(name, "data"), **given)):
            measure(Path(name), int(sys.argv[1]) if sys.argv[1:] else 4)


if __name__ == "__main__":
    main()
