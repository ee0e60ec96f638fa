"""The equation of a spherical pendulum, on evenly sampled paths.

With the string's tension eliminated, a bob at (x, y) that has risen by z = L − √(L² − x² − y²)
obeys  Kx + x (ω²L + a_z + Kz) / (L − z) = −a_x,  and likewise in y, where K = d²/dt² + 2βω d/dt.
For small swings that is the papers' ü + 2βωu̇ + ω²u = −a (Sutoh and Hori, equation 6).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from shindocam.inversion.pendulum.rig import Weight
from shindocam.motion import Floats

STENCIL_REACH = 6
# Three-point differences read 32 % low at a third of the frame rate. These stencils are fitted to
# be right within 1 % up to this share of it.
STENCIL_TOP_SHARE = 0.4
# The sine of the widest swing that the equation is followed to; at 90° it is singular.
WIDEST_SINE = 0.98


def _stencils() -> tuple[Floats, Floats]:
    phase = np.linspace(1e-3, 2 * np.pi * STENCIL_TOP_SHARE, 200)[:, None]
    lag = np.arange(1, STENCIL_REACH + 1)
    first = np.linalg.lstsq(2 * np.sin(lag * phase) / phase, np.ones(200))[0]
    second = np.linalg.lstsq(2 * (1 - np.cos(lag * phase)) / phase**2, np.ones(200))[0]
    return np.r_[-first[::-1], 0, first], np.r_[second[::-1], -2 * second.sum(), second]


_FIRST, _SECOND = _stencils()


@dataclass(frozen=True, eq=False)
class Swing:
    """One bob's path. What is derived from it is wrong within `STENCIL_REACH` of either end."""

    weight: Weight
    sample_hz: float
    level_cm: Floats
    """Right and forward of its rest: samples by 2."""

    @classmethod
    def within_reach(cls, weight: Weight, sample_hz: float, level_cm: Floats) -> "Swing":
        excess = np.hypot(*level_cm.T) / (WIDEST_SINE * weight.arc_cm)
        return cls(weight, sample_hz, level_cm / excess.clip(min=1)[:, None])

    @cached_property
    def offsets_cm(self) -> Floats:
        return np.column_stack([self.level_cm, self.weight.arc_cm - self._drop_cm])

    @cached_property
    def slope(self) -> Floats:
        """Of the rise, along x and y."""
        return self.level_cm / self._drop_cm[:, None]

    def forcing_gal(self, vertical_gal: Floats | float = 0.0) -> Floats:
        """The horizontal acceleration of the pivot that makes the bob take this path."""
        inertia = np.column_stack([self._inertia(trace) for trace in self.level_cm.T])
        return -inertia - self.slope * self._gravity_gal(vertical_gal)[:, None]

    def stiffness(self, vertical_gal: Floats) -> list[list[sparse.csr_array]]:
        """Minus the derivative of `forcing_gal` by `level_cm`, as blocks for each pair of axes."""
        size = len(self.level_cm)
        lags = np.arange(-STENCIL_REACH, STENCIL_REACH + 1)
        inertia = sparse.diags_array(self._stencil, offsets=lags, shape=(size, size))
        pull = sparse.diags_array(self._gravity_gal(vertical_gal) / self._drop_cm)
        plain = sparse.csr_array(inertia + pull)
        slopes = [sparse.diags_array(slope) for slope in self.slope.T]
        return [
            [slopes[row] @ plain @ slopes[column] + plain * (row == column) for column in range(2)]
            for row in range(2)
        ]

    @cached_property
    def _drop_cm(self) -> Floats:
        return np.asarray(np.sqrt(self.weight.arc_cm**2 - (self.level_cm**2).sum(axis=1)))

    @cached_property
    def _stencil(self) -> Floats:
        drag = 2 * self.weight.damping * self.weight.omega_rad_s
        return _SECOND * self.sample_hz**2 + drag * _FIRST * self.sample_hz

    def _inertia(self, trace: Floats) -> Floats:
        return np.correlate(trace, self._stencil, "same")

    def _gravity_gal(self, vertical_gal: Floats | float) -> Floats:
        at_rest = self.weight.omega_rad_s**2 * self.weight.arc_cm
        return at_rest + vertical_gal + self._inertia(self.offsets_cm[:, 2])
