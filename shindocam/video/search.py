"""Where to look for the shaking in a long export, so that most of it need not be decoded.

When the whole picture moves, predicted frames grow. That finds strong shaking at the cost of
reading the file, but it proves nothing by finding none: a constant bit rate, Motion JPEG or a
crowd can hide it. So a search that finds no shaking ends by going through everything.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_dilation, find_objects, label, uniform_filter1d

from shindocam.motion import Floats
from shindocam.video.contents import Contents

# The most that is analysed in one piece, which bounds memory. Great earthquakes shake for about
# three minutes. The frame count keeps that bound at high frame rates.
STRETCH_S = 240.0
STRETCH_FRAMES = 15_000
# Pieces overlap by this share, so that any minute of shaking is whole in one of them.
OVERLAP = 0.25
# The methods measure their noise in the calm before the shaking, and want its tail too.
MARGIN_S = 15
# S waves cross 400 km in this time, and little that a camera can see travels further.
TRAVEL_S = 120
# Shaking lasts longer than a change of light or a passer-by at the lens.
SMOOTHING_S = 5
# A burst stands this many median deviations above the usual size of a predicted frame, within these
# ratios to it. In noisy footage, most bits go to the noise and shaking adds few.
BURST_DEVIATIONS = 8
BURST_RATIOS = (1.15, 2.0)
# Bits grow slowly with amplitude, so a burst under this share of another is far weaker shaking.
RIVAL_SHARE = 0.5
# With more of the clip than this in bursts, they save too little to be worth trying first.
MAX_BURST_SHARE = 0.3


@dataclass(frozen=True)
class Stretch:
    """Packets `first` up to `stop`, which can be decoded by starting from packet `key`."""

    key: int
    first: int
    stop: int
    start_s: float
    end_s: float
    activity: float = 0.0
    """Its largest predicted frames, as a multiple of the clip's usual size."""


def sweep(contents: Contents) -> list[Stretch]:
    """The whole clip, in overlapping pieces if it is long."""
    return _pieces(contents, 0.0, np.inf)


def shortcuts(contents: Contents, event_s: float | None) -> list[list[Stretch]]:
    """Sets of stretches to try in turn before a sweep, the cheapest and likeliest first."""
    bursts = _bursts(contents)
    if event_s is None or not -STRETCH_S < event_s < contents.times_s[-1]:
        return [bursts] if bursts else []
    timely = [each for each in bursts if event_s < each.end_s and each.start_s < event_s + TRAVEL_S]
    after_event = _pieces(contents, event_s - MARGIN_S, np.inf)[:1]
    others = [each for each in bursts if each not in timely]
    return [stretches for stretches in (timely, after_event, others) if stretches]


def _bursts(contents: Contents) -> list[Stretch]:
    """Where the compressed stream swells, the largest first."""
    activity = _activity(contents)
    unusual = np.clip(1 + BURST_DEVIATIONS * np.median(np.abs(activity - 1)), *BURST_RATIOS)
    # In a busy scene, rise above the everyday bustle, but not above the largest burst's rivals.
    bustle = min(2 * np.percentile(activity, 90) - 1, RIVAL_SHARE * activity.max())
    level = max(unusual, bustle)
    padded = binary_dilation(activity > level, iterations=MARGIN_S)
    if padded.mean() > MAX_BURST_SHARE:
        return []
    found = [
        piece
        for (seconds,) in find_objects(label(padded)[0])
        for piece in _pieces(contents, seconds.start, seconds.stop, activity[seconds].max())
    ]
    return sorted(found, key=lambda piece: -piece.activity)


def _activity(contents: Contents) -> Floats:
    """For each second, the bytes of its predicted frames over those of a usual second."""
    predicted = np.where(contents.keyframes, 0, contents.sizes)
    per_second = np.bincount(contents.times_s.astype(np.intp), predicted).astype(np.float64)
    smooth = uniform_filter1d(per_second, SMOOTHING_S)
    return np.asarray(smooth / max(float(np.median(smooth)), 1.0))


def _pieces(contents: Contents, start_s: float, end_s: float, activity: float = 0) -> list[Stretch]:
    times_s, keys = contents.times_s, np.flatnonzero(contents.keyframes)
    first, end = np.searchsorted(times_s, (start_s, end_s)).tolist()
    pieces = []
    while first < end:
        full = int(np.searchsorted(times_s, times_s[first] + STRETCH_S))
        stop = min(full, first + STRETCH_FRAMES, end)
        key = int(keys[keys <= first].max(initial=0))
        span_s = float(times_s[first]), float(times_s[stop - 1])
        pieces.append(Stretch(key, first, stop, *span_s, activity))
        first = end if stop == end else stop - int(OVERLAP * (stop - first))
    return pieces
