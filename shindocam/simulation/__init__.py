"""Footage of earthquakes that never happened, with the truth beside it.

Nothing here imports the tracking or the inversion, and the picture holds effects that they do not
model, so that an error which the two would share cannot hide.
"""

from shindocam.simulation.filming import Clip, film
from shindocam.simulation.ground import earthquake, sine, stillness
from shindocam.simulation.setups import (
    Boxes,
    Bracket,
    Disturbance,
    Encoding,
    Lens,
    Rig,
    Sensor,
    Setup,
    Tone,
    Weight,
)

__all__ = [
    "Boxes",
    "Bracket",
    "Clip",
    "Disturbance",
    "Encoding",
    "Lens",
    "Rig",
    "Sensor",
    "Setup",
    "Tone",
    "Weight",
    "earthquake",
    "film",
    "sine",
    "stillness",
]
