"""CPU time to measure one minute of shaking in a one-hour export, against decoding it whole."""

import tempfile
import time
from pathlib import Path

import av

import shindocam
from benchmarks.splicing import splice
from shindocam.simulation import Lens, Sensor, Setup, earthquake, film, stillness

SETUP = Setup(lens=Lens(width_px=1280, height_px=720), sensor=Sensor(fps=15), people=2)
CALM_S = 20
MINUTES_BEFORE, MINUTES_AFTER = 41, 18
HINTS_S = {"no hint": None, "the event's time": 60 * MINUTES_BEFORE - 10, "a wrong time": 600}


def decoding_cpu_s(path: Path) -> float:
    began_s = time.process_time()
    with av.open(str(path)) as container:
        container.streams.video[0].thread_count = 1
        for _ in container.decode(video=0):
            pass
    return time.process_time() - began_s


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        calm = film(folder / "calm.mp4", stillness(duration_s=CALM_S), SETUP, seed=0)
        floor = earthquake(seed=1, intensity=4.5, duration_s=60, onset_s=3)
        shaken = film(folder / "shaken.mp4", floor, SETUP, seed=0)
        minute = [calm.path] * (60 // CALM_S)
        parts = [*minute * MINUTES_BEFORE, shaken.path, *minute * MINUTES_AFTER]
        export = splice(parts, folder / "export.mp4")

        alone = shindocam.analyze(shaken.path, shaken.profile)
        whole_s = decoding_cpu_s(export)
        print(f"Decoding the hour (720p, 15 fps): {whole_s:.1f} CPU-s")
        print(f"Truth {shaken.intensity:.2f}; the minute alone reads {alone.intensity:.2f}")
        print(f"{'given':18}{'CPU-s':>7}{'of decoding':>13}{'intensity':>11}{'onset, s':>10}")
        for given, event_s in HINTS_S.items():
            began_s = time.process_time()
            found = shindocam.analyze(export, shaken.profile, event_s=event_s)
            spent_s = time.process_time() - began_s
            print(
                f"{given:18}{spent_s:7.1f}{spent_s / whole_s:13.2f}"
                f"{found.intensity:11.2f}{found.onset_s:10.1f}"
            )


if __name__ == "__main__":
    main()
