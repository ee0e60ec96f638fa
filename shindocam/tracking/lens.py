"""Between pixels and directions, for lenses from a pinhole to a fisheye."""

import math
from dataclasses import dataclass

import numpy as np

from shindocam.motion import Floats


@dataclass(frozen=True)
class Lens:
    """A ray at θ from the axis lands f tan(λθ) / λ from the centre, with λ² = 1 − `barrel`.

    So `barrel` is 0 for a pinhole, 0.75 for a stereographic lens and tends to 1 for an equidistant
    fisheye. Directions are in the picture's axes: right, down, and along the view.
    """

    width_px: int
    height_px: int
    hfov_deg: float
    barrel: float

    @property
    def focal_px(self) -> float:
        half_rad = math.radians(self.hfov_deg) / 2
        return self.width_px / 2 * self._straightness / math.tan(self._straightness * half_rad)

    @property
    def centre_px(self) -> Floats:
        return (np.array([self.width_px, self.height_px], dtype=np.float64) - 1) / 2

    @property
    def _straightness(self) -> float:
        return math.sqrt(1 - self.barrel)

    def rays(self, points_px: Floats) -> Floats:
        """Unit vectors (…, 3) towards points (…, 2)."""
        x, y = np.moveaxis((points_px - self.centre_px) / self.focal_px, -1, 0)
        radius = np.sqrt(x * x + y * y + 1e-18)
        angle = np.arctan(self._straightness * radius) / self._straightness
        scale = np.sin(angle) / radius
        return np.stack([x * scale, y * scale, np.cos(angle)], axis=-1)

    def pixels_per_radian(self, points_px: Floats) -> Floats:
        """Matrices (…, 2, 3) from a small change in each point's ray to its shift."""
        x, y = (self.rays(points_px + step) - self.rays(points_px - step) for step in np.eye(2) / 2)
        normal = np.cross(x, y)
        duals = np.stack([np.cross(y, normal), np.cross(normal, x)], axis=-2)
        return np.asarray(duals / np.vecdot(normal, normal)[..., None, None])

    def flow_px(self, points_px: Floats) -> Floats:
        """Matrices (…, 2, 3) from a small rotation of the camera to each fixed point's shift."""
        return np.cross(self.pixels_per_radian(points_px), self.rays(points_px)[..., None, :])
