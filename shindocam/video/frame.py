"""A frame as the methods see it: upright, with square pixels, cropped to one camera's pane."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Picture:
    """What all the frames of a clip share."""

    width: int
    height: int
    usable: Image
    """255 where a method may look and 0 under the profile's masks, as OpenCV takes a mask."""
    readout: tuple[int, int] = (0, 1)
    """The direction (x, y) in which a rolling shutter crosses the picture."""


@dataclass(frozen=True, eq=False)
class Frame:
    """One picture. It holds the decoder's buffer, so keep few, and never write to it."""

    index: int
    stamp_s: float
    """Provisional, and always rising. True times come from the `Timeline`, after the last frame."""
    luma: Image
    """Rows by columns. It is a view where it can be, so its rows may be padded."""
    keyframe: bool = False
    to_bgr: Callable[[], Image] | None = field(default=None, repr=False)

    @cached_property
    def bgr(self) -> Image:
        """The colours, converted on first use: that costs about as much as decoding."""
        return self.to_bgr() if self.to_bgr else np.dstack([self.luma] * 3)
