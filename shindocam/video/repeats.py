"""Find the frames that a recorder wrote twice to fill a higher rate than its camera's.

A repeat is rarely identical, since it is compressed again, and in a still scene every frame looks
like one. So repeats are told only where the picture moves, and their rhythm is carried from there
into the rest of the clip.
"""

import math
from array import array
from collections import deque
from dataclasses import dataclass
from fractions import Fraction

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from shindocam.motion import Floats
from shindocam.video.frame import Image

Marks = NDArray[np.bool_]

SAMPLED_PIXELS = 8000
# Compressing the same picture again changes few pixels by more grey levels than this.
CHANGED_LEVELS = 6
# A repeat changes this much less than the frames around it; a new exposure, at least this much.
REPEAT_RATIO = 0.04
FRESH_RATIO = 0.25
# How many frames to look each way, and the share of pixels that must change there. Long runs of
# repeats need more, or the ticking of a burnt-in clock would pass for one frame a second.
SHORT_RUNS = (3, 0.003)
LONG_RUNS = (32, 0.01)
# A rhythm needs this many beats, and must explain this share of the frames that can be told.
MIN_BEATS = 8
RHYTHM_AGREEMENT = 0.95
# Rarer repeats are treated as lost frames, not as a slower camera.
MIN_REPEAT_SHARE = 0.08


@dataclass(frozen=True, eq=False)
class Exposures:
    fresh: Marks
    """For each frame, whether it is a new picture."""
    per_frame: float | None = None
    """Exposures for each frame of the file, when they are evenly spaced and fewer than one."""


class ChangeMeter:
    """The share of pixels that differ between each frame and those before it."""

    def __init__(self) -> None:
        self._recent: deque[Image] = deque(maxlen=3)
        self._from_last = array("d")
        self._from_third_last = array("d")
        self._keyframes = array("b")

    @property
    def changes(self) -> Floats:
        return np.array(self._from_last)

    def watch(self, luma: Image, keyframe: bool) -> None:
        stride = max(1, round(math.sqrt(luma.size / SAMPLED_PIXELS)))
        sample = luma[::stride, ::stride].copy()
        self._from_last.append(_changed(sample, self._recent[-1]) if self._recent else 0)
        self._from_third_last.append(_changed(sample, self._recent[0]) if self._recent else 0)
        self._keyframes.append(keyframe)
        self._recent.append(sample)

    def exposures(self) -> Exposures:
        changes = self.changes
        keyframes = np.array(self._keyframes, dtype=bool)
        # A keyframe redraws a still picture, unless every frame is one.
        movement = changes if keyframes.mean() > 0.5 else np.where(keyframes, 0, changes)
        repeat, fresh = _tell(changes, movement, *LONG_RUNS)
        if _usual_run(repeat, fresh) <= SHORT_RUNS[0]:
            repeat, fresh = _tell(changes, movement, *SHORT_RUNS)
            repeat &= ~_turning_points(changes, np.array(self._from_third_last))
        if repeat.sum() < MIN_BEATS:
            return Exposures(np.ones(len(changes), dtype=bool))
        if repeat.sum() >= MIN_REPEAT_SHARE * (repeat | fresh).sum():
            return _rhythm(repeat, fresh) or _thinned(repeat, fresh)
        return Exposures(~repeat)


def _changed(sample: Image, earlier: Image) -> float:
    return np.count_nonzero(cv2.absdiff(sample, earlier) > CHANGED_LEVELS) / sample.size


def _tell(changes: Floats, movement: Floats, reach: int, moving: float) -> tuple[Marks, Marks]:
    """The frames that are surely repeats, and those that are surely not."""
    most = sliding_window_view(np.pad(movement, reach), reach).max(axis=1)
    around = np.minimum(most[: len(changes)], most[reach + 1 :])
    lively = around > moving
    return lively & (changes < REPEAT_RATIO * around), lively & (movement > FRESH_RATIO * around)


def _turning_points(changes: Floats, from_third_last: Floats) -> Marks:
    """Two frames on either side of a swing's peak are alike, but so are their outer neighbours."""
    sides = np.minimum(np.roll(changes, 1), np.roll(changes, -1))
    return np.roll(from_third_last, -1) < FRESH_RATIO * sides


def _usual_run(repeat: Marks, fresh: Marks) -> int:
    """The median number of repeats between one fresh frame and the next."""
    runs = np.diff(np.cumsum(repeat)[fresh])
    return int(np.median(runs)) if len(runs) >= MIN_BEATS else 0


def _rhythm(repeat: Marks, fresh: Marks) -> Exposures | None:
    """Fit exposure number = floor(rate · frame number + phase), as rate conversion gives."""
    told = repeat | fresh
    share = fresh.sum() / told.sum()
    size = 1 << (64 * len(fresh)).bit_length()
    strength = np.abs(np.fft.rfft(np.where(told, fresh - share, 0), size))
    beats = np.fft.rfftfreq(size)
    # Long runs have strong harmonics, and the edges of the lively stretches leak near zero.
    rarer = min(share, 1 - share)
    near = (beats > 0.5 * rarer) & (beats < 1.6 * rarer)
    if fresh.sum() < MIN_BEATS or not near.any():
        return None
    beat = float(beats[near][strength[near].argmax()])
    # Rates are mostly in a simple ratio, and a simple one holds far from where it was seen.
    simple = float(Fraction(beat).limit_denominator(12))
    edges = np.arange(-1, len(fresh))
    best, agreement = None, RHYTHM_AGREEMENT
    for rate in (simple, 1 - simple, beat, 1 - beat):
        for phase in np.linspace(0.01, 1.01, 64, endpoint=False):
            predicted = np.diff(np.floor(rate * edges + phase)) > 0
            score = min(predicted[fresh].mean(), 1 - predicted[repeat].mean())
            if score > agreement:
                best, agreement = Exposures(predicted, rate), score
    return best


def _thinned(repeat: Marks, fresh: Marks) -> Exposures:
    """Without a rhythm: drop the sure repeats, and thin the still stretches to the same rate."""
    spacing = _usual_run(repeat, fresh) + 1
    index = np.arange(len(fresh))
    since_fresh = index - np.maximum.accumulate(np.where(fresh, index, 0))
    return Exposures(~repeat & (since_fresh % spacing == 0))
