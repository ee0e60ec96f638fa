"""The first paper's inversions beside the default, on the same simulated clips.

python -m benchmarks.paper_steps
"""

import math
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from shindocam import analyze, paper
from shindocam.measures.intensity import jma_intensity
from shindocam.measures.peaks import pga_gal
from shindocam.motion import GRAVITY_GAL, Floats, Motion
from shindocam.simulation import Lens, Sensor, Setup, Weight, earthquake, film, sine

COLORS = ("#d22828", "#c8c8d2", "#e6d228")
# The first paper's weights for its sines, and the second paper's for earthquakes.
STIFF_CM = tuple(GRAVITY_GAL / (2 * math.pi * hz) ** 2 for hz in (5.7, 6.1, 7.5))
STRINGS_CM = (9.1, 6.2, 4.1)
SINES_HZ = (1, 5, 10)
INTENSITIES = (3.2, 3.7, 4.2, 4.7)
# A plain card behind the weights, as in the paper's experiment.
CARD = np.full((48, 64, 3), 70, np.uint8)

STEPS: dict[str, Callable[[paper.Swing], Floats]] = {
    "Finite differences (eq. 4)": paper.finite_difference_gal,
    "The same after regression": lambda swing: paper.finite_difference_gal(paper.regress(swing)),
    "Weighted average (eq. 5)": paper.weighted_average_gal,
}


def sideways(floor: Motion, lengths_cm: tuple[float, ...], path: Path) -> dict[str, Motion]:
    """The x axis by each of the paper's steps, averaged over the weights, and by the default."""
    weights = tuple(Weight(*pair, damping=0.005) for pair in zip(COLORS, lengths_cm, strict=True))
    sensor = Sensor(exposure_s=0.002, clock=False)
    setup = Setup(Lens(480, 360, tilt_deg=0), None, sensor, photo=CARD, weights=weights)
    clip = film(path, floor, setup)
    swings = paper.track_weights(clip.path, clip.profile)
    found = {
        name: Motion(swings[0].sample_hz, {"x": np.mean([step(each) for each in swings], axis=0)})
        for name, step in STEPS.items()
    }
    default = analyze(clip.path, clip.profile, method="pendulum").motion
    assert default is not None
    return found | {"Default": Motion(default.sample_hz, {"x": default.gal["x"]})}


def compare(found: Motion, floor: Motion) -> tuple[float, float, float]:
    truth = Motion(floor.sample_hz, {"x": floor.gal["x"]})
    true_gal = np.interp(found.times_s, truth.times_s, truth.gal["x"])
    return (
        jma_intensity(found) - jma_intensity(truth),
        pga_gal(found) / pga_gal(truth) - 1,
        float(np.corrcoef(found.gal["x"], true_gal)[0, 1]),
    )


def main() -> None:
    floors = [earthquake(seed, level, 8, 1) for seed, level in enumerate(INTENSITIES)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "clip.mp4"
        sines = [sideways(sine(hz, 30, 6), STIFF_CM, path) for hz in SINES_HZ]
        quakes = [sideways(floor, STRINGS_CM, path) for floor in floors]
    print("| Inversion | 30 gal at 1, 5, 10 Hz | Intensity, RMS | PGA, RMS | Correlation |")
    print("| --- | --- | --- | --- | --- |")
    for name in quakes[0]:
        peaks = ", ".join(f"{pga_gal(each[name]):.1f}" for each in sines)
        scores = np.array(
            [compare(q[name], floor) for q, floor in zip(quakes, floors, strict=True)]
        )
        intensity, pga, _ = np.sqrt(np.mean(scores**2, axis=0))
        print(f"| {name} | {peaks} | {intensity:.2f} | {pga:.0%} | {scores[:, 2].mean():.2f} |")


if __name__ == "__main__":
    main()
