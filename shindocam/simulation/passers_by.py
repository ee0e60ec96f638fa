"""People and lorries: flat figures that cross the picture."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from shindocam.motion import Floats
from shindocam.simulation.optics import Viewpoint
from shindocam.simulation.props import draw_card
from shindocam.simulation.setups import Picture
from shindocam.simulation.shop import FLOOR_M, shelves

CROWD = 14
AISLE_HALF_M = 2.6
STEPS_HZ, BOB_M = 1.9, 0.025
STRIDES = (1, 4, 7, 4)
"""How far apart the feet are, in the figure's pixels, through one step."""
OUTLINE = np.array([[-0.5, 0, 1], [0.5, 0, 1], [0.5, 0, 0], [-0.5, 0, 0]])


@dataclass(frozen=True)
class Shopper:
    """Walks up and down an aisle."""

    poses: tuple[Picture, ...]
    height_m: float
    aisle_m: float
    speed_m_s: float
    head_start_s: float

    def draw(self, frame: Picture, view: Viewpoint, frame_s: float) -> None:
        walked_s = frame_s + self.head_start_s
        across_m = abs(self.speed_m_s * walked_s % (4 * AISLE_HALF_M) - 2 * AISLE_HALF_M)
        step = STEPS_HZ * walked_s % 1
        feet_m = (across_m - AISLE_HALF_M, self.aisle_m, FLOOR_M + BOB_M * np.cos(2 * np.pi * step))
        corners_m = OUTLINE * (0.55, 0, self.height_m) + feet_m
        pose = self.poses[int(step * len(self.poses))]
        draw_card(frame, pose, view.project_px(corners_m, frame_s))


@dataclass(frozen=True)
class Lorry:
    """Passes so near that for a while it is most of the picture."""

    side: Picture
    passing_s: float
    speed_m_s: float

    def draw(self, frame: Picture, view: Viewpoint, frame_s: float) -> None:
        along_m = self.speed_m_s * (frame_s - self.passing_s)
        bounce_m = 0.015 * np.sin(2 * np.pi * 2.3 * frame_s)
        corners_m: Floats = OUTLINE * (5, 0, 2.4) + (along_m, 2.4, FLOOR_M + 0.2 + bounce_m)
        draw_card(frame, self.side, view.project_px(corners_m, frame_s))


def shoppers(count: int, random: Generator) -> list[Shopper]:
    """From far to near, which is the order to draw them in."""
    return [
        Shopper(
            _poses(random), random.uniform(1.5, 1.8), aisle_m, *random.uniform([0.5, 0], [1.3, 20])
        )
        for aisle_m in sorted(random.uniform(2.0, 5.0, count), reverse=True)
    ]


def lorry(duration_s: float, random: Generator) -> Lorry:
    side = cv2.resize(shelves(2, 1, random), None, fx=1.5, fy=1.5)
    opaque = np.dstack([255 - side, np.full(side.shape[:2], 255)]).astype(np.uint8)
    return Lorry(opaque, duration_s * random.uniform(0.4, 0.6), random.uniform(2, 5))


def _poses(random: Generator) -> tuple[Picture, ...]:
    coat, trousers, bag = ((*color, 255) for color in random.integers(25, 170, (3, 3)).tolist())
    poses = []
    for stride in STRIDES:
        figure = np.zeros((64, 24, 4), np.uint8)
        for side in (-1, 1):
            cv2.line(figure, (12 + 2 * side, 34), (12 + side * stride, 61), trousers, 4)
        cv2.ellipse(figure, (12, 24), (8, 14), 0, 0, 360, coat, -1)
        cv2.rectangle(figure, (12, 22), (19, 32), bag, -1)
        cv2.circle(figure, (12, 6), 5, (205, 165, 135, 255), -1)
        cv2.ellipse(figure, (12, 5), (5, 4), 0, 180, 360, (30, 25, 25, 255), -1)
        poses.append(figure)
    return tuple(poses)
