"""The camera's rotation in each frame, fitted to the shifts of background patches.

A rolling shutter takes each row at its own time, so a frame gives six numbers: three angles, and
how much each changes while the shutter crosses the picture. People, captions and swaying things
are outvoted: a patch is weighed by how well it follows the others, in this frame and over time.
"""

from dataclasses import dataclass

import numpy as np

from shindocam.motion import Floats
from shindocam.tracking.lens import Lens
from shindocam.tracking.patches import Bools, Singles

# No patch of compressed video is better than this, in bins, however still it looks.
FINEST_BINS = 0.01
# A patch agrees with the fit within a share of a bin, plus a share of the motion for parallax.
AGREES_BINS = 0.2
AGREES_SHARE = 0.25
# Twice the unknowns' worth of equations, and some of them away from where captions stand.
LEAST_AGREEING = 6
LEAST_INNER = 4
CAPTION_EDGE_SHARE = 0.22
# Patches that huddle within this standard deviation, as a share of the picture, may be one car.
LEAST_SPREAD_SHARE = 0.17
ROUNDS = 6


@dataclass(frozen=True, eq=False)
class Tracks:
    """The patches of one reference, through the frames (first axis) that were compared with it."""

    points_px: Floats
    information: Floats
    shifts_px: Floats
    found: Bools
    bin_px: int


@dataclass(frozen=True, eq=False)
class Rotation:
    """How the camera was turned in each frame, about its right, down and viewing axes."""

    lens: Lens
    readout: tuple[int, int]
    seen: Bools
    angles_rad: Floats
    """When the shutter was at `middles`."""
    sweeps_rad: Floats
    """The change in the angles while the shutter crosses the whole picture."""
    middles: Floats
    """The middle of the patches along the shutter's way, from −0.5 to 0.5."""
    covariances: Singles
    """Of the angles and of the sweeps: frames × 2 × 3 × 3."""

    def shift_px(self, points_px: Floats) -> Floats:
        """How far fixed points (k × 2, or frames × k × 2) were moved in each frame."""
        lag = shutter_phase(points_px, self.lens, self.readout) - self.middles[:, None]
        angles_rad = self.angles_rad[:, None] + lag[..., None] * self.sweeps_rad[:, None]
        shifts_px = (self.lens.flow_px(points_px) @ angles_rad[..., None])[..., 0]
        return np.where(self.seen[:, None, None], shifts_px, 0)


def shutter_phase(points_px: Floats, lens: Lens, readout: tuple[int, int]) -> Floats:
    return np.asarray((points_px - lens.centre_px) / (lens.width_px, lens.height_px) @ readout)


def clear_of_captions(points_px: Floats, lens: Lens) -> Bools:
    return np.abs(shutter_phase(points_px, lens, (0, 1))) < 0.5 - CAPTION_EDGE_SHARE


def fit_rotation(
    tracks: Tracks, lens: Lens, readout: tuple[int, int], trust: Floats, rounds: int = ROUNDS
) -> tuple[Rotation, Floats]:
    """Iteratively reweighted least squares from each patch's first `trust`, and its last."""
    phase = shutter_phase(tracks.points_px, lens, readout)
    middle = float(np.average(phase, weights=trust))
    whitening = _whitening(tracks.information)
    flow = whitening @ lens.flow_px(tracks.points_px)
    design = np.concatenate([flow, flow * (phase - middle)[:, None, None]], axis=2)
    rays = lens.rays(tracks.points_px)
    turned = lens.rays(tracks.points_px + tracks.shifts_px) - rays
    to_pixels = whitening @ lens.pixels_per_radian(tracks.points_px)

    shifts_px = _each_patch(to_pixels, turned)
    weights = tracks.found * trust
    finest = (FINEST_BINS * tracks.bin_px) ** 2
    for round_ in range(rounds):
        fitted, normal = solve_frames(design, shifts_px, weights)
        if round_ == rounds // 2:
            # Cayley's form of a rotation, u′ − u = ½ (u + u′) × ω, is exact at any angle.
            shifts_px = _each_patch(to_pixels, turned - np.cross(turned, fitted[:, None, :3]) / 2)
            # The reference frame has its own noise and blur, which offset each patch for good.
            misses_px = shifts_px - predict(design, fitted)
            shifts_px -= np.einsum("np,npk->pk", weights, misses_px) / _total(weights, 0)[:, None]
        predicted_px = predict(design, fitted)
        misses = _squared(shifts_px - predicted_px)
        frame_noise = _median(misses, tracks.found & (trust > 0.1))[:, None] + finest
        # Loud frames count more, for only they tell a caption from the background.
        loud = tracks.found * (frame_noise + 0.01 * _squared(predicted_px).mean(1, keepdims=True))
        badness = (loud * np.minimum(misses / frame_noise, 100)).sum(axis=0) / _total(loud, 0)
        trust = np.minimum(3 / (badness + 1), 1) * tracks.found.mean(axis=0) + 1e-6
        weights = tracks.found * trust / (1 + misses / (4 * frame_noise))

    slack = (AGREES_BINS * tracks.bin_px) ** 2 + AGREES_SHARE**2 * _squared(predicted_px)
    agreeing = tracks.found & (misses < slack)
    seen = _fill_a_view(tracks.points_px, agreeing, lens)
    seen &= 2 * agreeing @ trust > tracks.found @ trust
    covariance = np.linalg.inv(normal) * frame_noise[:, :, None]
    blocks = np.stack([covariance[:, :3, :3], covariance[:, 3:, 3:]], axis=1).astype(np.float32)
    middles = np.full(len(seen), middle)
    return Rotation(lens, readout, seen, fitted[:, :3], fitted[:, 3:], middles, blocks), trust


def solve_frames(design: Floats, shifts_px: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Weighted least squares in every frame at once: the solutions and the normal matrices."""
    unknowns = design.shape[2]
    products = (design.transpose(0, 2, 1) @ design).reshape(len(design), -1)
    # The ridge keeps a frame with no patches solvable, and leaves its variance huge.
    normal = (weights @ products).reshape(-1, unknowns, unknowns) + np.eye(unknowns)
    weighted = (weights[..., None] * shifts_px).reshape(len(weights), -1)
    sums = weighted @ design.reshape(-1, unknowns)
    return np.asarray(np.linalg.solve(normal, sums[..., None])[..., 0]), normal


def predict(design: Floats, fitted: Floats) -> Floats:
    return (fitted @ design.reshape(-1, design.shape[2]).T).reshape(len(fitted), -1, 2)


def _fill_a_view(points_px: Floats, agreeing: Bools, lens: Lens) -> Bools:
    """For each frame, whether its agreeing patches could only be the background."""
    places = (points_px - lens.centre_px) / (lens.width_px, lens.height_px)
    shares = agreeing / _total(agreeing.astype(np.float64), 1)[:, None]
    spread_squared = shares @ _squared(places) - _squared(shares @ places)
    return np.asarray(
        (agreeing.sum(axis=1) >= LEAST_AGREEING)
        & ((agreeing & clear_of_captions(points_px, lens)).sum(axis=1) >= LEAST_INNER)
        & (spread_squared > LEAST_SPREAD_SHARE**2)
    )


def _whitening(information: Floats) -> Floats:
    """Shrinks each patch's shift along the direction in which its texture is weaker."""
    strengths, directions = np.linalg.eigh(information)
    shares = np.clip(strengths / (np.abs(strengths[:, 1:]) + 1e-9), 0, 1)
    return np.asarray(np.sqrt(shares)[:, :, None] * directions.transpose(0, 2, 1))


def _each_patch(matrices: Floats, vectors: Floats) -> Floats:
    products = vectors.transpose(1, 0, 2) @ matrices.transpose(0, 2, 1)
    return np.ascontiguousarray(products.transpose(1, 0, 2))


def _squared(shifts_px: Floats) -> Floats:
    return shifts_px[..., 0] ** 2 + shifts_px[..., 1] ** 2


def _total(weights: Floats, axis: int) -> Floats:
    return np.asarray(weights.sum(axis=axis) + 1e-12)


def _median(values: Floats, counted: Bools) -> Floats:
    """Of each row's counted values; large where there are none."""
    ranked = np.sort(np.where(counted, values, 1e6), axis=1)
    return np.asarray(ranked[np.arange(len(ranked)), counted.sum(axis=1) // 2])
