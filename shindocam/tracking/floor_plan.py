"""Where on the floor a pixel is."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from scipy.optimize import minimize_scalar

from shindocam.motion import Floats
from shindocam.profile import Camera, Floor

# What is assumed of a shop's ceiling camera whose profile is silent.
ASSUMED_HFOV_DEG = 80.0
ASSUMED_TILT_DEG = 30.0
ASSUMED_HEIGHT_CM = 260.0
# Relative errors of travel on the floor: with a measured rectangle, with the height assumed, and
# with the tilt assumed as well.
MEASURED_SIGMA, HEIGHT_SIGMA, TILT_SIGMA = 0.02, 0.2, 0.35


@dataclass(frozen=True, eq=False)
class FloorPlan:
    homography: Floats
    """From pixels to centimetres right and forward of the point below the camera."""
    scale_sigma: float

    def floor_cm(self, points_px: Floats) -> Floats:
        """NaN above the horizon."""
        rays = points_px @ self.homography[:, :2].T + self.homography[:, 2]
        return np.asarray(rays[..., :2] / np.where(rays[..., 2:] > 0, rays[..., 2:], np.nan))

    def cm_per_px(self, points_px: Floats) -> Floats:
        """For a step up the picture, where a pixel covers most."""
        step_cm = self.floor_cm(points_px - (0, 1)) - self.floor_cm(points_px)
        return np.asarray(np.linalg.norm(step_cm, axis=-1))


def plan_floor(floor: Floor, camera: Camera, size_px: tuple[int, int]) -> FloorPlan:
    if floor.corners_px is None:
        tilt = math.radians(ASSUMED_TILT_DEG if camera.tilt_deg is None else camera.tilt_deg)
        down = np.array([0, math.cos(tilt), math.sin(tilt)])
        sigma = TILT_SIGMA if camera.tilt_deg is None else HEIGHT_SIGMA
        to_rays = _to_rays(camera.hfov_deg or ASSUMED_HFOV_DEG, size_px)
        return FloorPlan(_plan(down, ASSUMED_HEIGHT_CM) @ to_rays, sigma)

    corners_px = np.array(floor.corners_px, dtype=np.float32)
    width_cm, depth_cm = floor.size_cm or (1.0, 1.0)
    corners_cm = np.array([[0, 1], [1, 1], [1, 0], [0, 0]], np.float32) * (width_cm, depth_cm)
    to_px = np.asarray(
        cv2.getPerspectiveTransform(corners_cm.astype(np.float32), corners_px), float
    )
    hfov_deg = camera.hfov_deg or _hfov_deg(to_px, size_px, sized=floor.size_cm is not None)
    to_rays = _to_rays(hfov_deg, size_px)
    across, along, origin = (to_rays @ to_px).T
    down = np.cross(along, across) / np.linalg.norm(np.cross(along, across))
    if floor.size_cm is None:
        return FloorPlan(_plan(down, ASSUMED_HEIGHT_CM) @ to_rays, HEIGHT_SIGMA)
    # The lens only places the camera. Lengths stay those of the rectangle, whatever its angle.
    unit_plan = _plan(down, down @ origin) @ np.column_stack([across, along, origin])
    unit_plan /= unit_plan[2, 2]
    left, _, right = np.linalg.svd(unit_plan[:2, :2])
    placing = np.eye(3)
    placing[:2, :2] = left @ right
    placing[:2, 2] = placing[:2, :2] @ np.linalg.solve(unit_plan[:2, :2], unit_plan[:2, 2])
    return FloorPlan(placing @ np.linalg.inv(to_px), MEASURED_SIGMA)


def _to_rays(hfov_deg: float, size_px: tuple[int, int]) -> Floats:
    focal_px = size_px[0] / 2 / math.tan(math.radians(hfov_deg) / 2)
    return np.array([[1, 0, (1 - size_px[0]) / 2], [0, 1, (1 - size_px[1]) / 2], [0, 0, focal_px]])


def _plan(down: Floats, height: float) -> Floats:
    """From rays to the floor, for a camera in whose own axes gravity points along `down`."""
    right = np.array([1.0, 0, 0]) - down[0] * down
    right /= np.linalg.norm(right)
    return np.array([right * height, np.cross(right, down) * height, down])


def _hfov_deg(to_px: Floats, size_px: tuple[int, int], *, sized: bool) -> float:
    """The lens through which the rectangle's sides are square and, if it is sized, to scale."""

    def misfit(hfov_deg: float) -> float:
        across, along, _ = (_to_rays(hfov_deg, size_px) @ to_px).T
        lengths = np.linalg.norm([across, along], axis=1)
        skew, stretch = across @ along / lengths.prod(), math.log(lengths[0] / lengths[1])
        # A rectangle that faces the camera is square through any lens, so the usual one counts too.
        unusual = (hfov_deg - ASSUMED_HFOV_DEG) / 20
        return float((skew**2 + sized * stretch**2) / MEASURED_SIGMA**2 + unusual**2)

    return float(minimize_scalar(misfit, bounds=(20, 140), method="bounded").x)
