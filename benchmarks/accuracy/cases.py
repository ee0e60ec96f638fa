"""The set-ups. Their ranges describe shops' cameras, and owe nothing to the methods' priors."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.random import Generator

from shindocam.measurement import MethodName
from shindocam.motion import Motion
from shindocam.simulation import (
    Boxes,
    Bracket,
    Disturbance,
    Encoding,
    Lens,
    Rig,
    Sensor,
    Setup,
    Tone,
    Weight,
    earthquake,
    stillness,
)
from shindocam.simulation.ground import AXES

Knowledge = Literal["calibrated", "tape", "nothing"]

FRAME_RATES = (30, 15, 25, 10)
DURATION_S, ONSET_S = 10, 1.5
QUIET_DURATION_S = 6
BALL_COLORS = ("#d22828", "#2850e6", "#e6d228")


@dataclass(frozen=True)
class Case:
    name: str
    group: str
    knowledge: Knowledge
    method: MethodName | None
    """None leaves the choice to `analyze`, as the service does."""
    floor: Motion
    setup: Setup
    seed: int


def _between(low: float, high: float, random: Generator) -> float:
    """Uniform in the logarithm."""
    return float(low * (high / low) ** random.random())


def _sometimes(chance: float, low: float, high: float, random: Generator) -> float:
    return float((random.random() < chance) * random.uniform(low, high))


def _bracket(kind: Literal["ceiling", "wall"], random: Generator) -> Bracket:
    """Longer arms ring more slowly."""
    arm_m = _between(0.1, 0.5, random)
    return Bracket(
        kind,
        arm_m,
        natural_hz=6.5 * (arm_m / 0.25) ** -0.5 * random.lognormal(0, 0.2),
        damping=_between(0.02, 0.08, random),
        axis_ratio=random.uniform(0.95, 1.05),
        second_mode=random.uniform(0, 0.06),
        slip_deg=_sometimes(0.15, 0.3, 2, random),
    )


def _shop(fps: float, random: Generator) -> Setup:
    night = random.random() < 0.15
    return Setup(
        lens=Lens(
            320, 240, random.uniform(55, 100), random.uniform(10, 40), random.uniform(0, 0.1)
        ),
        mount=_bracket("ceiling", random),
        sensor=Sensor(
            fps,
            readout_s=random.uniform(0.008, 0.03),
            exposure_s=0.025 if night else _between(0.002, 0.012, random),
            noise=random.uniform(3, 5) if night else random.uniform(1, 2.5),
            flicker=_sometimes(0.2, 0.02, 0.1, random),
            brightness=0.4 if night else random.uniform(0.8, 1.1),
            dropped=_sometimes(0.15, 0.01, 0.08, random),
            repeated=_sometimes(0.15, 0.01, 0.08, random),
        ),
        encoding=Encoding(crf=int(random.integers(18, 27)), keyframe_s=random.uniform(1, 4)),
        people=int(random.integers(0, 4)),
    )


def _wall(fps: float, random: Generator) -> Setup:
    return replace(_shop(fps, random), mount=_bracket("wall", random))


def _rigid(fps: float, random: Generator) -> Setup:
    setup = _shop(fps, random)
    rig = Rig(random.uniform(0.7, 1.5), "#28d228" if random.random() < 0.5 else None)
    lens = replace(setup.lens, hfov_deg=random.uniform(40, 60), tilt_deg=0)
    return replace(setup, lens=lens, mount=rig, people=0)


def _pendulums(fps: float, random: Generator) -> Setup:
    setup, longest_cm = _shop(fps, random), random.uniform(7, 14)
    weights = tuple(
        Weight(color, longest_cm * 0.67**place, _between(0.003, 0.03, random))
        for place, color in enumerate(BALL_COLORS[: random.integers(1, 4)])
    )
    lens = replace(setup.lens, tilt_deg=random.uniform(0, 15))
    return replace(setup, lens=lens, mount=None, weights=weights)


def _boxes(fps: float, random: Generator) -> Setup:
    setup, kinetic = _shop(fps, random), random.uniform(0.18, 0.3)
    return replace(
        setup,
        lens=replace(setup.lens, hfov_deg=random.uniform(55, 70), tilt_deg=random.uniform(30, 40)),
        mount=replace(_bracket("ceiling", random), natural_hz=random.uniform(8, 14)),
        boxes=Boxes(int(random.integers(1, 4)), kinetic, kinetic * random.uniform(1.1, 1.3)),
        people=int(random.integers(0, 2)),
    )


def _tones(fps: float, random: Generator) -> Setup:
    lowest_hz, hz_per_gal = random.uniform(900, 1200), random.uniform(0.08, 0.15)
    tones = tuple(Tone(axis, lowest_hz + 700 * i, hz_per_gal) for i, axis in enumerate(AXES))
    codec, audio_hz = ("aac", 16_000) if random.random() < 0.5 else ("pcm_mulaw", 8000)
    encoding = Encoding(audio_codec=codec, audio_hz=audio_hz)
    return Setup(Lens(96, 72), sensor=Sensor(fps), encoding=encoding, tones=tones)


@dataclass(frozen=True)
class Family:
    group: str
    method: MethodName | None
    draw: Callable[[float, Generator], Setup]
    intensities: tuple[float, float]
    counts: dict[Knowledge, int]


FAMILIES = (
    Family("ceiling", None, _shop, (4.3, 6.5), {"calibrated": 32, "tape": 24, "nothing": 28}),
    Family("wall", None, _wall, (4.3, 6.5), {"calibrated": 16, "tape": 12, "nothing": 12}),
    Family("rigid", None, _rigid, (3.5, 5.5), {"calibrated": 16}),
    Family("pendulum", "pendulum", _pendulums, (2.8, 4.6), {"calibrated": 24, "tape": 12}),
    Family("sliding", "sliding", _boxes, (5.8, 6.7), {"calibrated": 24, "tape": 12}),
    Family("audio", "audio", _tones, (3.0, 6.7), {"calibrated": 28}),
)


def earthquakes(seed: int) -> Iterator[Case]:
    for family in FAMILIES:
        for knowledge, count in family.counts.items():
            for number in range(count):
                name = f"{family.group}-{knowledge}-{number:02}"
                random, own_seed = _random(seed, name)
                setup = family.draw(FRAME_RATES[number % len(FRAME_RATES)], random)
                intensity = random.uniform(*family.intensities)
                floor = earthquake(own_seed, intensity, DURATION_S, ONSET_S)
                yield Case(name, family.group, knowledge, family.method, floor, setup, own_seed)


def non_earthquakes(seed: int) -> Iterator[Case]:
    settings: tuple[tuple[Callable[[float, Generator], Setup], Knowledge], ...] = (
        (_shop, "nothing"),
        (_shop, "calibrated"),
        (_wall, "nothing"),
        (_wall, "tape"),
        (_boxes, "calibrated"),
        (_pendulums, "calibrated"),
    )
    for disturbance in (None, *get_args(Disturbance)):
        group = disturbance or "still"
        for number, (draw, knowledge) in enumerate(settings):
            name = f"quiet-{group}-{number:02}"
            random, own_seed = _random(seed, name)
            setup = draw(float(random.choice(FRAME_RATES)), random)
            # A knock needs something to ring.
            mount = setup.mount or _bracket("ceiling", random)
            setup = replace(setup, mount=mount, disturbance=disturbance)
            yield Case(name, group, knowledge, None, stillness(QUIET_DURATION_S), setup, own_seed)


def _random(seed: int, name: str) -> tuple[Generator, int]:
    """A case depends on nothing but the seed and its name, so that it can be run alone."""
    random = np.random.default_rng([seed, zlib.crc32(name.encode())])
    return random, int(random.integers(2**31))
