"""Trials as Markdown tables."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from benchmarks.accuracy.trials import Trial
from shindocam.measures.peaks import pga_gal

ERROR_COLUMNS = (
    *("Clips", "Measured", "Bias", "RMS error", "Median σ", "In the 90 % interval"),
    *("PGA / true", "Waveform r"),
)


def errors(trials: Sequence[Trial], title: str, key: Callable[[Trial], str]) -> str:
    rows = [(name, *_error_row(group)) for name, group in _grouped(trials, key).items()]
    return _table((title, *ERROR_COLUMNS), [*rows, ("All", *_error_row(trials))])


def unmeasured(trials: Sequence[Trial]) -> str:
    bounded = [trial for trial in trials if trial.answer.intensity_at_most is not None]
    held = sum((trial.answer.intensity_at_most or 0) >= trial.true_intensity for trial in bounded)
    unusable = sum(trial.answer.status == "unusable" for trial in trials)
    return (
        f"Not measured: {unusable} unusable, {len(bounded)} below threshold (bound held in {held})."
    )


def false_alarms(trials: Sequence[Trial]) -> str:
    statuses = ("measured", "below_threshold", "unusable")
    groups = {**_grouped(trials, lambda trial: trial.case.group), "All": list(trials)}
    return _table(
        ("No earthquake", "Clips", "False alarms", "Below threshold", "Unusable"),
        [
            (name, len(group), *(sum(t.answer.status == s for t in group) for s in statuses))
            for name, group in groups.items()
        ],
    )


def sines(trials: Sequence[Trial]) -> str:
    def row(trial: Trial) -> tuple[str, ...]:
        answer = trial.answer
        if not trial.measured:
            return trial.case.name, answer.status, ""
        return trial.case.name, f"{answer.pga_gal:.1f}", f"{answer.dominant_hz:.2f}"

    return _table(("30 gal", "Amplitude, gal", "Frequency, Hz"), map(row, trials))


def thresholds(weakest: Mapping[str, Trial | None]) -> str:
    return _table(
        ("Weakest shaking measured", "Intensity", "PGA, gal"),
        [
            (name, f"{trial.true_intensity:.2f}", f"{pga_gal(trial.case.floor):.0f}")
            if trial
            else (name, "none", "")
            for name, trial in weakest.items()
        ],
    )


def line(trial: Trial) -> str:
    """One trial, for finding the clips that went wrong."""
    answer = trial.answer
    shaken = pga_gal(trial.case.floor) > 0
    if trial.measured and not shaken:
        verdict = f"FALSE ALARM of {answer.intensity:.2f}"
    elif trial.measured:
        verdict = f"{trial.error:+.2f} ±{answer.intensity_sigma:.2f} r={trial.correlation or 0:.2f}"
        verdict += "" if trial.covered else " OUTSIDE"
    else:
        bound = answer.intensity_at_most
        verdict = answer.status if bound is None else f"at most {bound:.2f}"
    flags = ",".join(flag.code for flag in answer.flags)
    truth = f"true {trial.true_intensity:.2f}" if shaken else "no earthquake"
    return f"{trial.clip.name} {trial.case.setup.sensor.fps:g} fps, {truth}: {verdict} {flags}"


def _error_row(trials: Sequence[Trial]) -> tuple[object, ...]:
    measured = [trial for trial in trials if trial.measured]
    if not measured:
        return len(trials), 0, *[""] * (len(ERROR_COLUMNS) - 2)
    error = np.array([trial.error for trial in measured])
    return (
        len(trials),
        len(measured),
        f"{error.mean():+.2f}",
        f"{np.sqrt(np.mean(error**2)):.2f}",
        f"{np.median([trial.answer.intensity_sigma or 0 for trial in measured]):.2f}",
        f"{100 * np.mean([trial.covered for trial in measured]):.0f} %",
        f"{np.median([trial.pga_ratio for trial in measured]):.2f}",
        f"{np.median([trial.correlation or 0 for trial in measured]):.2f}",
    )


def _grouped(trials: Iterable[Trial], key: Callable[[Trial], str]) -> dict[str, list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[key(trial)].append(trial)
    return groups


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)
