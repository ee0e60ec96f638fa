"""When a motion begins and when it is strong, weighted by frequency as JMA intensity is."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from shindocam.measures.filtering import apply_gain
from shindocam.measures.intensity import jma_gain
from shindocam.motion import Floats, Motion

# Long enough to bridge the zero crossings of strong motion, which is mostly above 1 Hz.
SMOOTHING_S = 0.5
# Half the peak is 0.6 in intensity: weaker seconds do not decide it.
STRONG_SHARE = 0.5
# Shaking begins where it passes this share of its peak, and this many times the calm level.
ONSET_SHARE = 0.05
ONSET_OVER_CALM = 3.0
# Filters ring at a record's ends, so an end is judged over this long.
EDGE_S = 1.0


def envelope_gal(motion: Motion) -> Floats:
    power = sum(apply_gain(trace, motion.sample_hz, jma_gain) ** 2 for trace in motion.gal.values())
    smooth = uniform_filter1d(power, max(round(SMOOTHING_S * motion.sample_hz), 1))
    return np.asarray(np.sqrt(np.maximum(smooth, 0)))


def strong_span_s(motion: Motion) -> tuple[float, float]:
    envelope = envelope_gal(motion)
    strong_s = motion.times_s[envelope >= STRONG_SHARE * envelope.max()]
    return float(strong_s[0]), float(strong_s[-1])


def onset_s(motion: Motion) -> float:
    envelope = envelope_gal(motion)
    peak = envelope.max()
    calm = np.percentile(envelope, 10)
    level = np.clip(ONSET_OVER_CALM * calm, ONSET_SHARE * peak, STRONG_SHARE * peak)
    return float(motion.times_s[np.argmax(envelope >= level)])


def is_cut_off(motion: Motion) -> bool:
    """Whether the record starts or ends in strong shaking, so that stronger may lie beyond."""
    envelope = envelope_gal(motion)
    edge = max(round(EDGE_S * motion.sample_hz), 1)
    ends = max(np.median(envelope[:edge]), np.median(envelope[-edge:]))
    return bool(ends >= STRONG_SHARE * envelope.max())
