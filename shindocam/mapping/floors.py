"""How much harder a floor shakes than the ground under its building.

These figures are an engineering assumption, not a fit: motion grows with height as a building's
first mode does, and low buildings are too stiff to add much at the periods that intensity weighs.
"""

import math
from dataclasses import dataclass

GAIN_PER_STOREY = 0.2
# A tall building's roof, over the ground. Beyond it, added height lengthens the period instead.
MOST_ROOF_GAIN = 1.5
GROUND_FLOOR_SIGMA = 0.12
"""A foundation averages the ground's motion over its area."""
BASEMENT_EXCESS = -0.2
# Buildings differ so much that the allowance is only known to about this share of itself.
ALLOWANCE_ERROR_SHARE = 0.6


@dataclass(frozen=True)
class Allowance:
    excess: float
    """The floor's intensity less the ground's."""
    sigma: float


def floor_allowance(floor: int, storeys: int | None = None) -> Allowance:
    """`floor` is counted as in Japan: 1 is the ground floor, and basements are negative."""
    if floor < 0:
        excess = BASEMENT_EXCESS
    else:
        above_ground, height = max(floor - 1, 0), max(storeys or 0, floor, 1)
        roof_gain = min(GAIN_PER_STOREY * height, MOST_ROOF_GAIN)
        excess = 2 * math.log10(1 + roof_gain * above_ground / height)
    return Allowance(excess, math.hypot(GROUND_FLOOR_SIGMA, ALLOWANCE_ERROR_SHARE * excess))
