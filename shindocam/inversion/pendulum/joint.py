"""The one floor motion that explains the tracks of all the weights.

The unknowns are each bob's path in the room and the floor's three components at every frame, with
a few constants of the rig. They are fitted by Gauss-Newton to what the camera saw, to the equation
of motion, and to a loose prior on the size of the shaking. Motion towards the lens shows in the
bobs' heights and sizes, and in the different angles from which the camera sees them.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.ndimage import gaussian_filter1d

from shindocam.inversion.pendulum.banded import BorderedBandSolver
from shindocam.inversion.pendulum.noise import bridge, jitter_px
from shindocam.inversion.pendulum.rig import ROLL_SIGMA_DEG, Rig
from shindocam.inversion.pendulum.swing import STENCIL_REACH, Swing
from shindocam.motion import Floats

MOST_STEPS = 20
SETTLED_SHARE = 0.01
# Tracks that no floor explains would otherwise bend the rig's constants to any value.
MOST_SIGMAS = 3.0
# How far the equation may be off: a length from a ruler misstates the restoring force, and blur
# and shutter misstate the forcing, each by about this share. So a weight counts for least near its
# own frequency, where its swing is large and the forcing a small difference of large terms.
EQUATION_SHARE = 0.02
EQUATION_FLOOR_GAL = 0.05
# The prior on x, y and z, in units of the sideways forcing's running RMS.
PRIOR_SPREAD = np.array([4.0, 2.0, 0.7])
QUIET_GAL = 0.5
RUNNING_S = 1.0
FINEST_PX = 0.01
# A bob's size errs with what is behind it, which repeats in every swing and does not average out.
RADIUS_DISTRUST = 3.0
# Around a circle, an edge's errors move the centre √2 times as much as the radius.
CENTRE_OVER_RADIUS = math.sqrt(2)
OUTLIER_SIGMAS = 4.0
NOISE_DRAWS = 6


@dataclass(frozen=True, eq=False)
class JointFit:
    rig: Rig
    floor_gal: Floats
    """Samples by x and y."""
    noise_gal: Floats
    """Draws of what the tracks' noise alone would have given: draws by samples by x and y."""
    doubt_gal: Floats
    """Draws of the whole error, with the shaking that the weights cannot show."""
    own_gal: Floats
    """The x that each weight's sideways track gives by itself: weights by samples."""


def fit_weights(rig: Rig, tracks: Floats, sample_hz: float) -> JointFit:
    """`tracks` is weights by samples by x, y and radius in pixels, NaN where a bob was not seen."""
    problem = _Problem(rig, tracks, sample_hz)
    state, constants = problem.first_guess(), np.zeros(len(problem.constant_sigmas))
    for _ in range(MOST_STEPS):
        problem.reweigh(state, constants)
        misfit = problem.misfit(state, constants)
        solver = problem.linearise(state, constants)
        state_step, constant_step = solver.solve(-misfit)
        for stride in 0.5 ** np.arange(6):
            moved = (constants + stride * constant_step).clip(-MOST_SIGMAS, MOST_SIGMAS)
            trial = problem.confine(state + stride * state_step), moved
            gain = 1 - np.sum(problem.misfit(*trial) ** 2) / max(np.sum(misfit**2), 1e-9)
            if gain > 0:
                state, constants = trial
                break
        if gain < SETTLED_SHARE:
            break
    draws = np.random.default_rng(0).standard_normal((NOISE_DRAWS, len(misfit)))
    of_tracks = np.arange(len(misfit)) < problem.tracks.size
    inner = slice(STENCIL_REACH, -STENCIL_REACH)
    return JointFit(
        problem.adjusted(constants),
        floor_gal=state[inner, -3:-1],
        noise_gal=np.array([solver.solve(draw * of_tracks)[0][inner, -3:-1] for draw in draws]),
        doubt_gal=np.array([solver.solve(draw)[0][inner, -3:-1] for draw in draws]),
        own_gal=problem.own_forcing_gal(state, constants)[:, inner],
    )


class _Problem:
    """A state has a row for each frame: x and y of each bob, then the floor's x, y and z.

    The constants are each weight's rest x and y, radius and damping, then tilt and roll, counted
    in their sigmas from the rig as surveyed. Periods and depths are not among them: the fit would
    shrink the shaking by shrinking the rig, or by taking a steady sine for a resonance.
    """

    def __init__(self, rig: Rig, tracks: Floats, sample_hz: float) -> None:
        self.rig, self.sample_hz = rig, sample_hz
        margins = ((0, 0), (STENCIL_REACH, STENCIL_REACH), (0, 0))
        self.tracks = np.pad(tracks, margins, constant_values=np.nan)
        self.inner = np.pad(np.ones(tracks.shape[1]), STENCIL_REACH)
        self.constant_sigmas = np.r_[
            np.ravel([(2.0, 2.0, 1.0, weight.damping_sigma) for weight in rig.weights]),
            # Only a second weight's view of the same motion can tell tilt from the size of y.
            rig.tilt_sigma_rad * (len(rig.weights) > 1),
            math.radians(ROLL_SIGMA_DEG),
        ]
        swings = self.swings(self.first_guess(), rig)
        forcing = np.array([swing.forcing_gal()[:, 0] * self.inner for swing in swings])
        forcing_rms = np.median([self._running_rms(trace) for trace in forcing], axis=0)
        restoring_rms = np.array(
            [self._running_rms(s.level_cm[:, 0]) * s.weight.omega_rad_s**2 for s in swings]
        )
        slack_gal = EQUATION_SHARE * (restoring_rms + forcing_rms) + EQUATION_FLOOR_GAL
        self.equation_trust = self.inner / slack_gal
        # The prior on the paths matters only where a bob was not seen, as beyond the ends.
        swing_gal = PRIOR_SPREAD[0] * (restoring_rms.max(axis=0) + forcing_rms + QUIET_GAL)
        paths_cm = [swing_gal / weight.omega_rad_s**2 for weight in rig.weights for _ in "xy"]
        self.prior_trust = 1 / np.vstack(
            [paths_cm, np.outer(PRIOR_SPREAD, forcing_rms + QUIET_GAL)]
        )
        # A codec repeats a still bob exactly, so noise is judged while the bob moves.
        self.moving = np.minimum(restoring_rms / (restoring_rms.mean(1, keepdims=True) + 1e-9), 1)
        self.jitter_px = jitter_px(self.tracks, sample_hz, self.moving)
        self.track_trust = np.zeros_like(self.tracks)

    def first_guess(self) -> Floats:
        state = np.zeros((len(self.inner), 2 * len(self.rig.weights) + 3))
        for index, (weight, track) in enumerate(zip(self.rig.weights, self.tracks, strict=True)):
            aside_px = bridge(track[:, 0]) - weight.rest_px[0]
            state[:, 2 * index] = aside_px * weight.depth_cm / self.rig.focal_px
        return self.confine(state)

    def confine(self, state: Floats) -> Floats:
        return np.hstack(
            [*(swing.level_cm for swing in self.swings(state, self.rig)), state[:, -3:]]
        )

    def adjusted(self, constants: Floats) -> Rig:
        *each, tilt_rad, roll_rad = constants * self.constant_sigmas
        weights = tuple(
            replace(
                weight,
                rest_px=(weight.rest_px[0] + x, weight.rest_px[1] + y),
                radius_px=weight.radius_px + radius,
                damping=max(weight.damping + damping, 0),
            )
            for weight, (x, y, radius, damping) in zip(
                self.rig.weights, np.reshape(each, (-1, 4)), strict=True
            )
        )
        tilt_rad, roll_rad = self.rig.tilt_rad + tilt_rad, self.rig.roll_rad + roll_rad
        return replace(self.rig, weights=weights, tilt_rad=tilt_rad, roll_rad=roll_rad)

    def swings(self, state: Floats, rig: Rig) -> list[Swing]:
        return [
            Swing.within_reach(weight, self.sample_hz, state[:, 2 * index : 2 * index + 2])
            for index, weight in enumerate(rig.weights)
        ]

    def reweigh(self, state: Floats, constants: Floats) -> None:
        """Take each bob's noise from its misfit in height and size, which paths cannot absorb."""
        rig = self.adjusted(constants)
        errors = self._errors_px(self.swings(state, rig), rig)
        seen = np.isfinite(self.tracks)
        counted = seen * (self.moving[..., None] + 1e-6)
        mean_error = np.average(np.abs(errors), axis=1, weights=counted)
        _, height_px, radius_px = math.sqrt(math.pi / 2) * mean_error.T + FINEST_PX
        centre_px = np.maximum(height_px, CENTRE_OVER_RADIUS * radius_px)
        aside_px = np.maximum(centre_px, self.jitter_px)
        sigmas = np.column_stack([aside_px, centre_px, RADIUS_DISTRUST * radius_px])[:, None]
        self.track_trust = seen / np.hypot(sigmas, errors / OUTLIER_SIGMAS)

    def misfit(self, state: Floats, constants: Floats) -> Floats:
        rig = self.adjusted(constants)
        swings = self.swings(state, rig)
        unexplained = np.array([state[:, -3:-1] - s.forcing_gal(state[:, -1]) for s in swings])
        return np.concatenate(
            [
                (self._errors_px(swings, rig) * self.track_trust).transpose(0, 2, 1).ravel(),
                (unexplained.transpose(0, 2, 1) * self.equation_trust[:, None]).ravel(),
                (state.T * self.prior_trust).ravel(),
                constants,
            ]
        )

    def linearise(self, state: Floats, constants: Floats) -> BorderedBandSolver:
        """The derivatives of `misfit`, in its order."""
        rig, columns = self.adjusted(constants), state.shape[1]
        seeing, obeying = [], []

        def row(blocks: dict[int, sparse.sparray]) -> list[sparse.sparray | None]:
            return [blocks.get(column) for column in range(columns)]

        for index, swing in enumerate(self.swings(state, rig)):
            x, y = 2 * index, 2 * index + 1
            by_x, by_y = (
                _sight_slope(rig, swing, axis) * self.track_trust[index] for axis in (0, 1)
            )
            for along_x, along_y in zip(by_x.T, by_y.T, strict=True):
                seeing.append(row({x: sparse.diags_array(along_x), y: sparse.diags_array(along_y)}))
            trust = sparse.diags_array(self.equation_trust[index])
            for axis, (on_x, on_y) in enumerate(swing.stiffness(state[:, -1])):
                on_z = sparse.diags_array(swing.slope[:, axis])
                floor = {columns - 3 + axis: trust, columns - 1: trust @ on_z}
                obeying.append(row({x: trust @ on_x, y: trust @ on_y, **floor}))
        priors = [
            row({column: sparse.diags_array(trust)})
            for column, trust in enumerate(self.prior_trust)
        ]
        here, nudge = self.misfit(state, constants), 1e-4
        by_constants = [
            (self.misfit(state, constants + step) - here) / nudge
            for step in nudge * np.eye(len(constants))
        ]
        by_state = sparse.block_array([*seeing, *obeying, *priors], format="csr")
        return BorderedBandSolver(by_state, np.column_stack(by_constants), columns)

    def own_forcing_gal(self, state: Floats, constants: Floats) -> Floats:
        rig = self.adjusted(constants)
        swings = self.swings(state, rig)
        forcing = []
        for swing, errors in zip(swings, self._errors_px(swings, rig), strict=True):
            shift_cm = np.outer(errors[:, 0], (swing.weight.depth_cm / rig.focal_px, 0))
            seen = Swing.within_reach(swing.weight, self.sample_hz, swing.level_cm - shift_cm)
            forcing.append(seen.forcing_gal(state[:, -1])[:, 0])
        return np.array(forcing)

    def _errors_px(self, swings: list[Swing], rig: Rig) -> Floats:
        sights = np.array([rig.sight(swing.weight, swing.offsets_cm) for swing in swings])
        return np.nan_to_num(sights - self.tracks)

    def _running_rms(self, trace: Floats) -> Floats:
        return np.sqrt(gaussian_filter1d(trace**2, RUNNING_S * self.sample_hz))


def _sight_slope(rig: Rig, swing: Swing, axis: int) -> Floats:
    """How the bob's x, y and radius in the picture change as it moves along one level axis."""
    nudge_cm = 1e-5
    step = np.zeros_like(swing.offsets_cm)
    step[:, axis], step[:, 2] = nudge_cm, nudge_cm * swing.slope[:, axis]
    moved, here = (rig.sight(swing.weight, swing.offsets_cm + by) for by in (step, 0))
    return (moved - here) / nudge_cm
