"""How an uncalibrated camera's error falls over a simulated series of earthquakes.

python -m benchmarks.self_calibration
"""

from dataclasses import dataclass, replace

import numpy as np

from benchmarks.shaken_city import SOURCE, positions, true_intensity
from shindocam.mapping.gains import Evidence, estimate_gain, gather_evidence
from shindocam.mapping.observations import observations
from shindocam.mapping.setting import Setting
from shindocam.motion import Floats

STATIONS = 20
CALIBRATED_SHARE = 0.2
CALIBRATED_SIGMA, UNCALIBRATED_SIGMA = 0.15, 0.6
# A site's ground is the same in every earthquake; the rest of its peculiarity is not.
SITE_SIGMA, CHANCE_SIGMA, READING_SIGMA = 0.22, 0.15, 0.1
SOFT_SITE_EXCESS = 0.6


@dataclass(frozen=True)
class Outcome:
    """Of the corrected readings in one earthquake, against the true shaking of their floors."""

    gain_rmse: float
    stated_sigma: float
    soft_excess_kept: float
    """By the calibrated cameras on the softest sites."""


def simulate(events: int, cameras: int, seed: int) -> list[Outcome]:
    rng = np.random.default_rng(seed)
    count = STATIONS + cameras
    lat, lon = positions(count, rng)
    is_station = np.arange(count) < STATIONS
    calibrated = ~is_station & (rng.random(count) < CALIBRATED_SHARE)
    uncalibrated, soft = ~is_station & ~calibrated, calibrated & (rng.random(count) < 0.15)
    stated = calibrated * CALIBRATED_SIGMA + uncalibrated * UNCALIBRATED_SIGMA
    gain_error = rng.normal(0, np.sqrt(np.maximum(stated**2 - READING_SIGMA**2, 0)))
    site = np.where(soft, SOFT_SITE_EXCESS, rng.normal(0, SITE_SIGMA, count))

    histories: list[list[Evidence]] = [[] for _ in range(count)]
    outcomes = []
    for event in range(events):
        source = replace(SOURCE, magnitude=rng.uniform(5.5, 7))
        # Half of the ripples' variance is the city's geology, and so comes back each time.
        shaken = true_intensity(lat, lon, source, seeds=(seed, 1000 + 100 * seed + event))
        floor = shaken + site + rng.normal(0, CHANCE_SIGMA, count)
        reading = floor + gain_error + rng.normal(0, READING_SIGMA, count) * ~is_station
        gains = list(map(estimate_gain, stated, histories))
        offsets, sigma = np.transpose([(gain.offset, gain.sigma) for gain in gains])
        observed = observations(lat, lon, reading - offsets, sigma, is_station=is_station)
        for index, evidence in gather_evidence(Setting(source), observed, offsets).items():
            histories[index].append(evidence)
        error = observed.intensity - floor
        kept = 1 - offsets[soft].mean() / SOFT_SITE_EXCESS
        outcomes.append(Outcome(_rms(error[uncalibrated]), _rms(sigma[uncalibrated]), kept))
    return outcomes


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def main() -> None:
    runs = [simulate(events=11, cameras=400, seed=seed) for seed in range(5)]
    print("earlier events  error  stated sigma  soft site's excess kept")
    for earlier in (0, 1, 2, 3, 5, 10):
        error, stated, kept = np.mean([list(vars(run[earlier]).values()) for run in runs], axis=0)
        print(f"{earlier:>14} {error:>6.2f} {stated:>13.2f} {kept:>24.0%}")


if __name__ == "__main__":
    main()
