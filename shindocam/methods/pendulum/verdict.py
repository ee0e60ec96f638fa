"""Whether the weights saw an earthquake, and how well."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shindocam.inversion.pendulum.denoise import denoise
from shindocam.inversion.pendulum.joint import JointFit, bridge, fit_weights
from shindocam.inversion.pendulum.rig import RULER_SIGMA, Rig
from shindocam.inversion.pendulum.swing import STENCIL_TOP_SHARE
from shindocam.measurement import Flag
from shindocam.measures.filtering import apply_gain
from shindocam.measures.intensity import jma_gain, jma_intensity
from shindocam.methods.envelope import envelope_gal, strong_span_s
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.methods.pendulum import flags
from shindocam.motion import Floats, Motion
from shindocam.profile import Profile

# Margins are in intensity, where 0.6 is a factor of two in amplitude.
OVER_NOISE = 0.6
# Below class 2, footsteps and traffic move a floor as much.
LEAST_INTENSITY = 1.5
# For the forward axis, which noise may hide, and the vertical.
BOUND_MARGIN = 0.6
# A swing that was there from the start leaves this share of its restoring force unexplained.
FREE_SWING_SHARE = 0.06
# A weight whose own forcing differs from the joint one by this share of it felt something else.
MOST_DISSENT = 0.6
# An earthquake stays above a fifth of its peak for seconds. A flick or a knock does not.
LASTING_SHARE = 0.2
LEAST_LASTING_S = 1.5
# A hand or a draught holds a weight aside. A floor cannot accelerate one way for seconds.
HOLDING_HZ = 0.3
MOST_HOLDING_SHARE = 0.4
# The forward axis counts as seen when its error is this far below the whole.
FORWARD_CLEARANCE = 0.5
# What remains in simulation when everything is known.
LEAST_SIGMA = 0.025
TIMED_HERE_SIGMA = 0.05
# The share by which forward travel is in doubt without the lens's angle.
ASSUMED_LENS_SIGMA = 0.25
ASSUMED_ARM_M = 0.2
HIDDEN_S = 0.5


@dataclass(frozen=True, eq=False)
class Evidence:
    rig: Rig
    tracks: Floats
    sample_hz: float
    start_s: float
    profile: Profile
    timed_here: bool = False
    """A period was read from this clip, not from the profile."""
    camera_rad: Floats | None = None

    def of(self, indices: list[int]) -> "Evidence":
        rig = replace(self.rig, weights=tuple(self.rig.weights[index] for index in indices))
        return replace(self, rig=rig, tracks=self.tracks[indices])

    @cached_property
    def fit(self) -> JointFit:
        return fit_weights(self.rig, self.tracks, self.sample_hz)

    @cached_property
    def floor_gal(self) -> Floats:
        """Samples by x and y."""
        traces = zip(self.fit.floor_gal.T, self.fit.noise_gal.transpose(2, 0, 1), strict=True)
        return np.column_stack([denoise(*pair, self.sample_hz) for pair in traces])

    def motion(self, gal: Floats) -> Motion:
        """`gal` is samples by x and y, or by x alone."""
        return Motion(self.sample_hz, dict(zip(("x", "y"), gal.T, strict=False)), self.start_s)

    def intensity(self, gal: Floats) -> float:
        return jma_intensity(self.motion(gal.reshape(len(gal), -1)))

    def typical_intensity(self, draws_gal: Floats) -> float:
        return float(np.mean([self.intensity(draw) for draw in draws_gal]))


def judge(evidence: Evidence) -> Estimate:
    if not _dissent(evidence):
        return _judge_agreed(evidence)
    if len(evidence.tracks) == 3:
        pairs = [evidence.of([other for other in range(3) if other != odd]) for odd in range(3)]
        agreed = [pair for pair in pairs if not _dissent(pair)]
        if agreed:
            # Two weights can often be reconciled by inventing motion; the least of it is likeliest.
            estimate = _judge_agreed(min(agreed, key=lambda pair: pair.intensity(pair.floor_gal)))
            if isinstance(estimate, Unusable):
                return estimate
            return replace(estimate, flags=(*estimate.flags, flags.ODD_ONE))
    return Unusable(flags.DISAGREE)


def _judge_agreed(evidence: Evidence) -> Estimate:
    floor_gal, fit = evidence.floor_gal, evidence.fit
    doubt_x, doubt_y = (evidence.typical_intensity(fit.doubt_gal[..., axis]) for axis in (0, 1))
    if doubt_y > evidence.intensity(floor_gal) - FORWARD_CLEARANCE:
        floor_gal = floor_gal[:, :1]
    intensity = evidence.intensity(floor_gal)
    noise = max(evidence.typical_intensity(fit.noise_gal[..., 0]) + OVER_NOISE, LEAST_INTENSITY)
    leftover = _free_swing_intensity(evidence)
    wobble = _wobble_intensity(evidence)

    def quiet(*notes: Flag) -> Estimate:
        if _unseen_s(evidence).size > HIDDEN_S * evidence.sample_hz:
            return Unusable(flags.NOT_FOUND)
        return Quiet(max(intensity, noise, leftover) + BOUND_MARGIN, notes)

    if intensity < max(noise, leftover):
        return quiet(flags.ALREADY_SWINGING) if leftover > noise else quiet()
    if wobble > intensity - OVER_NOISE:
        return Unusable(flags.LOOSE_CAMERA)
    if not _like_an_earthquake(evidence):
        return quiet(flags.DISTURBED)
    return _shaking(evidence, floor_gal, doubt_y if floor_gal.shape[1] > 1 else doubt_x, wobble)


def _shaking(evidence: Evidence, floor_gal: Floats, doubt: float, wobble: float) -> Shaking:
    motion, intensity = evidence.motion(floor_gal), evidence.intensity(floor_gal)

    def power_share(other: float) -> float:
        return float(10 ** (other - intensity))

    per_share = 2 / math.log(10)
    scale = float(np.mean([weight.scale_sigma for weight in evidence.rig.weights]))
    camera = evidence.profile.camera
    forward = intensity - evidence.intensity(floor_gal[:, 0])
    lens_known = camera.hfov_deg is not None and evidence.rig.tilt_sigma_rad < math.radians(10)
    remedied = {
        flags.GIVE_SCALE: per_share * scale,
        flags.GIVE_PERIOD: TIMED_HERE_SIGMA * evidence.timed_here,
        flags.GIVE_LENS: per_share * ASSUMED_LENS_SIGMA * (1 - 10**-forward) * (not lens_known),
        flags.LOOSE_CAMERA: power_share(wobble),
    }
    advice = max(remedied, key=lambda flag: remedied[flag])
    start_s, end_s = strong_span_s(motion)
    unseen_s = _unseen_s(evidence)
    near = (unseen_s > start_s - HIDDEN_S) & (unseen_s < end_s + HIDDEN_S)
    hidden = bool(near.sum() > HIDDEN_S * evidence.sample_hz)
    top_hz = STENCIL_TOP_SHARE * evidence.sample_hz
    return Shaking(
        motion,
        band_hz=(0.0, top_hz),
        intensity_sigma=math.hypot(LEAST_SIGMA, 0.5 * power_share(doubt), *remedied.values()),
        lower_bound=hidden,
        flags=(flags.HIDDEN,) if hidden else (),
        advice=advice if remedied[advice] > 2 * RULER_SIGMA else None,
    )


def _dissent(evidence: Evidence) -> bool:
    """Whether some weight felt a forcing of its own, beyond noise and a swing it already had."""
    if len(evidence.tracks) == 1:
        return False
    fit = evidence.fit
    allowed = max(
        evidence.intensity(evidence.floor_gal) + 2 * math.log10(MOST_DISSENT),
        _free_swing_intensity(evidence),
        LEAST_INTENSITY,
    )
    for weight, own_gal in zip(evidence.rig.weights, fit.own_gal, strict=True):
        # Above its own frequency a weight's forcing is soon all noise.
        top_hz = weight.omega_rad_s / (2 * math.pi)
        apart_gal = apply_gain(
            own_gal - fit.floor_gal[:, 0],
            evidence.sample_hz,
            lambda f, top_hz=top_hz: (1 + (f / top_hz) ** 8) ** -0.5,  # type: ignore[misc]
        )
        if evidence.intensity(apart_gal) > allowed:
            return True
    return False


def _like_an_earthquake(evidence: Evidence) -> bool:
    floor_gal = evidence.floor_gal
    envelope = envelope_gal(evidence.motion(floor_gal))
    lasting_s = np.count_nonzero(envelope > LASTING_SHARE * envelope.max()) / evidence.sample_hz
    power = np.abs(np.fft.rfft(floor_gal - np.median(floor_gal, axis=0), axis=0)[1:]) ** 2
    slow = np.fft.rfftfreq(len(floor_gal), 1 / evidence.sample_hz)[1:] < HOLDING_HZ
    return bool(
        lasting_s >= LEAST_LASTING_S and power[slow].sum() < MOST_HOLDING_SHARE * power.sum()
    )


def _free_swing_intensity(evidence: Evidence) -> float:
    """What the swing at the start of the clip could pass for, if a length is a little off."""
    levels_gal = []
    for weight, track in zip(evidence.rig.weights, evidence.tracks, strict=True):
        hz = weight.omega_rad_s / (2 * math.pi)
        first_cycle_px = bridge(track[:, 0])[: math.ceil(evidence.sample_hz / hz) + 1]
        swing_cm = np.ptp(first_cycle_px) / 2 * weight.depth_cm / evidence.rig.focal_px
        levels_gal.append(swing_cm * weight.omega_rad_s**2 * jma_gain(np.array(hz)))
    return 2 * math.log10(FREE_SWING_SHARE * max(levels_gal) + 1e-9) + 0.94


def _wobble_intensity(evidence: Evidence) -> float:
    """Of the camera's own travel at the end of its arm, which the weights' tracks also hold."""
    if evidence.camera_rad is None:
        return -math.inf
    arm_cm = 100 * (evidence.profile.mount.arm_m or ASSUMED_ARM_M)
    travel_cm = np.column_stack([bridge(angle) for angle in evidence.camera_rad[:, 1:].T]) * arm_cm
    return evidence.intensity(np.diff(travel_cm, 2, axis=0) * evidence.sample_hz**2)


def _unseen_s(evidence: Evidence) -> Floats:
    """The times at which no weight was seen, apart from a dropped frame or two."""
    unseen = np.isnan(evidence.tracks[..., 0]).all(axis=0)
    lasting = np.convolve(unseen, np.ones(3), "same") == 3
    return evidence.start_s + np.flatnonzero(lasting) / evidence.sample_hz
