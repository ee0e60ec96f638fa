"""One method's intensity, with the allowance for what it could not see."""

import math
from dataclasses import dataclass, replace

import numpy as np

from shindocam.measurement import Flag
from shindocam.measures.intensity import jma_intensity
from shindocam.methods.envelope import is_cut_off
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable

# The intensity of three components less that of those seen, as a mean and a sigma, keyed by the
# number of horizontals and whether the vertical was seen. The means are those of eight records of
# Amatrice 2016, Kaikōura 2016 and Loma Prieta 1989, each turned to twelve headings. The sigmas are
# about a fifth above their scatter, since three earthquakes are few.
UNSEEN_AXES = {
    (2, True): (0.0, 0.0),
    (2, False): (0.02, 0.015),
    (1, True): (0.19, 0.115),
    (1, False): (0.24, 0.145),
    (0, True): (0.92, 0.4),
}
# No camera is a better instrument than this, and no method may take all the weight.
MIN_SIGMA = 0.01
# Class 7 begins at 6.5. A floor far beyond that is a broken mount or a wrong profile.
MAX_CREDIBLE_INTENSITY = 7.5
# An upper bound above the top of the scale rules nothing out.
MAX_USEFUL_BOUND = 7.0

CUT_OFF = Flag(
    code="shaking_cut_off",
    message="The clip starts or ends in strong shaking, so the true value may be higher; "
    "export from before the shaking until after it.",
)
INCREDIBLE = Flag(
    code="beyond_any_earthquake",
    message="The motion is stronger than an earthquake's; check that the camera is still fixed, "
    "and the units in its profile.",
)
INSENSITIVE = Flag(
    code="too_insensitive",
    message="Even the strongest shaking might not show in this footage; "
    "use more light or a higher resolution.",
)
ADD_AN_AXIS = Flag(
    code="add_an_axis",
    message="Only part of the horizontal shaking shows; "
    "a second camera facing at a right angle to this one would see the rest.",
)


@dataclass(frozen=True)
class Reading:
    shaking: Shaking
    intensity: float
    """Of all three components."""
    unseen_sigma: float

    @property
    def sigma(self) -> float:
        return math.hypot(self.shaking.intensity_sigma, self.unseen_sigma)

    @property
    def advice(self) -> Flag | None:
        limited_by_axes = self.unseen_sigma > self.shaking.intensity_sigma
        one_sided = len(self.shaking.motion.horizontals_gal) < 2
        return ADD_AN_AXIS if limited_by_axes and one_sided else self.shaking.advice


def read(shaking: Shaking) -> Reading:
    motion = shaking.motion
    shaking = replace(shaking, intensity_sigma=max(shaking.intensity_sigma, MIN_SIGMA))
    if not shaking.lower_bound and is_cut_off(motion):
        shaking = replace(shaking, lower_bound=True, flags=(*shaking.flags, CUT_OFF))
    allowance, sigma = UNSEEN_AXES[len(motion.horizontals_gal), "z" in motion.gal]
    return Reading(shaking, jma_intensity(motion) + shaking.intensity_offset + allowance, sigma)


def credible(estimate: Estimate) -> Estimate:
    """The estimate, unless its figures cannot be true or say nothing."""
    if isinstance(estimate, Quiet) and not estimate.intensity_at_most <= MAX_USEFUL_BOUND:
        return Unusable(INSENSITIVE)
    if isinstance(estimate, Shaking):
        if not np.isfinite(list(estimate.motion.gal.values())).all():
            return Unusable(INCREDIBLE)
        intensity = jma_intensity(estimate.motion) + estimate.intensity_offset
        if not -math.inf < intensity - estimate.intensity_sigma <= MAX_CREDIBLE_INTENSITY:
            return Unusable(INCREDIBLE)
    return estimate
