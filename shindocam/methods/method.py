"""The shape that all the methods share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol, TypeVar, cast

from shindocam.methods.estimate import Estimate
from shindocam.profile import Profile
from shindocam.video.frame import Frame, Picture
from shindocam.video.sound import Sound
from shindocam.video.timeline import Timeline


class Watcher(Protocol):
    def watch(self, frame: Frame) -> None:
        """Take what is needed from each frame in turn, repeats included."""


W = TypeVar("W", bound=Watcher)


@dataclass(frozen=True)
class Viewing:
    """One pass through a clip. The profile's pixels count from the corner of `picture`."""

    profile: Profile
    picture: Picture
    listen: Callable[[float], Sound | None] = lambda top_hz: None
    """Reads the same stretch's sound, up to the given frequency."""
    watchers: dict[object, Watcher] = field(default_factory=dict)

    def shared(self, kind: Callable[["Viewing"], W]) -> W:
        """The pass's one watcher of this kind. It sees each frame before whoever asked for it."""
        if kind not in self.watchers:
            self.watchers[kind] = kind(self)
        return cast(W, self.watchers[kind])

    def show(self, frame: Frame) -> None:
        for watcher in self.watchers.values():
            watcher.watch(frame)


class Method(Watcher, Protocol):
    """One way to read shaking from a clip."""

    def __init__(self, viewing: Viewing) -> None: ...

    @staticmethod
    def suits(profile: Profile) -> bool:
        """Whether to run unasked. Asked by name, a method runs anyway, and says what it lacks."""

    def estimate(self, timeline: Timeline) -> Estimate: ...
