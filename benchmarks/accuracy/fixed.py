"""Set-ups that are chosen, not drawn: the first paper's table, and the weakest shaking."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from benchmarks.accuracy.cases import BALL_COLORS, Case
from benchmarks.accuracy.trials import Trial
from shindocam.measurement import MethodName
from shindocam.motion import GRAVITY_GAL
from shindocam.simulation import (
    Boxes,
    Bracket,
    Encoding,
    Lens,
    Rig,
    Sensor,
    Setup,
    Tone,
    Weight,
    earthquake,
    sine,
)

# Hori, Sutoh and Saitoh (2001), tables 3 and 4 and section 4.
SINE_GAL, SINE_HZ, PAPER_WEIGHTS_HZ = 30, (1, 5, 10), (5.7, 6.1, 7.5)
PAPER_LENS = Lens(640, 480, hfov_deg=50, tilt_deg=0)

# The search for the weakest shaking halves a range of four units down to a quarter.
SEARCH_SPAN, HALVINGS = 4.0, 4
NEAR_ENOUGH = 0.3

_CEILING = Setup(mount=Bracket(arm_m=0.25, natural_hz=6), sensor=Sensor(fps=15))
_STRINGS = tuple(map(Weight, BALL_COLORS, (9.1, 6.2, 4.1)))
_TONES = (Tone("x", 1020), Tone("y", 1700), Tone("z", 2380))
LADDERS: dict[str, tuple[MethodName, float, Setup]] = {
    "ceiling-320": ("target", 1.5, _CEILING),
    "ceiling-640": ("target", 1.5, replace(_CEILING, lens=Lens(640, 360))),
    "ceiling-1280": ("target", 1.5, replace(_CEILING, lens=Lens(1280, 720))),
    "pendulum": ("pendulum", 0, Setup(Lens(tilt_deg=0), None, Sensor(fps=15), weights=_STRINGS)),
    "sliding": ("sliding", 3, Setup(Lens(hfov_deg=60, tilt_deg=35), None, boxes=Boxes())),
    "audio": ("audio", 0, Setup(Lens(96, 72), sensor=Sensor(fps=10), tones=_TONES)),
}
"""The method, the intensity at the foot of the search, and the set-up."""


def paper_sines(seed: int) -> Iterator[Case]:
    weights = tuple(
        Weight(color, GRAVITY_GAL / (math.tau * natural_hz) ** 2, damping=3e-5)
        for color, natural_hz in zip(BALL_COLORS, PAPER_WEIGHTS_HZ, strict=True)
    )
    sensor = Sensor(clock=False)
    table = Setup(PAPER_LENS, Rig(distance_m=1), sensor)
    setups: dict[str, tuple[MethodName, Setup]] = {
        # At 10 Hz the markers move by a twentieth of a pixel, which compression erases.
        "target-lossless": ("target", replace(table, encoding=Encoding(crf=0))),
        "target": ("target", table),
        "pendulum": ("pendulum", Setup(PAPER_LENS, None, sensor, weights=weights)),
    }
    for group, (method, setup) in setups.items():
        for frequency_hz in SINE_HZ:
            floor = sine(frequency_hz, SINE_GAL, duration_s=7)
            name = f"sine-{group}-{frequency_hz}hz"
            yield Case(name, group, "calibrated", method, floor, setup, seed)


def weakest(ladder: str, seed: int, run: Callable[[Case], Trial]) -> Trial | None:
    """The weakest scaling of one earthquake that is still measured, and near the truth."""
    method, low, setup = LADDERS[ladder]
    high, found = low + SEARCH_SPAN, None
    for _ in range(HALVINGS):
        intensity = (low + high) / 2
        floor = earthquake(seed, intensity, duration_s=8, onset_s=1.5)
        name = f"weakest-{ladder}-{intensity}"
        trial = run(Case(name, ladder, "calibrated", method, floor, setup, seed))
        if trial.measured and abs(trial.error) <= NEAR_ENOUGH:
            high, found = intensity, trial
        else:
            low = intensity
    return found
