"""A drawn shop: a tiled floor, walls of shelves and two islands of goods."""

import cv2
import numpy as np
from numpy.random import Generator

from shindocam.simulation.backdrop import Panel
from shindocam.simulation.setups import Picture

FLOOR_M = -2.5
"""The floor's height, from the camera."""
ROOM_HEIGHT_M = 3.0
PIXELS_PER_M = 100
TILE_PX = 45
SHELF_PX = 42


def shop(random: Generator) -> list[Panel]:
    half_m, depth_m = random.uniform(3.2, 4.2), random.uniform(6.5, 8.5)
    top_m, fall = FLOOR_M + ROOM_HEIGHT_M, (0, 0, -ROOM_HEIGHT_M)
    across, back = (2 * half_m, 0, 0), (0, -depth_m - 1, 0)
    side = _wall(depth_m + 1, ROOM_HEIGHT_M, random)
    panels = [
        Panel(_tiles(2 * half_m, depth_m + 1, random), (-half_m, depth_m, FLOOR_M), across, back),
        Panel(_wall(2 * half_m, ROOM_HEIGHT_M, random), (-half_m, depth_m, top_m), across, fall),
        Panel(side, (-half_m, -1, top_m), (0, depth_m + 1, 0), fall),
        Panel(side, (half_m, depth_m, top_m), back, fall),
        Panel(_tiles(2, 2, random), (-half_m, depth_m, top_m), across, back),
    ]
    for left_m in (-half_m + 0.4, half_m - 2.0):
        corner_m = (left_m, random.uniform(5.0, depth_m - 1), FLOOR_M + 1.3)
        panels.append(Panel(shelves(1.6, 1.3, random), corner_m, (1.6, 0, 0), (0, 0, -1.3)))
    return panels


def shelves(width_m: float, height_m: float, random: Generator) -> Picture:
    picture = _painted(width_m, height_m, (52, 50, 48))
    for board in range(len(picture) - 4, SHELF_PX // 2, -SHELF_PX):
        picture[board : board + 4] = 215
        left = 0
        while left < picture.shape[1]:
            width, height, facings = random.integers([8, 16, 1], [24, SHELF_PX - 7, 4])
            pack, label = random.integers(30, 240, (2, 3))
            # Packs are duller than a marker or a pendulum's ball is chosen to be.
            pack = (pack + pack.mean()) / 2
            for _ in range(facings):
                goods = picture[max(board - height, 0) : board, left : left + width]
                goods[:] = pack
                goods[height // 3 : 2 * height // 3, 2:-2] = (label + 2 * label.mean()) / 3
                left += width + 2
            left += int(random.integers(0, 8))
    return picture


def _wall(width_m: float, height_m: float, random: Generator) -> Picture:
    picture = _painted(width_m, height_m, tuple(random.integers(175, 205, 3).tolist()))
    goods = shelves(width_m, 2.1, random)
    picture[-len(goods) :] = goods
    for left in range(30, picture.shape[1] - 120, 190):
        price = str(random.integers(98, 999))
        picture[25:70, left : left + 110] = random.integers(70, 150, 3)
        cv2.putText(picture, price, (left + 15, 60), cv2.FONT_HERSHEY_SIMPLEX, 1.2, (235,) * 3, 3)
    return picture


def _tiles(width_m: float, depth_m: float, random: Generator) -> Picture:
    picture = _painted(width_m, depth_m, tuple(random.integers(135, 155, 3).tolist()))
    height, width = picture.shape[:2]
    shades = random.normal(0, 11, (height // TILE_PX + 1, width // TILE_PX + 1))
    shade = shades.repeat(TILE_PX, 0).repeat(TILE_PX, 1)[:height, :width].astype(np.float32)
    shade += cv2.resize(random.normal(0, 5, (height // 8, width // 8)), (width, height))
    for offset in range(2):
        shade[offset::TILE_PX] = shade[:, offset::TILE_PX] = -40
    return np.asarray(np.clip(picture + shade[..., None], 0, 255), np.uint8)


def _painted(width_m: float, height_m: float, color: tuple[int, ...]) -> Picture:
    size = (round(height_m * PIXELS_PER_M), round(width_m * PIXELS_PER_M), 3)
    return np.full(size, color, np.uint8)
