"""Things that move in front of the backdrop, drawn to a small fraction of a pixel."""

from typing import Protocol

import cv2
import numpy as np

from shindocam.motion import Floats
from shindocam.simulation.optics import Viewpoint
from shindocam.simulation.setups import Picture

EDGE_SOFTNESS_PX = 1.4
# Nothing is drawn that is larger than this many pictures: it is at the lens, or behind it.
LARGEST_PICTURES = 4


class Prop(Protocol):
    def draw(self, frame: Picture, view: Viewpoint, frame_s: float) -> None: ...


def rgb(color: str) -> Floats:
    return np.array(list(bytes.fromhex(color.removeprefix("#"))), np.float64)


def draw_ball(frame: Picture, centre_px: Floats, radius_px: float, color: Floats) -> None:
    """Lit from the upper left, so that its brightest point is not its centre."""
    reach_px = radius_px + EDGE_SOFTNESS_PX
    (left, top), (right, bottom) = _bounds(frame, centre_px - reach_px, centre_px + reach_px)
    x = np.arange(left, right) - centre_px[0]
    y = np.arange(top, bottom)[:, None] - centre_px[1]
    cover = np.clip((radius_px - np.hypot(x, y)) / EDGE_SOFTNESS_PX + 0.5, 0, 1)[..., None]
    lit = np.minimum(color * (1 - 0.08 * (x + y) / radius_px)[..., None], 255)
    patch = frame[top:bottom, left:right]
    patch[:] = patch + cover * (lit - patch) + 0.5


def draw_card(frame: Picture, card: Picture, corners_px: Floats) -> None:
    """Stretch an RGBA picture, black where it is clear, over corners clockwise from top left."""
    low_px, high_px = corners_px.min(axis=0), corners_px.max(axis=0)
    (left, top), (right, bottom) = _bounds(frame, low_px - 1, high_px + 1)
    size_px = (high_px - low_px).max()
    if right == left or bottom == top or size_px > LARGEST_PICTURES * frame.shape[1]:
        return
    height, width = card.shape[:2]
    fineness = 3 if size_px < max(width, height) else 1
    outline = np.array([[0, 0], [width, 0], [width, height], [0, height]], np.float32) - 0.5
    target = ((corners_px - (left, top) + 0.5) * fineness - 0.5).astype(np.float32)
    size = (right - left, bottom - top)
    fine = cv2.warpPerspective(
        card, cv2.getPerspectiveTransform(outline, target), (size[0] * fineness, size[1] * fineness)
    )
    drawn = cv2.resize(fine, size, interpolation=cv2.INTER_AREA)
    clear = cv2.cvtColor(cv2.bitwise_not(cv2.extractChannel(drawn, 3)), cv2.COLOR_GRAY2RGB)
    patch = frame[top:bottom, left:right]
    behind = cv2.multiply(patch, clear, scale=1 / 255)
    patch[:] = cv2.add(behind, cv2.cvtColor(drawn, cv2.COLOR_RGBA2RGB))


def _bounds(frame: Picture, low_px: Floats, high_px: Floats) -> list[list[int]]:
    corners = np.clip([np.floor(low_px), np.ceil(high_px) + 1], 0, frame.shape[1::-1])
    bounds: list[list[int]] = corners.astype(int).tolist()
    return bounds
