"""How much of a clip, and of its shaking, the tracker saw."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shindocam.measurement import Flag
from shindocam.methods.target import flags
from shindocam.motion import Floats

SHORTEST_CLIP_S = 2.0
LEAST_FRAMES = 12
# Strong shaking lasts longer than this, so a shorter blind spell cannot hide all of it.
HIDES_A_QUAKE_S = 4.0
LEAST_SEEN_SHARE = 0.6
# The envelope bridges a shorter gap.
SHORTEST_GAP_S = 0.8
# Shaking that is still at this share of its peak may well have been as strong out of view.
STILL_STRONG_SHARE = 0.45
# The scatter of what is missed when the picture stops at the very peak.
MISSED_SIGMA = 0.3


@dataclass(frozen=True)
class Missed:
    flags: tuple[Flag, ...]
    """For a view that was lost. A clip cut short is flagged once, for all methods alike."""
    sigma: float


def too_short(times_s: Floats) -> bool:
    return len(times_s) < LEAST_FRAMES or times_s[-1] - times_s[0] < SHORTEST_CLIP_S


def watched_throughout(times_s: Floats, seen: NDArray[np.bool_]) -> bool:
    """Whether having seen no earthquake means that there was none."""
    blind_s = np.diff(times_s, append=times_s[-1]) * ~seen
    spells_s = np.bincount(np.cumsum(seen), blind_s)
    seen_share = 1 - blind_s.sum() / (times_s[-1] - times_s[0])
    return bool(spells_s.max() < HIDES_A_QUAKE_S and seen_share > LEAST_SEEN_SHARE)


def missed_shaking(seen_s: Floats, level: Floats, clip_s: Floats) -> Missed:
    """From the shaking's envelope at the times when it was seen, and the times of all frames."""
    shares = level / level.max()
    edges_s = np.concatenate([clip_s[:1], seen_s, clip_s[-1:]])
    gaps = np.diff(edges_s) > SHORTEST_GAP_S
    beside_gap = shares[gaps[:-1] | gaps[1:]].max(initial=0)
    at_edge = max(shares[0], shares[-1], beside_gap)
    return Missed(
        (flags.VIEW_LOST,) if beside_gap > STILL_STRONG_SHARE else (),
        float(np.interp(at_edge, (STILL_STRONG_SHARE, 1), (0, MISSED_SIGMA))),
    )
