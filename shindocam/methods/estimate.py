"""What a method hands back. A fault of the footage is an answer here, not an exception."""

from dataclasses import dataclass

from shindocam.measurement import Flag
from shindocam.motion import Motion
from shindocam.profile import Pixel


@dataclass(frozen=True)
class Shaking:
    """The floor's motion, on the axes that the method saw."""

    motion: Motion
    band_hz: tuple[float, float]
    intensity_sigma: float
    """Of the axes seen. The allowance for the others is made once, for all methods alike."""
    intensity_offset: float = 0.0
    """What the method knows `motion` to lack, such as the shaking outside `band_hz`."""
    lower_bound: bool = False
    flags: tuple[Flag, ...] = ()
    advice: Flag | None = None
    tracked_px: tuple[Pixel, ...] = ()


@dataclass(frozen=True)
class Quiet:
    """Good footage in which the method saw no earthquake."""

    intensity_at_most: float
    flags: tuple[Flag, ...] = ()
    advice: Flag | None = None
    tracked_px: tuple[Pixel, ...] = ()


@dataclass(frozen=True)
class Unusable:
    """Footage from which the method cannot tell."""

    reason: Flag


Estimate = Shaking | Quiet | Unusable
