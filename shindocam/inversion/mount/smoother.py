"""The bend of a mount between and within its frames, as a Gaussian process.

The mount obeys θ̈ + 2ζωθ̇ + ω²θ = −a / arm, and the floor's acceleration is taken to be low-passed
noise whose level follows the picture's. On a grid finer than the frames that makes θ a fourth-order
autoregression, whose precision matrix is banded. Each frame observes θ, averaged over the shutter,
and through the rolling shutter its rate, at the frame's own time. One banded Cholesky factor then
gives the posterior and the evidence, with dropped frames and ringing above half the frame rate
needing no special case (Rue and Held, Gaussian Markov Random Fields, 2005, chapter 2).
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

# Grid points that one frame touches.
STENCIL = 7
# Lets a clip begin with the mount already ringing.
LEAD_IN_S = 1.0
# Kanai and Tajimi's value for firm ground: broad, so that it cannot pass for the mount's own peak.
GROUND_DAMPING = 0.6
# Indoors, cameras expose for 1/30 to 1/250 s. The difference is under 5 % of anything below 6 Hz.
EXPOSURE_S = 0.012
# Patches stop short of the top and bottom of the picture.
ROWS_USED = 0.9


@dataclass(frozen=True)
class Dynamics:
    natural_hz: float
    damping: float
    ground_hz: float
    """Above this the floor's acceleration falls away."""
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
    """`sweep_doubt` widens the sweeps' errors by that share of their size."""

    def __init__(self, bend: Bend, grid_hz: float, sweep_doubt: float = 0.0) -> None:
        self._grid_hz = grid_hz
        self._lead_in = round(LEAD_IN_S * grid_hz)
        places = (bend.times_s - bend.times_s[0]) * grid_hz + self._lead_in
        nearest = np.rint(places).astype(np.intp)
        self._size = int(nearest[-1]) + STENCIL
        self._columns = nearest[:, None] + np.arange(STENCIL) - STENCIL // 2
        self._derivatives = _derivative_weights(places - nearest)
        self._data = np.stack([bend.angle_rad, bend.sweep_rad])
        doubt = sweep_doubt * bend.sweep_ratio * bend.level_rad
        self._weights = (
            np.stack([bend.angle_sigma_rad, np.hypot(bend.sweep_sigma_rad, doubt)]) ** -2
        )
        self._misfit_of_zero = float((self._weights * self._data**2).sum())
        precision = np.interp(np.arange(self._size), places, bend.level_rad) ** -2
        self._precisions = sliding_window_view(np.append(precision, np.zeros(4)), 5).copy()
        self._normal_equations: dict[float, tuple[Floats, Floats]] = {}

    def cost(self, dynamics: Dynamics) -> float:
        """The negative log evidence, up to a constant."""
        return self._solve(dynamics).cost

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
        products, gain = _prior(
            min(dynamics.natural_hz / self._grid_hz, 1 / 3),
            dynamics.damping,
            dynamics.ground_hz / self._grid_hz,
        )
        observed, sums = self._observe(dynamics.readout_s)
        band = observed.copy()
        band[:, :5] += self._precisions @ products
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
    pole = cmath.exp(2 * math.pi * cycles_per_step * complex(-damping, math.sqrt(1 - damping**2)))
    return np.array([1, -2 * pole.real, abs(pole) ** 2])


_DELAYS = np.exp(-1j * np.outer((np.arange(512) + 0.5) * np.pi / 512, np.arange(5)))


@lru_cache(maxsize=2048)
def _prior(natural: float, damping: float, ground: float) -> tuple[Floats, float]:
    """Products of the taps at each lag, for a process of unit variance, and its power gain."""
    taps = np.convolve(_oscillator_taps(natural, damping), _oscillator_taps(ground, GROUND_DAMPING))
    gain = float(np.mean(np.abs(_DELAYS @ taps) ** -2))
    lags = np.subtract.outer(np.arange(5), np.arange(5))
    return gain * taps[:, None] * np.where(lags >= 0, taps[lags], 0), gain


def _derivative_weights(offsets: Floats) -> Floats:
    """For derivatives 0 to 4 at each offset, the weights of the polynomial through the stencil."""
    nodes = np.arange(STENCIL) - STENCIL // 2
    basis = np.linalg.inv(np.vander(nodes, increasing=True))
    polynomial = np.polynomial.polynomial
    return np.stack(
        [polynomial.polyval(offsets, polynomial.polyder(basis, order)).T for order in range(5)]
    )
