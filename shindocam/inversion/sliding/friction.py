"""The floor's acceleration under an object that sticks and slips.

While the object slides by D, a = −D̈ − μg Ḋ/|Ḋ| (the sliding paper's equation 1). While it rests,
friction is whatever holds it, up to μₛg. The paper puts zero there, and reads low. Here friction
is an unknown with a variance, and the gaps take the values likeliest for a floor that oscillates:
one that went one way while the object slid must have come back while it rested.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d
from scipy.sparse.linalg import splu

from shindocam.measures.filtering import apply_gain
from shindocam.measures.peaks import band_gain
from shindocam.motion import GRAVITY_GAL, Floats

# Fine enough to place a reversal between two frames.
FINE_HZ = 60.0
# A step of this many standard errors, smoothed with its neighbours, is as likely a slide as not.
SLIDING_SIGMAS = 1.6
SMOOTHING_FRAMES = 0.6
LEAST_SPEED_CM_S = 0.5
# The floor's velocity is taken for a critically damped oscillator under white noise. The spectrum
# of its acceleration is then broad and peaks here, as it does in shaking that can slide things.
PRIOR_HZ = 1.0
LEVEL_S = 1.0
# At rest, each axis of the acceleration is about half of what would start a slide.
RESTING_SHARE = 0.5
# The density of friction's doubt, as a time over which its variance holds. At rest that is about
# a quarter of a cycle. In a slide it is small, and stands for the tracks' noise and the vertical.
RESTING_MEMORY_S = 0.13
SLIDING_MEMORY_S = 0.0002
UNSEEN_MEMORY_S = 2.0
DRAWS = 24
# A spline through the frames keeps frequencies up to about this share of their rate.
BAND_SHARE = 0.45
# The RMS of noise that raises the peak of a slide's 500 gal or more by under a tenth.
MOST_NOISE_GAL = 40.0


@dataclass(frozen=True)
class Friction:
    kinetic: float
    static: float


@dataclass(frozen=True, eq=False)
class Travel:
    """An object's motion against the floor. Arrays are samples by x and y."""

    sample_hz: float
    acceleration_gal: Floats
    heading: Floats
    """Its direction: of length 1 where it surely slides, and 0 where it surely rests."""
    unseen: Floats
    """1 where it was out of sight, else 0."""
    top_hz: float
    """Of the band that frame rate and noise leave."""

    @property
    def sliding(self) -> Floats:
        return np.asarray(np.hypot(*self.heading.T))


@dataclass(frozen=True, eq=False)
class Slide:
    floor_gal: Floats
    """The likeliest motion of the floor: samples by x and y."""
    draws_gal: Floats
    """Other motions that would have slid the object as well: draws by samples by x and y."""


def follow_travel(steps_cm: Floats, noise_cm: Floats, frame_hz: float) -> Travel:
    """From the steps between frames, which are NaN where the object was not seen."""
    factor = int(np.ceil(FINE_HZ / frame_hz - 1e-2))
    unseen, steps_cm = np.isnan(steps_cm[:, 0]), np.nan_to_num(steps_cm)
    least_cm = np.hypot(SLIDING_SIGMAS * noise_cm, LEAST_SPEED_CM_S / frame_hz)
    odds = ((gaussian_filter1d(steps_cm, SMOOTHING_FRAMES, axis=0) / least_cm) ** 2).sum(1) ** 2
    sliding = odds / (1 + odds)
    path_cm = np.vstack([[0, 0], (steps_cm * sliding[:, None]).cumsum(axis=0)])
    path = CubicSpline(np.arange(len(path_cm)) / frame_hz, path_cm, bc_type="natural")
    times_s = np.arange(len(steps_cm) * factor + 1) / (factor * frame_hz)
    middles_s = (np.arange(len(steps_cm)) + 0.5) / frame_hz
    velocity_cm_s = path(times_s, 1)
    speed_cm_s = np.hypot(np.hypot(*velocity_cm_s.T), LEAST_SPEED_CM_S)
    heading = velocity_cm_s * (np.interp(times_s, middles_s, sliding) / speed_cm_s)[:, None]
    # The spline takes a gap for a sudden stop, which spoils the steps beside it too.
    near_gap = np.ceil(np.interp(times_s, middles_s, np.convolve(unseen, np.ones(3))[1:-1] > 0))
    seen = 1 - near_gap[:, None]
    noisiest_cm = np.average(noise_cm.max(axis=1), weights=np.hypot(*steps_cm.T) * sliding + 1e-12)
    top_hz = _top_hz(noisiest_cm + 1e-6, frame_hz)
    return Travel(factor * frame_hz, path(times_s, 2) * seen, heading * seen, near_gap, top_hz)


def _top_hz(step_noise_cm: float, frame_hz: float) -> float:
    """Up to f, white noise of σ in each step gives acceleration a variance (2πf)⁴ σ² f / 5 fps."""
    by_noise_hz = (5 * frame_hz * (MOST_NOISE_GAL / step_noise_cm / (2 * np.pi) ** 2) ** 2) ** 0.2
    return min(float(by_noise_hz), BAND_SHARE * frame_hz)


def evident_gal(travel: Travel, friction: Friction) -> Floats:
    """The paper's estimate: right while the object slides, and zero while it rests."""
    return -travel.acceleration_gal - friction.kinetic * GRAVITY_GAL * travel.heading


def invert_slide(travel: Travel, friction: Friction) -> Slide:
    """Gaussian regression for the floor's velocity, whose derivative `evident_gal` observes."""
    seen_gal, hz = evident_gal(travel, friction), travel.sample_hz
    size, omega = len(seen_gal), 2 * np.pi * PRIOR_HZ
    resting_variance = (RESTING_SHARE * friction.static * GRAVITY_GAL) ** 2
    memory_s = (
        SLIDING_MEMORY_S
        + RESTING_MEMORY_S * (1 - travel.sliding) ** 2
        + UNSEEN_MEMORY_S * travel.unseen
    )
    trust = (resting_variance * memory_s * hz) ** -0.5
    variance = gaussian_filter1d((seen_gal**2).mean(axis=1), LEVEL_S * hz) + resting_variance
    # White noise of density 4ωσ² gives that oscillator's derivative the variance σ².
    drive = np.sqrt(4 * omega * variance[:-1] * hz)

    derivative = sparse.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(size, size + 1)) * hz
    stencil = [hz**2 - omega * hz, omega**2 - 2 * hz**2, hz**2 + omega * hz]
    oscillator = sparse.diags_array(stencil, offsets=[0, 1, 2], shape=(size - 1, size + 1))
    design = sparse.vstack(
        [sparse.diags_array(trust) @ derivative, sparse.diags_array(1 / drive) @ oscillator]
    )
    normal = splu(sparse.csc_array(design.T @ design), permc_spec="NATURAL")

    def solve(right: Floats) -> Floats:
        traces = np.diff(normal.solve(np.asarray(design.T @ right, np.float64)), axis=0).T * hz
        gain = partial(band_gain, top_hz=travel.top_hz)
        return np.column_stack([apply_gain(trace, hz, gain) for trace in traces])

    floor_gal = solve(np.vstack([seen_gal * trust[:, None], np.zeros((size - 1, 2))]))
    # Each draw goes with its opposite, so that their mean is the likeliest motion exactly.
    noise = np.random.default_rng(0).standard_normal((DRAWS // 2, design.shape[0], 2))
    return Slide(floor_gal, np.array([floor_gal + s * solve(n) for n in noise for s in (1, -1)]))
