"""What the liveliest frames show: which patches are background, and what lens the camera has."""

from dataclasses import replace

import numpy as np
from scipy import optimize

from shindocam.motion import Floats
from shindocam.tracking.lens import Lens
from shindocam.tracking.rotation import (
    Rotation,
    Tracks,
    clear_of_captions,
    fit_rotation,
    predict,
    shutter_phase,
    solve_frames,
)

LIVELY_FRAMES = 32
# A patch that moves by less than this share of the livelier ones may be part of a caption.
STUCK_SHARE = 0.3
# Patches outvote a still majority only if they fill a view, as a swinging sign does not.
LEAST_SPAN_SHARES = (0.5, 0.35)
# Along the top and bottom, where captions stand, a patch must earn its vote.
EDGE_TRUST = 0.1
# Fixed security cameras are sold with lenses of about 60 to 110 degrees.
USUAL_HFOV_DEG, HFOV_SPREAD_DEG = 85.0, 18.0
USUAL_BARREL, BARREL_SPREAD = 0.22, 0.15
# With less motion than this, the codec's errors hide the shape of the lens.
LENS_SHOWS_BINS = 0.5


def assumed_lens(width_px: int, height_px: int, hfov_deg: float | None) -> Lens:
    """Without a field of view, the usual one is taken to lie along the longer side."""
    hfov_deg = hfov_deg or USUAL_HFOV_DEG * min(1.0, width_px / height_px) ** 0.8
    # No lens much wider than 100 degrees keeps lines straight.
    barrel = float(np.interp(hfov_deg, (40, 70, 100, 150), (0, USUAL_BARREL, USUAL_BARREL, 0.9)))
    return Lens(width_px, height_px, hfov_deg, barrel)


def fit_background(
    tracks: Tracks, lens: Lens, readout: tuple[int, int], *, hfov_known: bool
) -> tuple[Rotation, Floats]:
    """The rotation in every frame, and the trust (0 to 1) that each patch earned."""
    lively = _liveliest(tracks)
    _, trust = fit_rotation(lively, lens, readout, _first_trust(lively, lens, readout))
    # A file stored on its side came from a camera on its side, or was turned after filming.
    readout = min(sorted({readout, (0, 1)}), key=lambda way: _misfit_px(lively, lens, way, trust))
    if np.median(np.abs(lively.shifts_px).max(axis=2)) > LENS_SHOWS_BINS * tracks.bin_px:
        lens = _refine_lens(lively, lens, readout, trust, hfov_known)
    return fit_rotation(tracks, lens, readout, trust, rounds=4)


def _liveliest(tracks: Tracks) -> Tracks:
    """The frames furthest from the usual aim, with their shifts counted from it."""
    shifts_px = tracks.shifts_px - np.median(tracks.shifts_px[::4], axis=0)
    sizes_px = (np.abs(shifts_px[..., 0]) + np.abs(shifts_px[..., 1])) * tracks.found
    upper = 2 * sizes_px.shape[1] // 3
    frames = np.argsort(np.partition(sizes_px, upper, axis=1)[:, upper])[-LIVELY_FRAMES:]
    return replace(tracks, shifts_px=shifts_px[frames], found=tracks.found[frames])


def _first_trust(lively: Tracks, lens: Lens, readout: tuple[int, int]) -> Floats:
    """Votes by place, unless the patches that move are a background behind many captions."""
    equal = np.where(clear_of_captions(lively.points_px, lens), 1.0, EDGE_TRUST)
    sizes_px = np.median(np.linalg.norm(lively.shifts_px, axis=2) * lively.found, axis=0)
    moving = sizes_px > STUCK_SHARE * np.percentile(sizes_px, 85)
    if not moving.any():
        return equal
    alone = replace(lively, found=lively.found & moving)
    rotation, trust = fit_rotation(alone, lens, readout, equal, rounds=4)
    misses_px = np.linalg.norm(lively.shifts_px - rotation.shift_px(lively.points_px), axis=2)
    following = moving & (np.median(misses_px, axis=0) < STUCK_SHARE * sizes_px)
    if following.sum() <= moving.sum() / 2 or rotation.seen.mean() < 0.5:
        return equal
    span = np.ptp(lively.points_px[following], axis=0) / (lens.width_px, lens.height_px)
    return trust if (span > LEAST_SPAN_SHARES).all() else equal


def _misfit_px(lively: Tracks, lens: Lens, readout: tuple[int, int], trust: Floats) -> float:
    flow = lens.flow_px(lively.points_px)
    phase = shutter_phase(lively.points_px, lens, readout)[:, None, None]
    design, weights = np.concatenate([flow, flow * phase], axis=2), lively.found * trust**2
    fitted, _ = solve_frames(design, lively.shifts_px, weights)
    misses_px = np.linalg.norm(lively.shifts_px - predict(design, fitted), axis=2)
    return float((weights * misses_px).sum())


def _refine_lens(
    lively: Tracks, lens: Lens, readout: tuple[int, int], trust: Floats, hfov_known: bool
) -> Lens:
    """A turn moves the edges of the picture more than its middle, by how much the lens decides."""
    # Each patch's errors repeat from frame to frame, and neighbours share their parallax.
    independent = trust.sum() / 4

    def varied(sigmas: Floats) -> Lens:
        hfov_deg = lens.hfov_deg + (0 if hfov_known else HFOV_SPREAD_DEG * sigmas[1])
        barrel = np.clip(lens.barrel + BARREL_SPREAD * sigmas[0], 0, 0.99)
        return replace(lens, hfov_deg=float(hfov_deg), barrel=float(barrel))

    def cost(sigmas: Floats) -> float:
        misfit_px = _misfit_px(lively, varied(sigmas), readout, trust)
        return float(2 * independent * np.log(misfit_px + 1e-9) + sigmas @ sigmas)

    free = 1 if hfov_known else 2
    best = optimize.minimize(
        cost,
        np.zeros(free),
        method="Nelder-Mead",
        bounds=[(-2.5, 2.5)] * free,
        options={"initial_simplex": np.eye(free + 1, free, -1), "xatol": 0.1, "fatol": 0.3},
    )
    return varied(best.x)
