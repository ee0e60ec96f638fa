"""Fit the field's variances to one earthquake's residuals.

Earthquakes and regions differ in how rough their shaking is, and a sigma is honest only if it
follows them. Each variance has a log-normal prior about its usual value, so a few readings change
little. The mode is found by average-information steps (Gilmour, Thompson and Cullis 1995).
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import blas

from shindocam.mapping.kriging.exact import JITTER, whitener
from shindocam.mapping.kriging.model import Covariance, Residuals, separation_km

# Enough readings to fix each variance to about a quarter, in a fifth of a second.
MOST_FITTED = 800
# The prior's standard deviation of ln(variance): a sigma is usually within a third of the usual.
LOG_VARIANCE_SIGMA = 0.6
# A first magnitude can be a whole unit off, so the event term's prior has longer tails.
EVENT_LOG_VARIANCE_SIGMA = 1.5
MOST_STEPS = 12
# Steps in ln(variance): the largest that is trusted, and one too small to matter.
LARGEST_STEP, SETTLED_STEP = 1.0, 0.03


def fit_covariance(usual: Covariance, residuals: Residuals) -> Covariance:
    """`usual`, with its event, correlated and private variances refitted.

    Here the variances of `residuals` are their own errors alone, without the private part.
    """
    if not len(residuals):
        return usual
    residuals = _sample(residuals)
    places, count = residuals.places, len(residuals)
    apart_km = separation_km(places, places).astype(np.float64)
    shapes = np.array(
        [
            np.ones((count, count)),
            *(np.exp(-apart_km / range_km) for range_km in usual.ranges_km),
            np.eye(count),
        ]
    )
    slopes = places.trend[:, 1:]
    fixed = (slopes * usual.trend_variances[1:]) @ slopes.T + np.diag(residuals.variance + JITTER)
    start = np.log([usual.trend_variances[0], *usual.variances, usual.private_variance])
    prior_precision = np.full(len(start), LOG_VARIANCE_SIGMA**-2)
    prior_precision[0] = EVENT_LOG_VARIANCE_SIGMA**-2

    log_variances = start.copy()
    for _ in range(MOST_STEPS):
        variances = np.exp(log_variances)
        white = whitener(fixed + np.tensordot(variances, shapes, 1))
        inverse = blas.dtrmm(1.0, white, white, lower=True, trans_a=True).T
        weights = inverse @ residuals.value
        pulls = variances[:, None] * (shapes @ weights)
        slope = (pulls @ weights - variances * np.tensordot(shapes, inverse, 2)) / 2
        slope -= prior_precision * (log_variances - start)
        curvature = pulls @ inverse @ pulls.T / 2 + np.diag(prior_precision)
        step = np.linalg.solve(curvature, slope)
        log_variances += step / max(1, np.abs(step).max() / LARGEST_STEP)
        if np.abs(step).max() < SETTLED_STEP:
            break
    event, *correlated, private = np.exp(log_variances).tolist()
    return replace(
        usual,
        trend_variances=(event, *usual.trend_variances[1:]),
        variances=tuple(correlated),
        private_variance=private,
    )


def _sample(residuals: Residuals) -> Residuals:
    """At most `MOST_FITTED`, drawn by precision, and the same whatever order they came in."""
    if len(residuals) <= MOST_FITTED:
        return residuals
    # Digits far down in a position serve as a random number that belongs to that place.
    chance = (residuals.places.xy_km @ (7919.0, 104729.0)) % 1
    return residuals[np.argsort(chance * (residuals.variance + JITTER))[:MOST_FITTED]]
