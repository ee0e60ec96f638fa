"""Where the weights hang and how they swing, from the profile and from their tracks."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from shindocam.motion import GRAVITY_GAL, Floats
from shindocam.profile import Camera, Pendulum, Pixel

# What is assumed of a camera whose profile is silent, and how far off that may be.
ASSUMED_HFOV_DEG = 80.0
ASSUMED_TILT_SIGMA_DEG = 25.0
STATED_TILT_SIGMA_DEG = 2.0
ROLL_SIGMA_DEG = 2.0
# A metal bob on thread in air; the second paper's weights have 0.001 to 0.01.
ASSUMED_DAMPING = 0.01
# How well a pivot can be pointed at in a still, and a length read from a ruler.
PIVOT_SIGMA_PX = 1.5
RULER_SIGMA = 0.02
# Weights on one beam are about equally far from the lens.
BORROWED_SCALE_SIGMA = 0.15
# A weight on a spring moves in a plane: an arc so long that it has no rise.
FLAT_ARC_CM = 1e4


@dataclass(frozen=True)
class Weight:
    omega_rad_s: float
    damping: float
    damping_sigma: float
    arc_cm: float
    """The radius of its path."""
    rest_px: Pixel
    radius_px: float
    depth_cm: float = math.nan
    """Along the lens's axis."""
    scale_sigma: float = math.nan
    """The relative standard error of `depth_cm`, and so of the weight's travel."""


@dataclass(frozen=True)
class Rig:
    weights: tuple[Weight, ...]
    focal_px: float
    centre_px: Pixel
    tilt_rad: float = 0.0
    tilt_sigma_rad: float = math.radians(ASSUMED_TILT_SIGMA_DEG)
    roll_rad: float = 0.0

    @property
    def rotation(self) -> Floats:
        """Turns the room's right, forward and up into the picture's right, down and depth."""
        sin, cos = math.sin(self.tilt_rad), math.cos(self.tilt_rad)
        tilt = np.array([[1, 0, 0], [0, -sin, -cos], [0, cos, -sin]])
        sin, cos = math.sin(self.roll_rad), math.cos(self.roll_rad)
        return np.asarray(np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) @ tilt)

    def sight(self, weight: Weight, offsets_cm: Floats) -> Floats:
        """The x, y and radius in the picture of a bob at (right, forward, up) from its rest."""
        ray = np.append(np.subtract(weight.rest_px, self.centre_px) / self.focal_px, 1)
        seen = ray + offsets_cm @ self.rotation.T / weight.depth_cm
        pixels = self.centre_px + self.focal_px * seen[:, :2] / seen[:, 2:]
        return np.hstack([pixels, weight.radius_px / seen[:, 2:]])


def string_cm(omega_rad_s: float) -> float:
    return GRAVITY_GAL / omega_rad_s**2


def stated_omega_rad_s(entry: Pendulum, track: Floats) -> float | None:
    """From the frequency, the length, or the length as the pivot and the scale give it."""
    if entry.natural_hz:
        return 2 * math.pi * entry.natural_hz
    length_cm = entry.length_cm
    if not length_cm and entry.pivot_px and entry.cm_per_px:
        length_cm = math.dist(entry.pivot_px, rest_px(track)) * entry.cm_per_px
    return math.sqrt(GRAVITY_GAL / length_cm) if length_cm else None


def rest_px(track: Floats) -> Pixel:
    """The middle of the swing, at the height at which the bob passes it."""
    x, y = track[np.isfinite(track[:, 0]), :2].T
    off_middle = np.abs(x - np.median(x))
    return float(np.median(x)), float(np.median(y[off_middle <= np.quantile(off_middle, 0.2)]))


def survey_rig(
    entries: list[Pendulum],
    omegas_rad_s: list[float],
    tracks: list[Floats],
    camera: Camera,
    size_px: tuple[int, int],
) -> Rig:
    """At least one of `entries` must have a pivot or a scale. A track is x, y and radius."""
    half_angle = math.radians(camera.hfov_deg or ASSUMED_HFOV_DEG) / 2
    rig = Rig(
        weights=tuple(map(_weight, entries, omegas_rad_s, tracks)),
        focal_px=size_px[0] / 2 / math.tan(half_angle),
        centre_px=((size_px[0] - 1) / 2, (size_px[1] - 1) / 2),
    )
    if camera.tilt_deg is not None:
        tilt_rad, sigma_rad = math.radians(camera.tilt_deg), math.radians(STATED_TILT_SIGMA_DEG)
        rig = replace(rig, tilt_rad=tilt_rad, tilt_sigma_rad=sigma_rad)
    rig = _plumb(rig, [entry.pivot_px for entry in entries])
    weights = [_place(rig, *pair) for pair in zip(rig.weights, entries, strict=True)]
    depth_cm = float(np.nanmean([weight.depth_cm for weight in weights]))
    return replace(
        rig,
        weights=tuple(
            replace(weight, depth_cm=depth_cm, scale_sigma=BORROWED_SCALE_SIGMA)
            if math.isnan(weight.depth_cm)
            else weight
            for weight in weights
        ),
    )


def _weight(entry: Pendulum, omega_rad_s: float, track: Floats) -> Weight:
    arc_cm = entry.length_cm or string_cm(omega_rad_s)
    if entry.cm_per_px and not entry.length_cm and not entry.pivot_px:
        arc_cm = arc_cm if _rises(track, arc_cm / entry.cm_per_px) else FLAT_ARC_CM
    damping = ASSUMED_DAMPING if entry.damping is None else entry.damping
    return Weight(
        omega_rad_s,
        damping,
        damping_sigma=2 * ASSUMED_DAMPING if entry.damping is None else 0.2 * damping + 1e-4,
        arc_cm=arc_cm,
        rest_px=rest_px(track),
        radius_px=float(np.nanmedian(track[:, 2])),
    )


def _rises(track: Floats, string_px: float) -> bool:
    """Whether the bob rises at the ends of its swing at least half as much as on that string."""
    x, y = (track[np.isfinite(track[:, 0]), :2] - rest_px(track)).T
    terms = np.column_stack([np.ones_like(x), x, -(x**2) / (2 * string_px)])
    return bool(np.linalg.lstsq(terms, y)[0][2] > 0.5)


def _upwards(rig: Rig, weight: Weight) -> Floats:
    """The pixels that a small step up from the bob covers, for each part of its depth."""
    up = rig.rotation[:, 2]
    return np.asarray(rig.focal_px * up[:2] - np.subtract(weight.rest_px, rig.centre_px) * up[2])


def _plumb(rig: Rig, pivots_px: list[Pixel | None]) -> Rig:
    """Strings at rest are plumb lines, so the way they lean in the picture gives tilt and roll."""

    def misfit(angles: Floats) -> list[float]:
        turned = replace(rig, tilt_rad=angles[0], roll_rad=angles[1])
        errors = [
            (angles[0] - rig.tilt_rad) / rig.tilt_sigma_rad,
            angles[1] / math.radians(ROLL_SIGMA_DEG),
        ]
        for weight, pivot_px in zip(rig.weights, pivots_px, strict=True):
            if pivot_px:
                up, string = _upwards(turned, weight), np.subtract(pivot_px, weight.rest_px)
                aside_px = (up[0] * string[1] - up[1] * string[0]) / np.hypot(*up)
                errors.append(aside_px / PIVOT_SIGMA_PX)
        return errors

    fit = least_squares(misfit, [rig.tilt_rad, 0.0], loss="soft_l1")
    slopes = np.asarray(fit.jac, dtype=np.float64)
    sigma_rad = math.sqrt(np.linalg.inv(slopes.T @ slopes)[0, 0])
    return replace(rig, tilt_rad=fit.x[0], tilt_sigma_rad=sigma_rad, roll_rad=fit.x[1])


def _place(rig: Rig, weight: Weight, entry: Pendulum) -> Weight:
    """Set the depth: from the scale, or else as far off as makes the string look that long."""
    if entry.cm_per_px:
        return replace(weight, depth_cm=entry.cm_per_px * rig.focal_px, scale_sigma=RULER_SIGMA)
    if not entry.pivot_px:
        return weight
    string_px = math.dist(entry.pivot_px, weight.rest_px)
    spread = np.hypot(*_upwards(rig, weight)) / string_px - rig.rotation[2, 2]
    # A string seen from above or below is foreshortened by the cosine of the tilt.
    foreshortening = math.hypot(
        math.tan(rig.tilt_rad) * rig.tilt_sigma_rad, rig.tilt_sigma_rad**2 / 2
    )
    sigma = math.hypot(PIVOT_SIGMA_PX / string_px, foreshortening)
    return replace(weight, depth_cm=float(weight.arc_cm * spread), scale_sigma=sigma)
