"""python -m benchmarks.accuracy [--seed N] [--cache DIR] [PREFIX ...]"""

import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import click
import cv2

from benchmarks.accuracy import cases, fixed, tables, trials
from benchmarks.accuracy.cases import Case
from benchmarks.accuracy.trials import Trial


@click.command()
@click.argument("prefixes", nargs=-1)
@click.option("--seed", default=0, help="Each seed is another set of set-ups and earthquakes.")
@click.option(
    "--cache",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path(tempfile.gettempdir(), "shindocam-accuracy"),
    help="Where clips are kept between runs.",
)
def main(prefixes: tuple[str, ...], seed: int, cache: Path) -> None:
    """Run every case, or those whose names begin with PREFIXES, such as wall-tape or quiet.

    The tables go to standard output, and a line for each clip to standard error.
    """
    cv2.setNumThreads(1)
    cache.mkdir(parents=True, exist_ok=True)

    def wanted(name: str) -> bool:
        return name.startswith(prefixes or "")

    def run(case: Case) -> Trial:
        trial = trials.run(case, cache)
        click.echo(tables.line(trial), err=True)
        return trial

    def run_wanted(candidates: Iterable[Case]) -> list[Trial]:
        return [run(case) for case in candidates if wanted(case.name)]

    if shaken := run_wanted(cases.earthquakes(seed)):
        _show(tables.errors(shaken, "Set-up", lambda t: f"{t.case.group}, {t.case.knowledge}"))
        _show(tables.errors(shaken, "Method", lambda t: t.case.method or "target"))
        _show(tables.errors(shaken, "Known", lambda t: t.case.knowledge))
        by_rate = sorted(shaken, key=lambda t: (t.case.method or "", -t.case.setup.sensor.fps))
        _show(tables.errors(by_rate, "Frame rate", _method_and_rate))
        _show(tables.unmeasured(shaken))
    if quiet := run_wanted(cases.non_earthquakes(seed)):
        _show(tables.false_alarms(quiet))
    if sines := run_wanted(fixed.paper_sines(seed)):
        _show(tables.sines(sines))
    if ladders := [ladder for ladder in fixed.LADDERS if wanted(f"weakest-{ladder}")]:
        _show(tables.thresholds({ladder: fixed.weakest(ladder, seed, run) for ladder in ladders}))
    _show(f"Seed {seed}, {time.process_time():.0f} CPU-seconds, clips in {cache}.")


def _method_and_rate(trial: Trial) -> str:
    method = trial.case.method or "target"
    return "audio, any" if method == "audio" else f"{method}, {trial.case.setup.sensor.fps:g} fps"


def _show(text: str) -> None:
    click.echo(text + "\n")


if __name__ == "__main__":
    main()
