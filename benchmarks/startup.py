"""How long `shindocam --help` takes, beside a Python that does nothing."""

import statistics
import subprocess
import sys
import time
from pathlib import Path


def median_s(*command: str | Path) -> float:
    times_s = []
    for _ in range(11):
        started = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        times_s.append(time.perf_counter() - started)
    return statistics.median(times_s)


if __name__ == "__main__":
    bare_s = median_s(sys.executable, "-c", "")
    help_s = median_s(Path(sys.executable).with_name("shindocam"), "--help")
    print(f"python {bare_s:.3f} s, shindocam --help {help_s:.3f} s ({help_s / bare_s:.1f} times)")
