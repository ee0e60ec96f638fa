"""Balls on strings, solved as spherical pendulums with no small-angle assumption."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from shindocam.motion import GRAVITY_GAL, Floats
from shindocam.simulation.optics import Optics, Viewpoint
from shindocam.simulation.props import draw_ball, rgb
from shindocam.simulation.setups import Picture, Weight
from shindocam.simulation.timeline import STEP_S, at

GRAVITY_M_S2 = GRAVITY_GAL / 100
# In picture heights.
LONGEST_STRING, BALL_RADIUS, PIVOT_ABOVE_MIDDLE = 0.36, 0.024, 0.22
# cv2.line takes coordinates with this many binary places.
LINE_BITS = 4


@dataclass(frozen=True)
class HangingWeight:
    weight: Weight
    pivot_m: Floats
    path_m: Floats

    def draw(self, frame: Picture, view: Viewpoint, frame_s: float) -> None:
        time_s = view.time_seen_s(frame_s, at(self.path_m, frame_s))
        ball_m = at(self.path_m, time_s)
        ends_px = view.project_px(np.array([self.pivot_m, ball_m]), time_s)
        pivot, ball = np.round(ends_px * 2**LINE_BITS).astype(int).tolist()
        cv2.line(frame, pivot, ball, (45, 45, 45), 1, cv2.LINE_AA, LINE_BITS)
        nearer = (self.pivot_m @ view.optics.axes[2]) / (ball_m @ view.optics.axes[2])
        draw_ball(frame, ends_px[1], BALL_RADIUS * len(frame) * nearer, rgb(self.weight.color))


def hang_weights(
    weights: Sequence[Weight], optics: Optics, floor_m_s2: Floats
) -> list[HangingWeight]:
    """From one level bar, as near the lens as shows them well."""
    lens, hung = optics.lens, []
    for place, weight in enumerate(weights, 1):
        longest_m = max(other.length_cm for other in weights) / 100
        depth_m = longest_m * optics.focal_px / (LONGEST_STRING * lens.height_px)
        column_px = lens.width_px * (0.1 + 0.8 * place / (len(weights) + 1))
        ray = optics.rays(np.array([column_px, (0.5 - PIVOT_ABOVE_MIDDLE) * lens.height_px]))
        pivot_m = ray @ optics.axes * depth_m
        hung.append(HangingWeight(weight, pivot_m, pivot_m + swing_m(weight, floor_m_s2)))
    return hung


def swing_m(weight: Weight, floor_m_s2: Floats) -> Floats:
    """The ball's place from its pivot at each step: Verlet's rule, with the string held taut."""
    length_m, angle_rad = weight.length_cm / 100, math.radians(weight.released_deg)
    drag = weight.damping * math.sqrt(GRAVITY_M_S2 / length_m) * STEP_S
    kept = (1 - drag) / (1 + drag)
    x, y, z = length_m * math.sin(angle_rad), 0.0, -length_m * math.cos(angle_rad)
    dx = dy = dz = 0.0
    path_m = []
    for fall_x, fall_y, fall_z in (
        -(floor_m_s2 + np.array([0, 0, GRAVITY_M_S2])) * STEP_S**2
    ).tolist():
        path_m.append((x, y, z))
        dx, dy, dz = kept * dx + fall_x, kept * dy + fall_y, kept * dz + fall_z
        # The string pulls along itself, by just enough to keep its length.
        along = (x * dx + y * dy + z * dz) / length_m**2
        across2 = (dx * dx + dy * dy + dz * dz) / length_m**2 - along**2
        pull = 1 + along - math.sqrt(1 - across2)
        dx, dy, dz = dx - pull * x, dy - pull * y, dz - pull * z
        x, y, z = x + dx, y + dy, z + dz
    return np.array(path_m)
