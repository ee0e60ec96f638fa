"""Find a lasting shift in a short series, such as a site's dominant frequency over earthquakes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

# One odd earthquake is not a shift, and it takes a few to know what was usual.
LEAST_BEFORE, LEAST_AFTER = 3, 2
# Of the difference between the means. Short series have long tails, and every split is tried.
LEAST_STANDARD_ERRORS = 4.0


@dataclass(frozen=True)
class Shift:
    first: int
    """The index of the first value after the shift."""
    before: float
    after: float


def lasting_shift(values: Sequence[float], usual_scatter: float) -> Shift | None:
    """The clearest step that every later value has kept.

    The scatter is taken to be at least `usual_scatter`, since a few values can agree by chance.
    """
    series = np.array(values)
    found, clearest = None, LEAST_STANDARD_ERRORS
    for first in range(LEAST_BEFORE, len(series) - LEAST_AFTER + 1):
        before, after = series[:first], series[first:]
        step = after.mean() - before.mean()
        squares = len(before) * before.var() + len(after) * after.var()
        scatter = max(np.sqrt(squares / (len(series) - 2)), usual_scatter)
        errors = abs(step) / (scatter * np.sqrt(1 / len(before) + 1 / len(after)))
        kept = ((after - before.mean()) / (step or 1) > 0.5).all()
        if kept and errors > clearest:
            found, clearest = Shift(first, float(before.mean()), float(after.mean())), errors
    return found
