"""The weights' tracks with their rig, and the levels that a verdict compares, as intensities."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import permutations

import numpy as np

from shindocam.inversion.pendulum.joint import JointFit, fit_weights
from shindocam.inversion.pendulum.noise import bridge, clear_top_hz, denoise
from shindocam.inversion.pendulum.rig import Rig
from shindocam.inversion.pendulum.swing import STENCIL_REACH, STENCIL_TOP_SHARE, Swing
from shindocam.measures.filtering import apply_gain
from shindocam.measures.intensity import jma_gain, jma_intensity
from shindocam.measures.peaks import band_gain
from shindocam.motion import Axis, Floats, Motion
from shindocam.profile import Profile

# A swing that was there from the start leaves this share of its restoring force unexplained, if
# its length is off by twice a ruler's error and its damping is not known.
FREE_SWING_SHARE = 0.06
ASSUMED_ARM_M = 0.2
# Perspective foreshortens a bob's travel, but in real shaking never by this much throughout.
LEAST_FELT_SHARE = 0.3
# A mount rings faster than this. A hand, a pan or a slipping joint moves the camera more slowly.
WANDER_HZ, WANDER_PX = 1.0, 1.0
# The low-pass is flat up to this factor below its corner.
BAND_EDGE = 1.15
AXES: tuple[Axis, ...] = ("x", "y")


@dataclass(frozen=True, eq=False)
class Evidence:
    rig: Rig
    tracks: Floats
    """Weights by samples by x, y and radius in pixels."""
    sample_hz: float
    start_s: float
    profile: Profile
    timed_here: bool = False
    """A period was read from this clip, not from the profile."""
    camera_rad: Floats | None = None

    def of(self, indices: list[int]) -> "Evidence":
        rig = replace(self.rig, weights=tuple(self.rig.weights[index] for index in indices))
        return replace(self, rig=rig, tracks=self.tracks[indices])

    def aside_cm(self, index: int) -> Floats:
        """One weight's travel across the picture, at the scale of its rest."""
        weight = self.rig.weights[index]
        aside_px = bridge(self.tracks[index, :, 0]) - weight.rest_px[0]
        return aside_px * weight.depth_cm / self.rig.focal_px

    @cached_property
    def fit(self) -> JointFit:
        return fit_weights(self.rig, self.tracks, self.sample_hz)

    @cached_property
    def top_hz(self) -> float:
        """Of the band that frame rate and noise leave."""
        trace, draws = self.fit.floor_gal[:, 0], self.fit.noise_gal[..., 0]
        return clear_top_hz(trace, draws, self.sample_hz, STENCIL_TOP_SHARE * self.sample_hz)

    @cached_property
    def floor_gal(self) -> Floats:
        """Samples by x and y."""
        traces = zip(self.fit.floor_gal.T, self.fit.noise_gal.transpose(2, 0, 1), strict=True)
        return np.column_stack([self._cleaned(trace, noise) for trace, noise in traces])

    def motion(self, gal: Floats) -> Motion:
        """`gal` is one trace, or samples by x and y."""
        traces = gal.reshape(len(gal), -1).T
        return Motion(self.sample_hz, dict(zip(AXES, traces, strict=False)), self.start_s)

    def intensity(self, gal: Floats) -> float:
        return jma_intensity(self.motion(gal))

    def doubt(self, axis: int) -> float:
        """The error of one axis, within the band."""
        draws = self.fit.doubt_gal[..., axis]
        return float(np.mean([self.intensity(self._in_band(draw)) for draw in draws]))

    def noise(self) -> float:
        """What the tracks' noise would have given for x by itself."""
        draws = self.fit.noise_gal[..., 0]
        return float(np.mean([self.intensity(self._cleaned(draw, draws)) for draw in draws]))

    def dissent(self) -> float:
        """The most by which a weight's own forcing differs from the joint one, where it is keen."""
        apart = []
        for weight, own_gal in zip(self.rig.weights, self.fit.own_gal, strict=True):
            # Above its own frequency a weight's forcing is soon all noise.
            keen = partial(band_gain, top_hz=weight.omega_rad_s / (2 * math.pi))
            apart.append(apply_gain(own_gal - self.fit.floor_gal[:, 0], self.sample_hz, keen))
        return max(map(self.intensity, apart))

    def unanswered(self) -> float:
        """The strongest forcing of one weight that another, by its stillness, never felt.

        Below its own frequency a weight must travel a/ω² or more. This is checked on the bare
        tracks, since the fit can hide a still weight by shaking it along the line of sight.
        """
        found = [-math.inf]
        for (mover, weight), (other, witness) in permutations(enumerate(self.rig.weights), 2):
            level_cm = np.outer(self.aside_cm(mover), (1, 0))
            forcing_gal = Swing.within_reach(weight, self.sample_hz, level_cm).forcing_gal()[:, 0]
            slow = partial(band_gain, top_hz=witness.omega_rad_s / (2 * math.pi))
            slow_gal = apply_gain(forcing_gal[STENCIL_REACH:-STENCIL_REACH], self.sample_hz, slow)
            moved_px = math.sqrt(np.nanvar(self.tracks[other, :, :2], axis=0).sum())
            felt_gal = moved_px * witness.depth_cm / self.rig.focal_px * witness.omega_rad_s**2
            if felt_gal < LEAST_FELT_SHARE * slow_gal.std():
                found.append(self.intensity(slow_gal))
        return max(found)

    def leftover(self) -> float:
        """What the swing at the start of the clip could pass for."""
        levels_gal = []
        for index, weight in enumerate(self.rig.weights):
            hz = weight.omega_rad_s / (2 * math.pi)
            swing_cm = np.ptp(self.aside_cm(index)[: math.ceil(self.sample_hz / hz) + 1]) / 2
            levels_gal.append(swing_cm * weight.omega_rad_s**2 * float(jma_gain(np.array(hz))))
        return 2 * math.log10(FREE_SWING_SHARE * max(levels_gal) + 1e-9) + 0.94

    def wobble(self) -> float:
        """The camera's own travel at the end of its arm, which the weights' tracks also hold."""
        if self.camera_rad is None:
            return -math.inf
        arm_cm = 100 * (self.profile.mount.arm_m or ASSUMED_ARM_M)
        angles_rad = [bridge(angle) for angle in self.camera_rad.T]
        slow = partial(band_gain, top_hz=WANDER_HZ)
        wander_rad = max(apply_gain(angle, self.sample_hz, slow).std() for angle in angles_rad)
        if wander_rad * self.rig.focal_px > WANDER_PX:
            return math.inf
        travel_cm = np.column_stack(angles_rad[1:]) * arm_cm
        return self.intensity(np.diff(travel_cm, 2, axis=0) * self.sample_hz**2)

    def unseen_s(self) -> Floats:
        """The times at which no weight was seen, apart from a dropped frame or two."""
        unseen = np.isnan(self.tracks[..., 0]).all(axis=0)
        lasting = np.convolve(unseen, np.ones(3), "same") == 3
        return self.start_s + np.flatnonzero(lasting) / self.sample_hz

    def _cleaned(self, trace: Floats, noise_draws: Floats) -> Floats:
        return self._in_band(denoise(trace, noise_draws, self.sample_hz))

    def _in_band(self, trace: Floats) -> Floats:
        return apply_gain(trace, self.sample_hz, partial(band_gain, top_hz=BAND_EDGE * self.top_hz))
