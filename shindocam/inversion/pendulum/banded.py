"""Least squares for a few time series and a few constants, in time linear in their length."""

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve_banded, cholesky_banded

from shindocam.motion import Floats


class BorderedBandSolver:
    """Minimises |A s + B c − r|, where each row of A joins only samples that are close in time.

    A's columns hold one series after another. A may lack B's last rows, which are then zero.
    """

    def __init__(self, by_series: sparse.csr_array, by_constants: Floats, series: int) -> None:
        by_time = np.arange(by_series.shape[1]).reshape(series, -1).T.ravel()
        self._a, self._b, self._series = by_series[:, by_time], by_constants, series
        normal = sparse.tril(self._a.T @ self._a, format="coo")
        band = np.zeros((np.max(normal.row - normal.col) + 1, len(by_time)))
        band[normal.row - normal.col, normal.col] = normal.data
        self._factor = cholesky_banded(band, lower=True), True
        self._coupling = self._a.T @ by_constants[: self._a.shape[0]]
        self._response = cho_solve_banded(self._factor, self._coupling)
        self._schur = by_constants.T @ by_constants - self._coupling.T @ self._response

    def solve(self, right: Floats) -> tuple[Floats, Floats]:
        """The series, as samples by series, and the constants."""
        alone = cho_solve_banded(self._factor, self._a.T @ right[: self._a.shape[0]])
        constants = np.linalg.solve(self._schur, self._b.T @ right - self._coupling.T @ alone)
        return (alone - self._response @ constants).reshape(-1, self._series), constants
