"""Go through a clip of any length, the likeliest stretches first."""

import time
from collections.abc import Callable
from functools import partial

from shindocam.errors import InputError
from shindocam.measurement import Flag
from shindocam.outcome import Analysis
from shindocam.video.clip import DAMAGED
from shindocam.video.contents import Contents
from shindocam.video.search import RIVAL_SHARE, Stretch, shortcuts, sweep

REPORT_INTERVAL_S = 0.1
# Two overlapping stretches see the same shaking. The one that holds all of it wins by this much.
WHOLE_SHAKING_PREFERENCE = 0.15

PART_ANALYSED = Flag(
    code="part_analysed",
    message="Only the part of this long clip around the shaking was analysed; "
    "export any other earthquake in it as a clip of its own.",
)


class Progress:
    """Tells a caller how far the work is, and that it is alive."""

    def __init__(self, listener: Callable[[float], object] | None) -> None:
        self._listener = listener
        self._told_at_s = -REPORT_INTERVAL_S
        self._fraction = 0.0
        self._start = self._share = 0.0
        self._packets = range(1)

    def begin(self, stretch: Stretch, share_of_rest: float) -> None:
        self._start, self._share = self._fraction, share_of_rest * (1 - self._fraction)
        self._packets = range(stretch.key, stretch.stop)

    def reached(self, packet: int) -> None:
        if packet in self._packets:
            done = (packet - self._packets.start) / len(self._packets)
            self._fraction = self._start + self._share * done
        self.pulse()

    def pulse(self) -> None:
        if self._listener and time.monotonic() - self._told_at_s >= REPORT_INTERVAL_S:
            self._told_at_s = time.monotonic()
            self._listener(self._fraction)

    def finish(self) -> None:
        if self._listener:
            self._listener(1.0)


def strongest(
    contents: Contents,
    event_s: float | None,
    progress: Progress,
    measure: Callable[[Stretch], Analysis],
) -> Analysis:
    """The event's shaking if it is where the hint says, and otherwise the clip's strongest."""
    everything = sweep(contents)
    if len(everything) > 1:
        measure = partial(_despite_damage, measure)
        for stretches in shortcuts(contents, event_s):
            found = _best(stretches, progress, measure, share=0.5)
            if _is_whole(found):
                progress.finish()
                return found.model_copy(update={"flags": (*found.flags, PART_ANALYSED)})
    found = _best(everything, progress, measure, share=0.95)
    progress.finish()
    return found


def _despite_damage(measure: Callable[[Stretch], Analysis], stretch: Stretch) -> Analysis:
    """Some minutes that cannot be decoded are no reason to refuse an hour."""
    try:
        return measure(stretch)
    except InputError as error:
        if error.code != "not_video":
            raise
        return Analysis(status="unusable", flags=(DAMAGED,))


def _best(
    stretches: list[Stretch],
    progress: Progress,
    measure: Callable[[Stretch], Analysis],
    share: float,
) -> Analysis:
    best, rival_activity = None, 0.0
    for done, stretch in enumerate(stretches):
        if stretch.activity < rival_activity:
            break
        each = share / len(stretches)
        progress.begin(stretch, each / (1 - done * each))
        found = measure(stretch)
        if _is_whole(found):
            rival_activity = max(rival_activity, RIVAL_SHARE * stretch.activity)
        best = max(best or found, found, key=_rank)
    assert best is not None
    return best


def _is_whole(found: Analysis) -> bool:
    return found.status == "measured" and not found.lower_bound


def _rank(found: Analysis) -> tuple[int, float]:
    """Shaking first. Then a stretch that cannot tell, since the earthquake may be in it."""
    if found.intensity is not None:
        return 2, found.intensity + WHOLE_SHAKING_PREFERENCE * _is_whole(found)
    return (1, 0) if found.intensity_at_most is None else (0, found.intensity_at_most)
