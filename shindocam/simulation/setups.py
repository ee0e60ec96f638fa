"""What is filmed and with what. The defaults are an ordinary shop's ceiling camera."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from shindocam.motion import Axis

Picture = NDArray[np.uint8]
"""Rows, columns and RGB or RGBA."""
Disturbance = Literal["knock", "lorry", "crowd", "trolley", "pan", "zoom", "hand_held", "light"]


@dataclass(frozen=True)
class Lens:
    width_px: int = 320
    height_px: int = 240
    hfov_deg: float = 80
    """From edge to edge, as a data sheet gives it."""
    tilt_deg: float = 25
    barrel: float = 0.04
    """How much farther out a pinhole would show what is at the picture's left and right edges."""


@dataclass(frozen=True)
class Bracket:
    """An arm that hangs from the ceiling or sticks out of a wall, and bends."""

    kind: Literal["ceiling", "wall"] = "ceiling"
    arm_m: float = 0.2
    natural_hz: float = 5.0
    damping: float = 0.05
    axis_ratio: float = 1.03
    """The sideways natural frequency over the other one. `natural_hz` lies between them."""
    second_mode: float = 0.03
    """What a second, faster mode adds to the bend under a steady load."""
    slip_deg: float = 0.0
    """How far the ball joint gives, for good, while the load is greatest."""


@dataclass(frozen=True)
class Rig:
    """A camera that moves with the floor and faces a board that stands still."""

    distance_m: float = 1.0
    color: str | None = "#28d228"
    """Of four markers on a plain board. Without it, the board bears a picture."""


@dataclass(frozen=True)
class Sensor:
    fps: float = 30
    readout_s: float = 0.015
    """Of the rolling shutter, from the top row to the bottom one."""
    exposure_s: float = 0.004
    noise: float = 1.5
    """Standard deviation, in grey levels."""
    flicker: float = 0.0
    """The share of the light that beats with the mains."""
    brightness: float = 1.0
    clock: bool = True
    dropped: float = 0.0
    """The share of frames that are lost. The others keep their times."""
    repeated: float = 0.0
    """The share of frames that are copies of the one before."""


@dataclass(frozen=True)
class Encoding:
    codec: str = "libx264"
    crf: int = 20
    keyframe_s: float = 2.0
    audio_codec: str = "aac"
    audio_hz: int = 16_000


@dataclass(frozen=True)
class Weight:
    """A ball on a string, free to swing in any direction."""

    color: str = "#d22828"
    length_cm: float = 9.1
    damping: float = 0.01
    released_deg: float = 0.0
    """The sideways angle from which it is let go at the first frame."""


@dataclass(frozen=True)
class Boxes:
    """Cartons that are free to slide. One more stands beside them, fixed to the floor."""

    count: int = 2
    kinetic_friction: float = 0.25
    static_friction: float = 0.3


@dataclass(frozen=True)
class Tone:
    """One axis of an accelerometer on the sound track."""

    axis: Axis = "x"
    carrier_hz: float = 1020
    hz_per_gal: float = 0.125


@dataclass(frozen=True)
class Setup:
    lens: Lens = field(default_factory=Lens)
    mount: Bracket | Rig | None = field(default_factory=Bracket)
    """None is a camera fixed so stiffly that the room never moves in its picture."""
    sensor: Sensor = field(default_factory=Sensor)
    encoding: Encoding = field(default_factory=Encoding)
    photo: Picture | None = None
    """RGB. Without it, a shop is drawn."""
    people: int = 0
    weights: tuple[Weight, ...] = ()
    boxes: Boxes | None = None
    tones: tuple[Tone, ...] = ()
    disturbance: Disturbance | None = None
