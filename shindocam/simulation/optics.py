"""Where a point of the room falls in the picture.

The room's origin is the camera at rest, with x right, y forward and z up, in metres. A ray is on
the camera's own axes (right, down, along the lens) and has a depth of one.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from shindocam.motion import Floats
from shindocam.simulation.mounts import Movement
from shindocam.simulation.setups import Lens
from shindocam.simulation.timeline import at

NEWTON_STEPS = 3


class Optics:
    def __init__(self, lens: Lens) -> None:
        self.lens = lens
        self.centre_px = (np.array([lens.width_px, lens.height_px], np.float64) - 1) / 2
        self._edge_px = lens.width_px / 2
        self.focal_px = float(
            self._edge_px * (1 + lens.barrel) / np.tan(np.radians(lens.hfov_deg / 2))
        )
        sin, cos = np.sin(np.radians(lens.tilt_deg)), np.cos(np.radians(lens.tilt_deg))
        self.axes: Floats = np.array([[1, 0, 0], [0, -sin, -cos], [0, cos, -sin]])
        """The camera's axes at rest, as rows."""

    def rays(self, pixels: Floats) -> Floats:
        offset_px = pixels - self.centre_px
        radius2 = (offset_px**2).sum(axis=-1, keepdims=True) / self._edge_px**2
        slopes = offset_px * (1 + self.lens.barrel * radius2) / self.focal_px
        return np.concatenate([slopes, np.ones_like(radius2)], axis=-1)

    def pixels(self, seen_m: Floats, magnification: float = 1) -> Floats:
        """The inverse of `rays`, for points on the camera's axes."""
        pinhole_px = seen_m[..., :2] / seen_m[..., 2:] * (self.focal_px * magnification)
        bend = self.lens.barrel * (pinhole_px**2).sum(axis=-1, keepdims=True) / self._edge_px**2
        shrink = np.ones_like(bend)
        for _ in range(NEWTON_STEPS):
            shrink = (1 + 2 * bend * shrink**3) / (1 + 3 * bend * shrink**2)
        return np.asarray(self.centre_px + pinhole_px * shrink)

    def at_rest_px(self, points_m: Floats) -> Floats:
        return self.pixels(points_m @ self.axes.T)


@dataclass(frozen=True)
class Viewpoint:
    """A moving camera with a rolling shutter."""

    optics: Optics
    axes: Floats
    """The camera's axes at each step, as rows."""
    shift_m: Floats
    magnification: Floats
    readout_s: float

    @classmethod
    def of(
        cls, optics: Optics, movement: Movement, magnification: Floats, readout_s: float
    ) -> "Viewpoint":
        turns = Rotation.from_rotvec(movement.turn_rad).as_matrix()
        axes = optics.axes @ turns.transpose(0, 2, 1)
        return cls(optics, axes, movement.shift_m, magnification, readout_s)

    def row_time_s(self, frame_s: float, rows_px: Floats) -> Floats:
        """When those rows are exposed. A frame's time is that of its middle row."""
        from_middle = (rows_px - self.optics.centre_px[1]) / self.optics.lens.height_px
        return np.asarray(frame_s + self.readout_s * from_middle)

    def time_seen_s(self, frame_s: float, point_m: Floats) -> float:
        return float(self.row_time_s(frame_s, self.project_px(point_m, frame_s)[1]))

    def project_px(self, points_m: Floats, time_s: float) -> Floats:
        seen_m = (points_m - at(self.shift_m, time_s)) @ at(self.axes, time_s).T
        return self.optics.pixels(seen_m, float(at(self.magnification, time_s)))
