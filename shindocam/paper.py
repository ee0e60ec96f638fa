"""The steps of Hori, Sutoh and Saitoh, "Strong motion measurement using security video cameras".

They are here to reproduce that paper and to look at one weight by itself. `shindocam.analyze`
is more accurate, and gives a standard error.

    for swing in track_weights("clip.mp4", "camera.toml"):
        floor_gal = finite_difference_gal(regress(swing))

The paper's α is ζω here, and its β is ω². Signs are those of ü + 2αu̇ + βu = −a.
"""

import math
import os
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicSpline
from scipy.signal import savgol_filter

from shindocam.errors import InputError
from shindocam.formats.profile import ProfileSource, as_profile
from shindocam.methods.method import Viewing
from shindocam.methods.pendulum import PendulumMethod
from shindocam.methods.pendulum.setting import gather
from shindocam.motion import Floats
from shindocam.video.clip import Clip

__all__ = [
    "Swing",
    "amplitude_and_phase",
    "finite_difference_gal",
    "regress",
    "track_weights",
    "weighted_average_gal",
]

_DEGREE = 4
# Integrals are taken on a spline through the frames, this many times as fine.
_FINENESS = 16


@dataclass(frozen=True, eq=False)
class Swing:
    """One weight's sideways travel, evenly sampled."""

    travel_cm: Floats
    sample_hz: float
    natural_hz: float
    damping: float = 0.0
    """As a fraction of critical."""

    @property
    def times_s(self) -> Floats:
        return np.arange(len(self.travel_cm), dtype=np.float64) / self.sample_hz


def track_weights(path: str | os.PathLike[str], profile: ProfileSource) -> list[Swing]:
    """The swing of each of the profile's weights that shows in the clip."""
    stated = as_profile(profile)
    with Clip(Path(path), stated.camera) as clip:
        viewing = Viewing(stated.counted_from(clip.corner_px), clip.picture)
        method = viewing.shared(PendulumMethod)
        for frame in clip.frames():
            viewing.show(frame)
    found, reasons = gather(viewing.profile, method.sightings(clip.timeline()))
    if found is None:
        raise InputError("no_weight_tracked", reasons[-1].message)
    return [
        Swing(found.aside_cm(i), found.sample_hz, each.omega_rad_s / (2 * math.pi), each.damping)
        for i, each in enumerate(found.rig.weights)
    ]


def regress(swing: Swing, frames: int = 9) -> Swing:
    """Smooth the track with a fourth-order polynomial fitted around each frame (section 3.1).

    It keeps frequencies up to about `sample_hz / frames`.
    """
    if not _DEGREE < frames <= len(swing.travel_cm) or frames % 2 == 0:
        raise InputError(
            "bad_regression_window",
            "The regression needs an odd number of frames, from 5 to the length of the track.",
        )
    return replace(swing, travel_cm=savgol_filter(swing.travel_cm, frames, _DEGREE))


def finite_difference_gal(swing: Swing) -> Floats:
    """Equation 4: the floor's acceleration from three neighbouring frames; zero at the ends."""
    u, hz, omega = swing.travel_cm, swing.sample_hz, 2 * math.pi * swing.natural_hz
    inertia, drag = np.diff(u, 2) * hz**2, swing.damping * omega * (u[2:] - u[:-2]) * hz
    return np.pad(-(inertia + drag + omega**2 * u[1:-1]), 1)


def weighted_average_gal(swing: Swing, window_s: float = 0.1) -> Floats:
    """Equation 5: the acceleration averaged over a window about each frame, from u and u̇ alone.

    With λ² + 2αλ + β = 0, ∫ e^(−λt) a dt = −[e^(−λt) (u̇ + (2α + λ) u)]. The paper omits the λ
    beside 2α. The weight e^(−λt) is near 1 only if the window is short beside the natural period.
    """
    if not window_s > 0:
        raise InputError("bad_average_window", "The window to average over must be above zero.")
    omega = 2 * math.pi * swing.natural_hz
    alpha = swing.damping * omega
    root = -alpha + complex(alpha**2 - omega**2) ** 0.5
    u = CubicSpline(swing.times_s, swing.travel_cm)

    def bracket(lag_s: float) -> Floats:
        at_s = np.clip(swing.times_s + lag_s, 0, swing.times_s[-1])
        return np.asarray(np.exp(-root * lag_s) * (u(at_s, 1) + (2 * alpha + root) * u(at_s)))

    return np.asarray(-(bracket(window_s / 2) - bracket(-window_s / 2)).real / window_s)


def amplitude_and_phase(swing: Swing) -> tuple[Floats, Floats]:
    """Equation 6: A e^(iθ) = (2/T) ∫ e^(iωt) u(τ + t) dt, over the natural period T from each τ.

    Gives A in centimetres and θ in radians, unwrapped, for the frames that have a whole period
    after them. θ falls by ω a second while the weight swings at its own frequency.
    """
    omega, period_s = 2 * math.pi * swing.natural_hz, 1 / swing.natural_hz
    fine_s = np.linspace(0, swing.times_s[-1], _FINENESS * len(swing.times_s))
    turned = CubicSpline(swing.times_s, swing.travel_cm)(fine_s) * np.exp(1j * omega * fine_s)
    running = cumulative_trapezoid(turned, fine_s, initial=0)
    start_s = swing.times_s[swing.times_s + period_s <= swing.times_s[-1]]
    window = np.interp(start_s + period_s, fine_s, running) - np.interp(start_s, fine_s, running)
    local = 2 / period_s * window * np.exp(-1j * omega * start_s)
    return np.abs(local), np.unwrap(np.angle(local))
