"""The fixed background, as a moving camera sees it."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from shindocam.motion import Floats
from shindocam.simulation.optics import Optics, Viewpoint
from shindocam.simulation.setups import Picture
from shindocam.simulation.timeline import at

# The canvas overhangs the picture by this share on each side. Beyond that it is mirrored.
MARGIN = 0.18
# Small pictures are drawn twice as fine, so that interpolation does not favour whole pixels.
FINE_UP_TO_PX = 700
LENS_SOFTNESS_PX = 0.55
# The warp is exact on a grid of this many columns, and linear between them.
GRID_COLUMNS = 20


@dataclass(frozen=True)
class Panel:
    """A flat picture in the room, from its top left corner."""

    picture: Picture
    corner_m: tuple[float, float, float]
    across_m: tuple[float, float, float]
    down_m: tuple[float, float, float]


class Canvas:
    """What a pinhole at rest would see, with the nearness (1 / depth) of each pixel."""

    def __init__(self, optics: Optics) -> None:
        self._optics = optics
        self.fineness = 2 if optics.lens.width_px <= FINE_UP_TO_PX else 1
        size_px = (2 * optics.centre_px + 1) * (1 + 2 * MARGIN) * self.fineness
        self.width_px, self.height_px = round(size_px[0]), round(size_px[1])
        focal_px = optics.focal_px * self.fineness
        self.pinhole = np.array(
            [[focal_px, 0, self.width_px / 2], [0, focal_px, self.height_px / 2], [0, 0, 1]]
        )
        self.picture: Picture = np.full((self.height_px, self.width_px, 3), 90, np.uint8)
        self.nearness = np.zeros((self.height_px, self.width_px), np.float32)

    def hang(self, photo: Picture, top_m: float, bottom_m: float) -> None:
        """Fill the canvas with a photo whose depth runs from its top to its bottom."""
        scale = max(self.width_px / photo.shape[1], self.height_px / photo.shape[0])
        size = (int(np.ceil(photo.shape[1] * scale)), int(np.ceil(photo.shape[0] * scale)))
        method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
        fitted = cv2.resize(photo, size, interpolation=method)
        left, top = (size[0] - self.width_px) // 2, (size[1] - self.height_px) // 2
        self.picture[:] = fitted[top : top + self.height_px, left : left + self.width_px]
        self.nearness[:] = np.linspace(1 / top_m, 1 / bottom_m, self.height_px)[:, None]

    def build(self, panels: Sequence[Panel]) -> None:
        """Draw each panel wherever it is the nearest."""
        columns = np.arange(self.width_px, dtype=np.float32)
        rows = np.arange(self.height_px, dtype=np.float32)[:, None]
        for panel in panels:
            height, width = panel.picture.shape[:2]
            edges = np.divide(
                [panel.across_m, panel.down_m, panel.corner_m], [[width], [height], [1]]
            )
            to_panel = np.linalg.inv(self.pinhole @ self._optics.axes @ edges.T)
            a, b, c = to_panel[2].astype(np.float32)
            nearness = a * columns + (b * rows + c)
            drawn = cv2.warpPerspective(
                cv2.cvtColor(panel.picture, cv2.COLOR_RGB2RGBA),
                to_panel,
                (self.width_px, self.height_px),
                flags=cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP,
            )
            nearest = ((drawn[..., 3] > 0) & (nearness > self.nearness)).view(np.uint8)
            cv2.copyTo(cv2.cvtColor(drawn, cv2.COLOR_RGBA2RGB), nearest, self.picture)
            cv2.copyTo(nearness, nearest, self.nearness)


class Backdrop:
    def __init__(self, canvas: Canvas, view: Viewpoint) -> None:
        lens = view.optics.lens
        self._view = view
        self._picture = cv2.GaussianBlur(canvas.picture, (0, 0), LENS_SOFTNESS_PX * canvas.fineness)
        self._to_canvas = (canvas.pinhole @ view.optics.axes).T
        self._cell_px = cell_px = max(1, lens.width_px // GRID_COLUMNS)
        # One cell more on each side, at the places from which cv2.resize interpolates.
        columns_px, self._rows_px = (
            (np.arange(-1, -(-size // cell_px) + 1, dtype=np.float64) + 0.5) * cell_px - 0.5
            for size in (lens.width_px, lens.height_px)
        )
        self._rays = view.optics.rays(np.dstack(np.meshgrid(columns_px, self._rows_px)))
        x, y, _ = cv2.split((self._rays @ canvas.pinhole.T).astype(np.float32))
        nearness = cv2.remap(canvas.nearness, x, y, cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE)
        self._nearness = nearness[..., None]

    def travel_px(self, start_s: float, end_s: float) -> float:
        """The farthest that any part of it moves between two times, roughly."""
        before, after = (self._directions(time_s) for time_s in (start_s, end_s))
        return float(np.abs(after - before).max() * self._view.optics.focal_px)

    def draw(self, frame_s: float) -> Picture:
        lens, cell_px = self._view.optics.lens, self._cell_px
        seen = self._directions(frame_s) @ self._to_canvas
        grid_px = (seen[..., :2] / np.maximum(seen[..., 2:], 1e-3)).astype(np.float32)
        inside = np.s_[cell_px : cell_px + lens.height_px, cell_px : cell_px + lens.width_px]
        x, y = (
            cv2.resize(grid, None, fx=cell_px, fy=cell_px)[inside] for grid in cv2.split(grid_px)
        )
        frame = cv2.remap(self._picture, x, y, cv2.INTER_LINEAR, None, cv2.BORDER_REFLECT)
        return np.asarray(frame, np.uint8)

    def _directions(self, frame_s: float) -> Floats:
        """From the resting place to what each point of the grid sees, on the room's axes."""
        view = self._view
        times_s = view.row_time_s(frame_s, self._rows_px)
        rays = self._rays.copy()
        rays[..., :2] /= at(view.magnification, frame_s)
        # A near surface has come nearer by as much as the camera has moved along its own axis.
        parallax = at(view.shift_m, times_s)[:, None] * self._nearness
        closer = 1 - parallax @ view.optics.axes[2]
        return np.asarray(rays @ at(view.axes, times_s) * closer[..., None] + parallax)
