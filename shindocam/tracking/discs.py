"""The centre and radius of a round object, from its outline against any background."""

from dataclasses import dataclass

import cv2
import numpy as np
from cv2.typing import MatLike

from shindocam.motion import Floats
from shindocam.video.frame import Image

RAYS = 48
SAMPLES_PER_RAY = 11
# Lens and codec spread an edge over about this much on either side.
EDGE_REACH_PX = 1.8
# Luma, then two chromas, which video stores at half the resolution.
CHANNEL_WEIGHTS = np.array([1.0, 0.6, 0.6], dtype=np.float32)
# Grey levels. A fainter edge is mostly noise, and a stronger one is no more exact.
CLEAR_CONTRAST = 30.0
# A background that changes by less than this across an edge's width is as good as plain.
PLAIN_CONTRAST = 4.0
# A ray that puts the edge further than this from the circle has met something else.
STRAY_PX = 0.6
SETTLED_PX = 0.03
MOST_STEPS = 8

_ANGLES = np.linspace(0, 2 * np.pi, RAYS, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES), np.ones(RAYS)])
_ALONG = np.linspace(-1, 1, SAMPLES_PER_RAY)


@dataclass(frozen=True)
class Disc:
    x_px: float
    y_px: float
    radius_px: float
    roundness: float = 0.0
    """The share of the outline that is a clear edge on the circle."""


def fit_disc(bgr: Image, guess: Disc) -> Disc | None:
    """Move a circle onto the outline near `guess`; None if there is none, or it leaves the picture.

    Along each ray the edge lies where a sharp step would hold the same amount of the inner colour.
    That is unbiased by blur and by whatever is behind, which a centroid or a template is not.
    """
    reach_px = min(EDGE_REACH_PX, 0.6 * guess.radius_px)
    half = round(2 * guess.radius_px + 2 * reach_px)
    left, top = max(round(guess.x_px) - half, 0), max(round(guess.y_px) - half, 0)
    patch = bgr[top : top + 2 * half + 1, left : left + 2 * half + 1]
    if not patch.size:
        return None
    colours: MatLike = cv2.cvtColor(patch.astype(np.float32), cv2.COLOR_BGR2YCrCb)
    circle = np.array([guess.x_px - left, guess.y_px - top, guess.radius_px], dtype=float)
    # Decoders repeat each chroma sample over a block of four pixels, which puts steps in an edge.
    colours[..., 1:] = cv2.GaussianBlur(colours[..., 1:], (0, 0), 0.7)
    metric = _metric(colours, circle, reach_px)
    for _ in range(MOST_STEPS):
        radii = circle[2] + reach_px * _ALONG
        rays = _rays(colours, circle, radii)
        inner, outer = rays[:, :2].mean(axis=1), rays[:, -2:].mean(axis=1)
        step = (inner - outer) @ metric
        contrast2 = ((inner - outer) * step).sum(axis=1) + 1e-3
        cover = np.einsum("rsc,rc->rs", rays - outer[:, None], step) / contrast2[:, None]
        edge_px = (cover.mean(axis=1) - 0.5) * SAMPLES_PER_RAY * (radii[1] - radii[0])
        clarity = 1 - 1 / (1 + (inner - outer) ** 2 @ CHANNEL_WEIGHTS / CLEAR_CONTRAST**2)
        # Across a true edge the cover only falls; a bump is a string or a pattern behind.
        clarity /= np.abs(np.diff(cover, axis=1)).sum(axis=1).clip(min=1) ** 4
        agreement = np.ones(RAYS)
        for _ in range(3):
            weighted = _CIRCLE.T * (clarity * agreement)
            move = np.linalg.solve(weighted @ _CIRCLE + 1e-3 * np.eye(3), weighted @ edge_px)
            agreement = 1 / (1 + ((edge_px - _CIRCLE @ move) / STRAY_PX) ** 2)
        circle += move
        if np.abs(move).max() < SETTLED_PX:
            break
    x_px, y_px, radius_px = map(float, circle + np.array([left, top, 0]))
    inside = min(x_px, y_px, bgr.shape[1] - 1 - x_px, bgr.shape[0] - 1 - y_px) > radius_px
    if not inside or not 0.6 < radius_px / guess.radius_px < 1.6:
        return None
    return Disc(x_px, y_px, radius_px, float(np.mean(clarity * agreement)))


def _rays(colours: MatLike, circle: Floats, radii_px: Floats) -> Floats:
    x, y = (circle[:2, None, None] + _CIRCLE.T[:2, :, None] * radii_px).astype(np.float32)
    rays = cv2.remap(colours, x, y, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    return np.asarray(rays, dtype=np.float64)


def _metric(colours: MatLike, circle: Floats, reach_px: float) -> Floats:
    """Weighs colour differences so that those which the background also has count least.

    Shelves vary far more in brightness than in hue, so before them a bob is placed by its hue.
    """
    around = _rays(colours, circle, circle[2] + reach_px * np.array([1.0, 2.0, 3.0]))
    changes = np.diff(around, axis=1).reshape(-1, 3)
    clutter = changes.T @ changes / (len(changes) * PLAIN_CONTRAST**2)
    return np.asarray(np.linalg.inv(np.diag(1 / CHANNEL_WEIGHTS) + clutter))
