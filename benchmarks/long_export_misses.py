"""Whether clips of the accuracy benchmark read the same at the end of a long, calm export."""

import tempfile
from pathlib import Path

import shindocam
from benchmarks.accuracy.cases import earthquakes
from benchmarks.splicing import splice
from shindocam.simulation import film, stillness
from shindocam.video.search import STRETCH_S

CALM_S = 10
# Every clip would take an hour.
EVERY = 4


def reading(found: shindocam.Analysis) -> str:
    return found.status if found.intensity is None else f"{found.intensity:.2f}"


def main() -> None:
    names = ("ceiling-calibrated", "wall-calibrated")
    cases = [case for case in earthquakes(0) if case.name.startswith(names)][::EVERY]
    print(f"{'case':24}{'truth':>6}{'alone':>17}{'in an export':>17}  found by")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for case in cases:
            calm = film(folder / "calm.mp4", stillness(duration_s=CALM_S), case.setup, case.seed)
            shaken = film(folder / "shaken.mp4", case.floor, case.setup, case.seed)
            parts = [calm.path] * int(STRETCH_S / CALM_S + 1) + [shaken.path]
            alone = shindocam.analyze(shaken.path, shaken.profile)
            within = shindocam.analyze(splice(parts, folder / "export.mp4"), shaken.profile)
            by_burst = any(flag.code == "part_analysed" for flag in within.flags)
            print(
                f"{case.name:24}{shaken.intensity:6.2f}{reading(alone):>17}{reading(within):>17}"
                f"  {'its burst' if by_burst else 'the sweep'}",
                flush=True,
            )


if __name__ == "__main__":
    main()
