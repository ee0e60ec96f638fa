"""A mount's frequency and damping, from its ringing after a tap."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from shindocam.errors import InputError
from shindocam.inversion.mount.bends import Bend
from shindocam.inversion.mount.floor import resolve
from shindocam.inversion.mount.identify import identify
from shindocam.inversion.mount.priors import usual_natural_hz
from shindocam.inversion.mount.sway import Sway
from shindocam.methods.target import screening
from shindocam.motion import Floats
from shindocam.profile import Mount, Profile

# By then the finger has left and the faster modes have faded.
SETTLING_S = 0.12
# A codec holds smaller motion back, which would pass for damping.
FADED_PX = 0.15
LEAST_FRAMES = 8
# One decaying sine must account for this share of the motion.
EXPLAINED_SHARE = 0.85
# An axis that rang with less of the other's amplitude shows mostly that one's cross-talk.
RANG_SHARE = 0.15


@dataclass(frozen=True)
class _Decay:
    natural_hz: float
    damping: float
    explained: float


def mount_from_tap(sway: Sway, profile: Profile) -> Mount:
    """The profile's mount, timed by the strongest tap."""
    tap = _strongest_tap(sway)
    ringing = _ringing(tap)
    kind, whole = resolve(tap, profile)
    # The frames alone cannot tell a ringing from its aliases. The rolling shutter can.
    usual_hz = usual_natural_hz(kind, profile.mount.arm_m)
    about_hz = identify(whole, sway.frame_hz, Mount(), usual_hz).natural_hz

    _, bends = resolve(ringing, profile)
    sizes = np.array([bend.angle_rad.std() for bend in bends])
    rang = sizes > RANG_SHARE * sizes.max()
    decays = [_fit(bend, about_hz) for bend, loud in zip(bends, rang, strict=True) if loud]
    decays = [decay for decay in decays if decay.explained > EXPLAINED_SHARE]
    if not decays:
        raise _no_tap()
    return Mount(
        # A pitch alone looks the same on either kind.
        kind=kind if rang[0] else profile.mount.kind,
        arm_m=profile.mount.arm_m,
        natural_hz=round(math.exp(np.mean([math.log(each.natural_hz) for each in decays])), 2),
        damping=round(float(np.mean([each.damping for each in decays])), 4),
    )


def _no_tap() -> InputError:
    return InputError(
        "no_tap",
        "The camera does not ring freely in this clip; tap it once, firmly and at a slant, and "
        "keep filming for five seconds without touching it.",
    )


def _strongest_tap(sway: Sway) -> Sway:
    episodes = [sway.during(rows) for rows in screening.episodes(sway)]
    taps = [each for each in episodes if screening.rings_freely(each.turn_px, sway.frame_hz)]
    if not taps:
        raise _no_tap()
    return max(taps, key=lambda tap: tap.level_px.max())


def _ringing(tap: Sway) -> Sway:
    """From just after the largest swing until it fades, or until the next tap."""
    sizes_px = np.linalg.norm(tap.turn_px, axis=1)
    first = int(sizes_px.argmax()) + math.ceil(SETTLING_S * tap.frame_hz)
    span = max(round(0.3 * tap.frame_hz), 3)
    peaks_px = [sizes_px[row : row + span].max() for row in range(first, len(sizes_px), span)]
    over = (np.array(peaks_px) < FADED_PX) | (peaks_px > 1.3 * np.minimum.accumulate(peaks_px))
    rows = slice(first, first + span * int(np.append(over, True).argmax()))
    if tap.seen[rows].sum() < LEAST_FRAMES:
        raise _no_tap()
    return tap.during(rows)


def _fit(bend: Bend, about_hz: float) -> _Decay:
    """θ = e^(−ζωt) (A cos ω_d t + B sin ω_d t) + C, with ω_d = ω √(1 − ζ²)."""
    since_s, angle = bend.times_s - bend.times_s[0], bend.angle_rad / bend.angle_rad.std()

    def misses(unknowns: Floats) -> Floats:
        natural_hz, damping = unknowns
        wave = np.exp(2 * np.pi * natural_hz * (1j * np.sqrt(1 - damping**2) - damping) * since_s)
        design = np.column_stack([wave.real, wave.imag, np.ones_like(since_s)])
        return np.asarray(angle - design @ np.linalg.lstsq(design, angle)[0])

    starts = [np.array([about_hz * share, 0.03]) for share in np.linspace(0.9, 1.1, 41)]
    start = min(starts, key=lambda each: float(np.sum(misses(each) ** 2)))
    best = optimize.least_squares(misses, start, bounds=((0.5, 0), (100, 0.5)), x_scale=(1, 0.1))
    return _Decay(float(best.x[0]), float(best.x[1]), 1 - float(np.mean(best.fun**2)))
