"""Time the map of a simulated city, and compare it with an exact solve.

python -m benchmarks.map_speed
"""

import os
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from benchmarks.shaken_city import CITY, SOURCE, cameras, true_intensity
from shindocam.mapping.conditioning import IntensityField, condition
from shindocam.mapping.grid import Grid
from shindocam.mapping.gridding import grid_of
from shindocam.mapping.kriging.exact import ExactSolution
from shindocam.mapping.setting import Setting

# Every cell of some rows and columns, so that they cross the edges between patches.
COMPARED_EVERY = 25
MOST_SOLVED_EXACTLY = 10_000


def against_exact(field: IntensityField, grid: Grid) -> str:
    """The same weighted readings, unmerged, in one dense solve."""
    started = time.process_time()
    readings = field.buildings(np.ones(len(field.observed), dtype=np.bool_))
    private = field.covariance.private_variance
    exact = ExactSolution(field.covariance, replace(readings, variance=readings.variance + private))
    lat, lon = np.meshgrid(*grid.extent.centres, indexing="ij")
    lat, lon = (
        np.vstack([axis[::COMPARED_EVERY], axis.T[::COMPARED_EVERY]]) for axis in (lat, lon)
    )
    found = exact.predict(field.places(lat.ravel(), lon.ravel()))
    mapped = grid.at(lat, lon)
    error = mapped.intensity - field.setting.prior(lat, lon) - found.mean.reshape(lat.shape)
    sigma_error = mapped.intensity_sigma.ravel() - np.sqrt(found.variance + private)
    return (
        f"    one exact solve onto {lat.size:,} cells: {time.process_time() - started:.0f} s; "
        f"largest difference {np.abs(error).max():.3f}, in sigma {np.abs(sigma_error).max():.3f}; "
        f"largest seam {np.abs(np.diff(error)).max():.3f}"
    )


def run(count: int, clustered: bool) -> str:
    observed = cameras(count, np.random.default_rng(count), clustered=clustered)
    started = time.process_time()
    field = condition(Setting(SOURCE), observed)
    grid = grid_of(field, CITY)
    cpu_s = time.process_time() - started
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    lat, lon = np.meshgrid(*CITY.centres, indexing="ij")
    error = grid.layer("intensity") - true_intensity(lat, lon)
    line = (
        f"{count:>7,} {'in towns' if clustered else 'evenly':<9}{cpu_s:>6.1f} {peak_mb:>8.0f} "
        f"{np.sqrt(np.mean(error**2)):>10.3f} {field.set_aside.mean():>10.1%}"
    )
    return line if count > MOST_SOLVED_EXACTLY else f"{line}\n{against_exact(field, grid)}"


def main() -> None:
    print(f"Intensity, PGA and PGV with their sigmas on {CITY.rows * CITY.columns:,} cells")
    print("cameras spread    CPU s  peak MB  RMS error  set aside")
    for clustered in (False, True):
        for count in (10_000, 100_000):
            # A process for each, so that each has its own peak of memory.
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                print(pool.submit(run, count, clustered).result(), flush=True)


if __name__ == "__main__":
    main()
