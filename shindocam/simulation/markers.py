"""Coloured dots on the board that a rig faces."""

from dataclasses import dataclass

import numpy as np

from shindocam.motion import Floats
from shindocam.simulation.optics import Optics, Viewpoint
from shindocam.simulation.props import draw_ball, rgb
from shindocam.simulation.setups import Picture

# Both in picture heights.
PLACES = ((-0.2, -0.15), (0.18, -0.12), (0.2, 0.16), (-0.16, 0.14))
RADIUS = 0.016


@dataclass(frozen=True)
class Marker:
    place_m: Floats
    color: Floats

    def draw(self, frame: Picture, view: Viewpoint, frame_s: float) -> None:
        centre_px = view.project_px(self.place_m, view.time_seen_s(frame_s, self.place_m))
        draw_ball(frame, centre_px, RADIUS * len(frame), self.color)


def pin_markers(optics: Optics, distance_m: float, color: str) -> list[Marker]:
    rays = optics.rays(optics.centre_px + np.array(PLACES) * optics.lens.height_px)
    return [Marker(place_m, rgb(color)) for place_m in rays @ optics.axes * distance_m]
