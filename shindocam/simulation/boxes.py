"""Cartons that stick and slip on the floor, under all three components of the shaking."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from shindocam.motion import GRAVITY_GAL, Floats
from shindocam.simulation.optics import Viewpoint
from shindocam.simulation.props import draw_card
from shindocam.simulation.setups import Boxes, Picture
from shindocam.simulation.shop import FLOOR_M
from shindocam.simulation.timeline import STEP_S, at, step_times_s

MARKED_FLOOR_M = np.array(
    [[-1, 4.6, FLOOR_M], [1, 4.6, FLOOR_M], [1, 2.6, FLOOR_M], [-1, 2.6, FLOOR_M]]
)
"""The square whose corners a profile gives: far left, far right, near right, near left."""
MARKED_SIZE_CM = (200, 200)
# Far to near, which is the order to draw them in. The first is the fixed one.
PLACES_M = ((0.2, 4.7), (-1.3, 3.7), (1.2, 3.2), (-0.2, 2.7))
TROLLEY_AISLE_M = (0.0, 2.4)
# No two cartons have quite the friction that was measured with one of them.
FRICTION_SCATTER = 0.02
FACE_PX = 64
# Each face of a unit cube that stands on the origin, clockwise from its top left as seen from
# outside, and how brightly it is lit.
FACES = (
    (((-0.5, 0.5, 1), (-0.5, -0.5, 1), (-0.5, -0.5, 0), (-0.5, 0.5, 0)), 0.65),
    (((0.5, -0.5, 1), (0.5, 0.5, 1), (0.5, 0.5, 0), (0.5, -0.5, 0)), 0.65),
    (((-0.5, -0.5, 1), (0.5, -0.5, 1), (0.5, -0.5, 0), (-0.5, -0.5, 0)), 0.82),
    (((-0.5, 0.5, 1), (0.5, 0.5, 1), (0.5, -0.5, 1), (-0.5, -0.5, 1)), 1.0),
)


@dataclass(frozen=True)
class Carton:
    faces_m: Floats
    cards: tuple[Picture, ...]
    path_m: Floats

    def draw(self, frame: Picture, view: Viewpoint, frame_s: float) -> None:
        time_s = view.time_seen_s(frame_s, at(self.path_m, frame_s))
        faces_px = view.project_px(self.faces_m + at(self.path_m, time_s), time_s)
        for card, corners_px in zip(self.cards, faces_px, strict=True):
            if cv2.contourArea(corners_px.astype(np.float32), oriented=True) > 1:
                draw_card(frame, card, corners_px)


def place_boxes(boxes: Boxes, floor_m_s2: Floats, random: Generator) -> list[Carton]:
    cartons = []
    for index in range(boxes.count + 1):
        grip = random.normal(1, FRICTION_SCATTER) if index else math.inf
        path_m = slide_m(floor_m_s2, grip * boxes.kinetic_friction, grip * boxes.static_friction)
        cartons.append(_carton(path_m, PLACES_M[index], random))
    return cartons


def trolley(steps: int, random: Generator) -> Carton:
    """A carton that is wheeled about: pushed along, with a stop and a pull back now and then."""
    times_s = step_times_s(steps)[:, None]
    rates_rad_s, phases_rad = random.uniform(0.8, 2.5, 3), random.uniform(0, 2 * np.pi, 3)
    pushed_m = (times_s - times_s.mean()) * np.array([0.3, 0, 0])
    wavering_m = np.sin(times_s * rates_rad_s + phases_rad) * np.array([0.35, 0.1, 0])
    return _carton(pushed_m + wavering_m, TROLLEY_AISLE_M, random)


def slide_m(floor_m_s2: Floats, kinetic_friction: float, static_friction: float) -> Floats:
    """Coulomb friction. While it slides, D̈ = −a − μ(g + a_z)·Ḋ/|Ḋ|."""
    place_m = velocity_m_s = 0j
    path_m = []
    for x_m_s2, y_m_s2, z_m_s2 in floor_m_s2.tolist():
        path_m.append((place_m.real, place_m.imag, 0))
        push_m_s2, pressed_m_s2 = -complex(x_m_s2, y_m_s2), max(GRAVITY_GAL / 100 + z_m_s2, 1e-9)
        if velocity_m_s or abs(push_m_s2) > static_friction * pressed_m_s2:
            velocity_m_s += push_m_s2 * STEP_S
            braking_m_s = kinetic_friction * pressed_m_s2 * STEP_S
            velocity_m_s *= 1 - braking_m_s / max(abs(velocity_m_s), braking_m_s)
            place_m += velocity_m_s * STEP_S
    return np.array(path_m)


def _carton(path_m: Floats, place_m: tuple[float, float], random: Generator) -> Carton:
    size_m = random.uniform([0.42, 0.35, 0.25], [0.6, 0.5, 0.4])
    return Carton(
        np.array([corners for corners, _ in FACES]) * size_m,
        tuple(_cardboard(light, random) for _, light in FACES),
        path_m + np.array([*place_m, FLOOR_M]),
    )


def _cardboard(light: float, random: Generator) -> Picture:
    card = np.full((FACE_PX, FACE_PX, 3), (200, 155, 100), np.uint8)
    card[:, 28:36] = (225, 200, 150)
    for left, top, width, height in random.integers([4, 4, 8, 6], [44, 48, 18, 14], (6, 4)):
        card[top : top + height, left : left + width] = random.choice([35, 70, 240])
    return np.dstack([card * light, np.full((FACE_PX, FACE_PX), 255)]).astype(np.uint8)
