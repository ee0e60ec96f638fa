"""The exact conditional normal (Rasmussen and Williams 2006, equations 2.25, 2.26 and 5.12)."""

import numpy as np
from scipy.linalg import blas, lapack

from shindocam.mapping.kriging.model import Covariance, Normal, Places, Residuals
from shindocam.motion import Floats

# Covers the rounding of single-precision covariances, so that the factorisation cannot fail.
JITTER = 2e-5
# Points predicted at once: enough to keep BLAS busy, few enough to stay in the cache.
BATCH = 1024


def whitener(matrix: Floats) -> Floats:
    """W = L⁻¹, where LLᵀ is the covariance `matrix`, so that WᵀW is its inverse."""
    factor, failed = lapack.dpotrf(matrix.T, lower=True, clean=True, overwrite_a=True)
    if failed:
        raise np.linalg.LinAlgError("The covariance is not positive definite.")
    return np.asarray(lapack.dtrtri(factor, lower=True, overwrite_c=True)[0])


class ExactSolution:
    """The field given every one of `residuals`. Its cost grows as the cube of their number."""

    def __init__(self, covariance: Covariance, residuals: Residuals) -> None:
        self._covariance = covariance
        self._residuals = residuals
        matrix = covariance.between(residuals.places, residuals.places)
        matrix[np.diag_indices_from(matrix)] += residuals.variance + JITTER
        self._whitener = whitener(matrix)
        self._weights = self._whitener.T @ (self._whitener @ residuals.value)

    def predict(self, points: Places) -> Normal:
        mean, variance = np.empty(len(points)), self._covariance.at(points)
        for start in range(0, len(points), BATCH):
            batch = slice(start, start + BATCH)
            cross = self._covariance.between(points[batch], self._residuals.places)
            mean[batch] = cross @ self._weights
            whitened = blas.dtrmm(1.0, self._whitener, cross.T, lower=True, overwrite_b=True)
            variance[batch] -= np.einsum("ij,ij->j", whitened, whitened)
        return Normal(mean, np.maximum(variance, JITTER))

    def leave_one_out(self) -> Normal:
        """The field at each reading's place, given all the others."""
        precision = np.einsum("ij,ij->j", self._whitener, self._whitener)
        return Normal(
            self._residuals.value - self._weights / precision,
            np.maximum(1 / precision - self._residuals.variance, JITTER),
        )
