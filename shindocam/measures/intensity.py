"""JMA instrumental seismic intensity (JMA Notification No. 4 of 1996) and its classes."""

import math
from bisect import bisect_right
from typing import get_args

import numpy as np

from shindocam.measurement import JmaClass
from shindocam.measures.filtering import apply_gain, upsample
from shindocam.motion import Floats, Motion

CLASSES: tuple[JmaClass, ...] = get_args(JmaClass)
CLASS_STARTS = (0.5, 1.5, 2.5, 3.5, 4.5, 5.0, 5.5, 6.0, 6.5)
"""The intensity at which each class from 1 to 7 begins."""

EXCEEDED_FOR_S = 0.3
# JMA's instruments sample at this rate. At a camera's, 0.3 s would be a handful of samples.
REFERENCE_HZ = 100.0
# Far below any instrument's noise; it keeps the intensity of a still record finite.
STILLNESS_GAL = 1e-4


def jma_gain(frequency_hz: Floats) -> Floats:
    """The product of JMA's period, low-cut and high-cut filters, for frequencies above zero."""
    high_cut = np.polynomial.polynomial.polyval(
        (frequency_hz / 10) ** 2, (1, 0.694, 0.241, 0.0557, 0.009664, 0.00134, 0.000155)
    )
    low_cut = 1 - np.exp(-((frequency_hz / 0.5) ** 3))
    return np.asarray(np.sqrt(low_cut / (frequency_hz * high_cut)))


def jma_intensity(motion: Motion) -> float:
    """I = 2 log10 a + 0.94, where the filtered vector reaches `a` for 0.3 s in total.

    It is unrounded, and of the axes that `motion` holds.
    """
    fine = [upsample(trace, motion.sample_hz, REFERENCE_HZ) for trace in motion.gal.values()]
    vector_gal = np.linalg.norm([apply_gain(*pair, jma_gain) for pair in fine], axis=0)
    rank = min(round(EXCEEDED_FOR_S * fine[0][1]), len(vector_gal))
    level_gal = np.partition(vector_gal, -rank)[-rank]
    return 2 * math.log10(max(level_gal, STILLNESS_GAL)) + 0.94


def displayed_intensity(intensity: float) -> float:
    """As JMA publishes it: rounded to two decimals, then cut to one."""
    return math.floor(intensity * 100 + 0.5 + 1e-9) // 10 / 10


def jma_class(intensity: float) -> JmaClass:
    return CLASSES[bisect_right(CLASS_STARTS, displayed_intensity(intensity))]
