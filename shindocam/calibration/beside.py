"""Calibration against a record of the same shaking, taken beside the camera."""

from dataclasses import replace

import numpy as np
from scipy import fft, optimize

from shindocam.calibration.alignment import align, mismatch
from shindocam.errors import InputError
from shindocam.inversion.mount.bends import Bend
from shindocam.inversion.mount.floor import invert
from shindocam.inversion.mount.identify import NATURAL_HZ
from shindocam.inversion.mount.sway import Sway
from shindocam.measures.intensity import jma_intensity
from shindocam.methods.estimate import Estimate, Shaking
from shindocam.methods.target import coverage, screening
from shindocam.methods.target.rigid import USUAL_DISTANCE_M
from shindocam.motion import Floats, Motion
from shindocam.profile import Mount, Profile, Target

# Below any ordinary mount's ringing, so that a wrong first guess at it cannot spoil the match.
MATCHING_HZ = 3.0
UPSAMPLING = 8
# What a profile accepts. A result outside is a reference in the wrong unit.
ARM_RANGE_M, DISTANCE_RANGE_M = (0.005, 20), (0.05, 1000)


def mount_beside(sway: Sway, reference: Motion, profile: Profile) -> Mount:
    """The mount whose response to the reference is what the camera did."""
    episodes = [sway.during(rows) for rows in screening.episodes(sway)]
    episodes = [each for each in episodes if not coverage.too_short(each.times_s[each.seen])]
    if not episodes:
        raise _no_shaking()
    # A knock may be the largest motion, but shaking is the most motion.
    shaking = max(episodes, key=lambda episode: float(np.sqrt(episode.level_px).sum()))

    unknown = Mount(kind=profile.mount.kind, arm_m=profile.mount.arm_m)
    rough = invert(shaking, profile.model_copy(update={"mount": unknown}))
    floor = align(rough.motion, reference, MATCHING_HZ)
    natural_hz, damping = _resonance([b for b in rough.bends if b.axis in floor.gal], floor)

    timed = Mount(kind=rough.kind, arm_m=rough.arm_m, natural_hz=natural_hz, damping=damping)
    inverted = invert(shaking, profile.model_copy(update={"mount": timed}))
    floor = align(inverted.motion, reference, 0.7 * natural_hz)
    arm_m = rough.arm_m * float(np.mean([_shortfall(draw, floor) for draw in inverted.draws]))
    return timed.model_copy(update={"arm_m": _plausible(arm_m, ARM_RANGE_M)})


def distance_beside(estimate: Estimate, reference: Motion, profile: Profile) -> Target:
    if not isinstance(estimate, Shaking):
        raise _no_shaking()
    floor = align(estimate.motion, reference, estimate.band_hz[1])
    shortfall = _shortfall(estimate.motion, floor) * 10 ** (-estimate.intensity_offset / 2)
    distance_m = (profile.target.distance_m or USUAL_DISTANCE_M) * shortfall
    return profile.target.model_copy(
        update={"distance_m": _plausible(distance_m, DISTANCE_RANGE_M)}
    )


def _shortfall(camera: Motion, floor: Motion) -> float:
    """The factor that gives the camera the floor's intensity, which is what it will be read for."""
    shared = replace(camera, gal={axis: camera.gal[axis] for axis in floor.gal})
    return float(10 ** ((jma_intensity(floor) - jma_intensity(shared)) / 2))


def _no_shaking() -> InputError:
    return InputError(
        "no_shaking_to_compare",
        "The clip shows no shaking to compare with the reference; use one in which the picture "
        "visibly moves.",
    )


def _plausible(length_m: float, within_m: tuple[float, float]) -> float:
    if not within_m[0] <= length_m <= within_m[1]:
        raise InputError(
            "reference_scale",
            f"The reference implies a length of {length_m:.2g} m; check its unit of acceleration.",
        )
    return float(f"{length_m:.3g}")


def _resonance(bends: list[Bend], floor: Motion) -> tuple[float, float]:
    """Frequency and damping. The model is sampled at the frames, so it aliases as they do."""
    size = fft.next_fast_len(2 * len(floor.times_s), real=True)
    frequency_hz = np.fft.rfftfreq(size, 1 / floor.sample_hz)
    fine_s = floor.start_s + np.arange(size * UPSAMPLING) / (floor.sample_hz * UPSAMPLING)

    def misses(unknowns: Floats, bend: Bend) -> Floats:
        natural_hz, damping, lag_s = unknowns
        ratio = frequency_hz / natural_hz
        spectrum = np.fft.rfft(floor.gal[bend.axis], size) / (1 - ratio**2 + 2j * damping * ratio)
        model = np.interp(bend.times_s + lag_s, fine_s, np.fft.irfft(spectrum, len(fine_s)))
        angle = bend.angle_rad / np.linalg.norm(bend.angle_rad)
        return np.asarray(angle - model * (model @ angle) / (model @ model + 1e-30))

    def fit(bend: Bend) -> optimize.OptimizeResult:
        starts = [np.array([natural_hz, 0.06, 0]) for natural_hz in NATURAL_HZ]
        start = min(starts, key=lambda each: float(np.sum(misses(each, bend) ** 2)))
        bounds = ((0.5, 0.002, -0.1), (100, 0.5, 0.1))
        return optimize.least_squares(
            misses, start, bounds=bounds, x_scale=(1, 0.1, 0.03), args=(bend,)
        )

    # A fit's cost is half the share of the power that it leaves.
    fits = [found for found in map(fit, bends) if 2 * found.cost < 0.5]
    if not fits:
        raise mismatch()
    natural_hz, damping = np.exp(np.mean([np.log(found.x[:2]) for found in fits], axis=0))
    return round(float(natural_hz), 2), round(float(damping), 4)
