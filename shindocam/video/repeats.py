"""Find the frames that a recorder wrote twice to fill a higher rate than its camera's.

A repeat is rarely identical, since it is compressed again, and in a still scene every frame looks
like one. So repeats are told only where the picture moves, and their rhythm is carried from there
into the rest of the clip.
"""

import math
from array import array
from collections import deque
from dataclasses import dataclass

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
# The frames on either side of a true repeat differ at least as much as each does from it.
TURNING_RATIO = 0.7
# A rhythm needs this many beats, and must explain this share of the repeats. A slow moment can
# pass for a repeat, but a repeat never passes for a new picture, so such a miss counts heavily.
MIN_BEATS = 8
MIN_EXPLAINED_SHARE = 0.65
MISS_PENALTY = 10
# Camera and file rates are mostly in a simple ratio, which holds far from where it was seen.
SIMPLE_RATES = tuple(n / d for d in range(2, 31) for n in range(1, d) if math.gcd(n, d) == 1)
# Without a rhythm, a repeat is believed only amid movement of this share of the pixels: in less,
# an encoder skips real frames.
PLAIN_MOVEMENT = 0.1
# Keeps a phase of exactly zero from rounding to just under one.
_EPSILON = 1e-6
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
        slow = _usual_run(repeat, fresh) > SHORT_RUNS[0]
        if not slow:
            repeat, fresh = _tell(changes, movement, *SHORT_RUNS)
            repeat &= _abrupt(repeat, fresh)
            repeat &= ~_turning_points(changes, np.array(self._from_third_last))
        if rhythm := _rhythm(repeat, fresh, changes):
            return rhythm
        if not slow:
            repeat &= _around(movement, SHORT_RUNS[0]) > PLAIN_MOVEMENT
        if repeat.sum() < MIN_BEATS:
            return Exposures(np.ones(len(changes), dtype=bool))
        return _thinned(repeat, fresh)


def _changed(sample: Image, earlier: Image) -> float:
    """Lamps flicker in a rhythm of their own, so brightness is matched first."""
    matched = cv2.convertScaleAbs(earlier, alpha=cv2.mean(sample)[0] / (cv2.mean(earlier)[0] or 1))
    return np.count_nonzero(cv2.absdiff(sample, matched) > CHANGED_LEVELS) / sample.size


def _around(movement: Floats, reach: int) -> Floats:
    """The most movement before each frame or the most after it, whichever is less."""
    most = sliding_window_view(np.pad(movement, reach), reach).max(axis=1)
    return np.asarray(np.minimum(most[: len(movement)], most[reach + 1 :]))


def _tell(changes: Floats, movement: Floats, reach: int, moving: float) -> tuple[Marks, Marks]:
    """The frames that look like repeats, and those that surely are not."""
    around = _around(movement, reach)
    lively = around > moving
    return lively & (changes < REPEAT_RATIO * around), lively & (movement > FRESH_RATIO * around)


def _abrupt(repeat: Marks, fresh: Marks) -> Marks:
    """Repeats stand right between new pictures, while a lull in the motion fades in and out."""
    others = np.flatnonzero(~repeat)
    following = np.searchsorted(others, np.arange(len(repeat)))
    return fresh[others[following - 1]] & fresh[others.take(following, mode="clip")]


def _turning_points(changes: Floats, from_third_last: Floats) -> Marks:
    """Two frames on either side of a swing's peak are alike, but so are their outer neighbours."""
    sides = np.minimum(np.roll(changes, 1), np.roll(changes, -1))
    return np.roll(from_third_last, -1) < TURNING_RATIO * sides


def _usual_run(repeat: Marks, fresh: Marks) -> int:
    """The median number of repeats between one fresh frame and the next."""
    runs = np.diff(np.cumsum(repeat)[fresh])
    return int(np.median(runs)) if len(runs) >= MIN_BEATS else 0


def _rhythm(repeat: Marks, fresh: Marks, changes: Floats) -> Exposures | None:
    """Fit exposure number = floor(rate · frame number + phase), as rate conversion gives."""
    if min(repeat.sum(), fresh.sum()) < MIN_BEATS:
        return None
    told = np.flatnonzero(repeat | fresh)
    size = 1 << (64 * len(fresh)).bit_length()
    strength = np.abs(np.fft.rfft((repeat | fresh) * (fresh - fresh[told].mean()), size))
    beat = float(strength.argmax() / size)
    # In a lull, the encoder's touching up of a repeat can outdo the motion, and counts little.
    plainness = np.minimum(changes[told] / np.median(changes[fresh]), 1) ** 2
    points = np.where(repeat[told], 1.0, -MISS_PENALTY * plainness)
    best, needed = None, max(MIN_EXPLAINED_SHARE * repeat.sum(), MIN_BEATS - 1)
    for rate in (*SIMPLE_RATES, beat, 1 - beat):
        if not 0 < rate <= 1 - MIN_REPEAT_SHARE:
            continue
        # A frame is a repeat when its phase lies on an arc of length 1 − rate. Try every arc.
        phases = (rate * told + _EPSILON) % 1
        order = np.argsort(phases)
        circle = np.concatenate([phases[order], phases[order] + 1])
        running = np.concatenate([[0], np.cumsum(np.tile(points[order], 2))])
        starts = phases[order] - _EPSILON / 2
        first, last = np.searchsorted(circle, [starts, starts + 1 - rate])
        scores = running[last] - running[first]
        if scores.max() > needed:
            needed = scores.max()
            everywhere = (rate * np.arange(len(fresh)) + _EPSILON - starts[scores.argmax()]) % 1
            best = Exposures(everywhere >= 1 - rate, rate)
    return best


def _thinned(repeat: Marks, fresh: Marks) -> Exposures:
    """Without a rhythm: drop the sure repeats, and thin the still stretches to the same rate."""
    spacing = _usual_run(repeat, fresh) + 1
    index = np.arange(len(fresh))
    since_fresh = index - np.maximum.accumulate(np.where(fresh, index, 0))
    return Exposures(~repeat & (since_fresh % spacing == 0))
