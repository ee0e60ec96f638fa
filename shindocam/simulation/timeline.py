"""The fine clock on which the mechanics are solved, so that each row is seen at its own time."""

import numpy as np
from scipy import signal

from shindocam.measures.filtering import upsample
from shindocam.motion import Floats, Motion
from shindocam.simulation.ground import AXES

# A hundred steps in a cycle of the fastest shaking that is measured.
STEP_HZ = 1000
STEP_S = 1 / STEP_HZ


def step_times_s(steps: int) -> Floats:
    return np.arange(steps, dtype=np.float64) * STEP_S


def floor_m_s2(floor: Motion) -> Floats:
    """The acceleration at each step, as rows of x, y and z. A missing axis stands still."""
    times_s = step_times_s(round(len(floor.times_s) / floor.sample_hz * STEP_HZ))
    columns = np.zeros((len(times_s), 3))
    for axis, trace in floor.gal.items():
        fine_gal, fine_hz = upsample(trace, floor.sample_hz, STEP_HZ)
        fine_times_s = np.arange(len(fine_gal)) / fine_hz
        columns[:, AXES.index(axis)] = np.interp(times_s, fine_times_s, fine_gal) / 100
    return columns


def at(series: Floats, time_s: float | Floats) -> Floats:
    """Interpolate along the first axis. Beyond either end, the end holds."""
    position = np.minimum(np.maximum(np.asarray(time_s) * STEP_HZ, 0), len(series) - 1.001)
    step = position.astype(int)
    share = (position - step).reshape(step.shape + (1,) * (series.ndim - 1))
    return np.asarray(series[step] * (1 - share) + series[step + 1] * share)


def sway_m(base_m_s2: Floats, natural_hz: float, damping: float) -> Floats:
    """Where a mass on a spring is, relative to its base: ü + 2ζωu̇ + ω²u = −a."""
    omega = 2 * np.pi * natural_hz
    numerator, denominator = signal.bilinear([-1], [1, 2 * damping * omega, omega**2], STEP_HZ)
    return np.asarray(signal.lfilter(numerator, denominator, base_m_s2))
