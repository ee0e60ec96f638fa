"""The map's error on real earthquakes, at stations that it is not shown.

python -m benchmarks.map_error FOLDER

FOLDER holds events.json, which gives each name's lat, lon, depth_km and magnitude, and for each
name a NAME.csv of JMA's observed lat, lon and intensity. None is shipped.
"""

import json
import os
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from scipy.spatial import KDTree

from shindocam.formats.tables import LAT, LON, Column, read_table
from shindocam.mapping.agreement import EstimateAtStation, agreement
from shindocam.mapping.conditioning import condition
from shindocam.mapping.geometry import to_plane_km
from shindocam.mapping.observations import Observations, observations
from shindocam.mapping.prior import Hypocentre
from shindocam.mapping.setting import Setting
from shindocam.measures.intensity import jma_class
from shindocam.motion import Floats

FOLDS = 10
KNET_SPACING_KM = 20
CAMERA_SIGMA, WILD_SHARE, WILD_ERROR = 0.4, 0.05, 2.0


def networks(
    stations: Observations, source: Hypocentre, rng: np.random.Generator
) -> Iterator[tuple[str, Setting, Observations]]:
    squares = to_plane_km(stations.lat, stations.lon, (source.lat, source.lon)) // KNET_SPACING_KM
    sparse = np.zeros(len(stations), dtype=np.bool_)
    sparse[np.unique(squares, axis=0, return_index=True)[1]] = True
    wild = (rng.random(len(stations)) < WILD_SHARE) * rng.choice((-1, 1), len(stations))
    error = ~sparse * (rng.normal(0, CAMERA_SIGMA, len(stations)) + WILD_ERROR * wild)
    mixed = observations(
        stations.lat,
        stations.lon,
        stations.intensity + error,
        ~sparse * CAMERA_SIGMA,
        is_station=sparse,
    )
    yield "none: the prior", Setting(source), observations([], [], [])
    yield "sparse, no hypocentre", Setting(), stations[sparse]
    yield "sparse", Setting(source), stations[sparse]
    yield "sparse and cameras", Setting(source), mixed
    yield "every station", Setting(source), stations


def inverse_distance(given: Observations, points: Observations) -> Floats:
    """The yardstick: the eight nearest, by the inverse square of their distance plus 1 km."""
    origin = points.lat[0], points.lon[0]
    tree = KDTree(to_plane_km(given.lat, given.lon, origin))
    apart_km, nearest = tree.query(to_plane_km(points.lat, points.lon, origin), 8)
    return np.asarray(np.average(given.intensity[nearest], 1, (apart_km + 1) ** -2.0))


def main(folder: Path) -> None:
    rng = np.random.default_rng(0)
    estimates: dict[str, list[EstimateAtStation]] = defaultdict(list)
    yardstick: dict[str, list[float]] = defaultdict(list)
    for name, facts in json.loads((folder / "events.json").read_text()).items():
        table = read_table((folder / f"{name}.csv").read_bytes(), (LAT, LON, Column("intensity")))
        stations = observations(*table.positions(), table.numbers("intensity"))
        stations = stations[rng.permutation(len(stations))]
        for fold in range(FOLDS):
            hidden = np.arange(len(stations)) % FOLDS == fold
            points = stations[hidden]
            for way, setting, given in networks(stations[~hidden], Hypocentre(**facts), rng):
                found = condition(setting, given).at(points.lat, points.lon)
                estimates[way] += map(_estimate, found.mean, found.variance, points.intensity)
                if len(given):
                    yardstick[way] += list(inverse_distance(given, points) - points.intensity)
    print("observations           stations  bias  RMSE  yardstick  same class  ±1 class  in 90 %")
    for way, each in estimates.items():
        if scored := agreement(each):
            plain = f"{np.sqrt(np.mean(np.square(yardstick[way]))):.3f}" if yardstick[way] else "-"
            print(
                f"{way:<22}{scored.stations:>9}{scored.bias:>6.2f}{scored.rmse:>6.3f}{plain:>11}"
                f"{scored.same_class_share:>12.0%}{scored.within_one_class_share:>10.1%}"
                f"{scored.within_90_percent_share:>9.1%}"
            )


def _estimate(mean: float, variance: float, recorded: float) -> EstimateAtStation:
    return EstimateAtStation(
        intensity=mean,
        intensity_sigma=variance**0.5,
        jma_class=jma_class(mean),
        residual=mean - recorded,
    )


if __name__ == "__main__":
    if len(sys.argv) == 2:
        main(Path(sys.argv[1]))
    else:
        print(__doc__)
