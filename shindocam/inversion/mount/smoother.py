"""The bend of a mount between and within its frames, as a Gaussian process.

The mount obeys θ̈ + 2ζωθ̇ + ω²θ = −a / arm, and the floor's acceleration is taken to be low-passed
noise whose level follows the picture's. On a grid finer than the frames that makes θ an
autoregression, whose precision matrix is banded. Each frame observes θ, averaged over the shutter,
and through the rolling shutter its rate, at the frame's own time. One banded Cholesky factor then
gives the posterior and the evidence, and neither dropped frames nor ringing above half the frame
rate needs a special case.
"""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.linalg import lapack

from shindocam.inversion.mount.bends import Bend
from shindocam.motion import Floats

# Grid points that one frame touches, and that three oscillators in series do.
STENCIL = 7
# Lets a clip begin with the mount already ringing.
LEAD_IN_S = 1.0
# The usual exposure indoors. From 1/250 to 1/30 s, the error is under 5 % of anything below 6 Hz.
EXPOSURE_S = 1 / 60
# Patches stop short of the top and bottom of the picture.
ROWS_USED = 0.9


Ground = tuple[tuple[float, float], ...]
"""The floor's spectrum, as one or two low-pass oscillators: frequency in hertz, and damping."""


@dataclass(frozen=True)
class Dynamics:
    natural_hz: float
    damping: float
    ground: Ground
    readout_s: float
    """How long the shutter takes to cross the picture; negative if it runs upwards."""


@dataclass(frozen=True, eq=False)
class _Posterior:
    factor: Floats
    mean: Floats
    scale: float
    """What the data would multiply every variance by."""
    cost: float


class Smoother:
    def __init__(self, bend: Bend, grid_hz: float) -> None:
        self._grid_hz = grid_hz
        self._lead_in = round(LEAD_IN_S * grid_hz)
        places = (bend.times_s - bend.times_s[0]) * grid_hz + self._lead_in
        nearest = np.rint(places).astype(np.intp)
        self._size = int(nearest[-1]) + STENCIL
        self._columns = nearest[:, None] + np.arange(STENCIL) - STENCIL // 2
        self._derivatives = _derivative_weights(places - nearest)
        self._data = np.stack([bend.angle_rad, bend.sweep_rad])
        self._weights = np.stack([bend.angle_sigma_rad, bend.sweep_sigma_rad]) ** -2
        self._misfit_of_zero = float((self._weights * self._data**2).sum())
        precision = np.interp(np.arange(self._size), places, bend.level_rad) ** -2
        self._precisions = sliding_window_view(np.pad(precision, (0, STENCIL - 1)), STENCIL).copy()
        self._normal_equations: dict[float, tuple[Floats, Floats]] = {}
        self._costs: dict[Dynamics, float] = {}

    def cost(self, dynamics: Dynamics) -> float:
        """The negative log evidence, up to a constant."""
        if dynamics not in self._costs:
            self._costs[dynamics] = self._solve(dynamics).cost
        return self._costs[dynamics]

    def load_rad(self, dynamics: Dynamics, draws: int, seed: int) -> Floats:
        """a / (arm ω²) from the first frame on: the posterior's mean, then draws from it."""
        posterior = self._solve(dynamics)
        noise = np.random.default_rng(seed).standard_normal((self._size, draws))
        spread, _ = lapack.dtbtrs(posterior.factor, noise, uplo="L", trans="T")
        bends = posterior.mean + np.vstack([np.zeros(self._size), spread.T * posterior.scale**0.5])
        # The three-point form is local, so the clip's ends do not ring; the rest is smooth.
        natural_hz = min(dynamics.natural_hz, self._grid_hz / 3)
        taps = _oscillator_taps(natural_hz / self._grid_hz, dynamics.damping)
        rough = sliding_window_view(bends, 3, axis=1) @ taps[::-1]
        size = fft.next_fast_len(self._size + self._lead_in, real=True)
        frequency_hz = np.fft.rfftfreq(size, 1 / self._grid_hz)
        ratio = frequency_hz / natural_hz
        delay = np.exp(-2j * np.pi * frequency_hz / self._grid_hz)
        exact = 1 - ratio**2 + 2j * max(dynamics.damping, 1e-3) * ratio
        correction = exact / (taps[0] / delay + taps[1] + taps[2] * delay)
        loads = np.fft.irfft(np.fft.rfft(rough, size) * correction, size)
        return loads[:, self._lead_in - 1 : self._size - STENCIL]

    def _solve(self, dynamics: Dynamics) -> _Posterior:
        mount = (min(dynamics.natural_hz, self._grid_hz / 3), dynamics.damping)
        products, gain = _prior((mount, *dynamics.ground), self._grid_hz)
        observed, sums = self._observe(dynamics.readout_s)
        band = observed + self._precisions @ products
        factor, failed = lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
        mean, _ = lapack.dpbtrs(factor, sums, lower=1)
        if failed:
            return _Posterior(factor, mean, 1.0, math.inf)
        scale = max(self._misfit_of_zero - sums @ mean, 1e-9) / self._data.size
        volume = np.log(factor[0]).sum() - self._size * math.log(gain) / 2
        return _Posterior(factor, mean, scale, volume + self._data.size * math.log(scale) / 2)

    def _observe(self, readout_s: float) -> tuple[Floats, Floats]:
        """The frames' share of the precision's lower band, and of the right-hand side."""
        if readout_s not in self._normal_equations:
            readout, exposure = readout_s * self._grid_hz, EXPOSURE_S * self._grid_hz
            width2 = (ROWS_USED * readout) ** 2 + exposure**2
            # Taylor series of the mean of θ, and of its slope, over the rows and the exposure.
            mean = (1, 0, width2 / 24, 0, width2**2 / 1920)
            slope = (0, readout, 0, readout * (width2 / 40 + exposure**2 / 60), 0)
            rows = np.tensordot([mean, slope], self._derivatives, 1)
            weighted = rows * self._weights[..., None]
            band = np.zeros((self._size, STENCIL))
            for lag in range(STENCIL):
                terms = (weighted[..., : STENCIL - lag] * rows[..., lag:]).sum(axis=0)
                columns = self._columns[:, : STENCIL - lag]
                band[:, lag] = np.bincount(columns.ravel(), terms.ravel(), self._size)
            terms = (weighted * self._data[..., None]).sum(axis=0)
            sums = np.bincount(self._columns.ravel(), terms.ravel(), self._size)
            self._normal_equations[readout_s] = band, np.asarray(sums, dtype=np.float64)
        return self._normal_equations[readout_s]


def _oscillator_taps(cycles_per_step: float, damping: float) -> Floats:
    """Newest first: the filter that cancels an oscillator's free decay."""
    damping = max(damping, 1e-3)
    step_rad = 2 * math.pi * cycles_per_step
    decay = math.exp(-damping * step_rad)
    return np.array(
        [1, -2 * decay * cmath.cos(step_rad * cmath.sqrt(1 - damping**2)).real, decay**2]
    )


_LAGS = np.subtract.outer(np.arange(STENCIL), np.arange(STENCIL))
_DELAYS = np.exp(-1j * np.outer((np.arange(512) + 0.5) * np.pi / 512, np.arange(STENCIL)))


@lru_cache(maxsize=2048)
def _prior(oscillators: Ground, grid_hz: float) -> tuple[Floats, float]:
    """Products of the taps at each lag, for a process of unit variance, and its power gain."""
    taps = np.eye(STENCIL)[0]
    for frequency_hz, damping in oscillators:
        taps = np.convolve(taps, _oscillator_taps(frequency_hz / grid_hz, damping))[:STENCIL]
    gain = float(np.mean(np.abs(_DELAYS @ taps) ** -2))
    return gain * taps[:, None] * np.where(_LAGS >= 0, taps[_LAGS], 0), gain


def _derivative_weights(offsets: Floats) -> Floats:
    """For derivatives 0 to 4 at each offset, the weights of the polynomial through the stencil."""
    nodes = np.arange(STENCIL) - STENCIL // 2
    basis = np.linalg.inv(np.vander(nodes, increasing=True))
    polynomial = np.polynomial.polynomial
    return np.stack(
        [polynomial.polyval(offsets, polynomial.polyder(basis, order)).T for order in range(5)]
    )
