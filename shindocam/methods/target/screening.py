"""Tells an earthquake from the other things that move a picture.

An earthquake forces the mount without pause for seconds, about a steady aim, in the two directions
in which it bends, and over a broad band. Each impostor fails one of these.
"""

import numpy as np
from scipy import ndimage

from shindocam.inversion.mount.floor import Inverted, gal_per_rad
from shindocam.inversion.mount.series import low_pass, mean_square, whiten, whitening_filter
from shindocam.inversion.mount.sway import Sway
from shindocam.inversion.mount.tone import tone_hz
from shindocam.measurement import Flag
from shindocam.methods.target import flags
from shindocam.motion import Floats, Motion

# Real footage of a still camera stays under 0.02 px, apart from drift.
STIRRING_PX = 0.045
MOVING_PX = 0.07
NOISE_MULTIPLE = 2.5
# The lull between a P wave and its S wave, near the source.
LULL_S = 3.0

# Even beside a small earthquake the floor moves for longer than this.
SHORTEST_SHAKING_S = 1.2
NOTABLE_SHARE = 0.08
# What is turned, pushed or driven past goes one way and stops. A floor keeps coming back.
LEAST_REVERSALS = 5
REVERSAL_SHARE = 0.2
# Hands, drones and motors are slow. Even on soft ground, strong motion has less than these shares
# of its power below these frequencies in hertz.
WANDERING_SHARES = {0.4: 0.7, 0.7: 0.94}
QUICK_HZ = 0.6
# A joint gives in jerks. An aim that changes smoothly for this long, and by this many times the
# swing, is being steered.
GLIDE_S, GLIDE_MULTIPLE = 2.0, 3.0
# Motion that sweeps by this share within a frame is fast, however slow its alias looks.
FAST_SWEEP_SHARE = 0.9
# Below its ringing a mount has two ways to turn, and a hand has three.
BELOW_RINGING_HZ = 2.0
THIRD_WAY_SHARE = 0.03
# A blow surprises this many times more than the calmer frames around it. Blows held under 0.62 of
# the surprise in simulated earthquakes and in real records played through a mount.
BLOW_MULTIPLE = 6.0
BLOW_SHARE = 0.66
# A spike is this many times the load's running size. Spikes hold up to 0.11 of a real record's
# power, and up to 0.29 once it has been through a mount that is not known.
SPIKE_MULTIPLE, SPIKE_SHARE = 2.2, 0.3
# A blow pushes one way, so its spectrum is flat down to nothing. Below this frequency it has about
# half of what it has in the band, and the sharp jolts of rock, which come back, have a tenth.
NET_PUSH_HZ, STRONG_BAND_HZ, NET_PUSH_SHARE = 0.4, (0.7, 2.0), 0.17
# A forced mount's next frame cannot be foretold to better than this share of its swing.
FORCED_SHARE = 0.2
# An earthquake that a camera can see has long periods, even on rock; traffic, machines and a
# mount's own ringing have none. They count if they are a share of the swing, and above their own
# error by the second multiple, or else by the first. Aliased ringing alone raises that error.
LONG_PERIOD_HZ = 2.5
LONG_PERIOD_SHARE = 0.035
FAR_ABOVE_ERROR, ABOVE_ERROR, ABOVE_ALIASED_ERROR = 3.3, 1.8, 0.75
KEPT_UP_S = 1.5
# Through a usual shutter, motion at 2.5 Hz turns three times as far as it sweeps, and motion at
# 10 Hz under this many times, whatever its alias looks like.
SLOW_TURN_PER_SWEEP, SWEEP_NOISE_PX = 0.9, 0.03
# Ringing that is aliased onto the long periods can hide them, but no lorry shakes a floor so hard.
BEYOND_MACHINES_GAL = 60.0
# Narrower than the ringing of a mount that is forced at random.
PURE_WIDTH_HZ = 0.22
# A shaking table's sine begins and ends within the clip. A fan's goes on.
TABLE_RESTS_SHARE = 0.4
# Under this, motion that never starts or stops is the place's own: wind, traffic or a fan.
BACKGROUND_HUM_PX = 0.4


def episodes(sway: Sway) -> list[slice]:
    """The spells in which the picture moves by more than its noise."""
    noise_px = NOISE_MULTIPLE * ndimage.median_filter(sway.noise_px, round(sway.frame_hz) | 1)
    stirring = sway.level_px > np.maximum(noise_px, STIRRING_PX)
    joined = ndimage.maximum_filter1d(stirring, round(LULL_S * sway.frame_hz) | 1)
    spells = [rows for (rows,) in ndimage.find_objects(ndimage.label(joined)[0])]
    moving = stirring & sway.seen & (sway.level_px > MOVING_PX)
    return [rows for rows in spells if moving[rows].any()]


def impostor(episode: Sway) -> Flag | None:
    """What moved the picture, if its motion alone shows that it was no earthquake."""
    turn_px = episode.turn_px + episode.drift_px
    slow = episode.sweep_px.var(axis=0).sum() < FAST_SWEEP_SHARE**2 * turn_px.var(axis=0).sum()
    if _glides(episode) or (slow and (_wanders(episode) or _turns_three_ways(episode))):
        return flags.CAMERA_TURNED
    if _lasts_s(episode) < SHORTEST_SHAKING_S:
        return flags.CAMERA_TURNED if episode.slips else flags.KNOCKED
    if rings_freely(episode.turn_px, episode.frame_hz):
        return flags.KNOCKED
    return None


def goes_to_and_fro(motion: Floats) -> bool:
    """Whether the stronger axis of the motion (samples × axes) reverses often enough."""
    trace = motion[:, motion.var(axis=0).argmax()]
    notable = trace[np.abs(trace) > REVERSAL_SHARE * np.abs(trace).max()]
    return bool(np.count_nonzero(np.diff(np.sign(notable))) >= LEAST_REVERSALS)


def rings_freely(turn_px: Floats, frame_hz: float) -> bool:
    """Whether the motion (frames × axes) is a few blows, each followed by a free decay."""
    second = round(frame_hz) | 1
    errors_px = [whiten(axis, whitening_filter(axis)) for axis in turn_px.T]
    surprise_px = np.linalg.norm(errors_px, axis=0)
    usual_px = ndimage.percentile_filter(surprise_px, 25, round(1.2 * frame_hz) | 1)
    blows = surprise_px > BLOW_MULTIPLE * usual_px
    swing_px = np.sqrt(ndimage.uniform_filter1d((turn_px**2).sum(axis=1), second).clip(0))
    forced = usual_px > np.maximum(FORCED_SHARE * swing_px, MOVING_PX)
    return bool(
        (surprise_px[blows] ** 2).sum() > BLOW_SHARE * (surprise_px**2).sum()
        and forced.sum() < 2 * SHORTEST_SHAKING_S * frame_hz
    )


def drummed(motion: Motion) -> bool:
    """Whether the load comes in one-way spikes: blows too rapid for the ringing to die away."""
    gal = np.column_stack(list(motion.gal.values()))
    power, usual = (gal**2).sum(axis=1), mean_square(gal, motion.sample_hz).sum(axis=1)
    spiky = power[power > SPIKE_MULTIPLE**2 * usual].sum() > SPIKE_SHARE * power.sum()
    net, low, high = (low_pass(gal, motion.sample_hz, hz) for hz in (NET_PUSH_HZ, *STRONG_BAND_HZ))
    return bool(spiky and np.linalg.norm(net) > NET_PUSH_SHARE * np.linalg.norm(high - low))


def slow_part_may_be_alias(episode: Sway, inverted: Inverted) -> bool:
    """Whether what looks like long periods sweeps within a frame as only fast motion does."""
    aliased = inverted.mount.natural_hz > episode.frame_hz / 2
    if not aliased or _long_periods(inverted)[1] > FAR_ABOVE_ERROR:
        return False
    turn_px2, sweep_px2 = (
        mean_square(low_pass(trace, episode.frame_hz, LONG_PERIOD_HZ), episode.frame_hz).sum(axis=1)
        for trace in (episode.turn_px, episode.sweep_px)
    )
    ratios = np.sqrt(turn_px2 / (sweep_px2 + SWEEP_NOISE_PX**2))
    return _kept_up(ratios, episode.frame_hz) < SLOW_TURN_PER_SWEEP


def hums(episode: Sway, whole: Sway, inverted: Inverted, *, calibrated: bool) -> bool:
    """Whether the motion is faint and ceaseless, or lacks long periods."""
    peak_px = episode.level_px.max()
    ceaseless = np.percentile(whole.level_px[whole.seen], 5) > peak_px / 3
    if ceaseless and peak_px < BACKGROUND_HUM_PX:
        return True
    share, clearance = _long_periods(inverted)
    aliased = inverted.mount.natural_hz > episode.frame_hz / 2
    tonal = tone_hz(list(episode.turn_px.T), episode.frame_hz, PURE_WIDTH_HZ)
    sizes_gal = np.linalg.norm(list(inverted.motion.gal.values()), axis=0)
    violent = _kept_up(sizes_gal, inverted.motion.sample_hz) > BEYOND_MACHINES_GAL
    if aliased and calibrated and violent and not tonal:
        return False
    if share < LONG_PERIOD_SHARE or tonal:
        return clearance < FAR_ABOVE_ERROR
    return clearance < (ABOVE_ALIASED_ERROR if aliased else ABOVE_ERROR)


def starts_and_stops(episode: Sway) -> bool:
    level_px = episode.level_px
    return bool(max(level_px[0], level_px[-1]) < TABLE_RESTS_SHARE * level_px.max())


def _long_periods(inverted: Inverted) -> tuple[float, float]:
    """The size that they keep up for a while, over the swing's and over their own error.

    They are judged after the inversion, which has told slow motion from the aliases of fast motion.
    """
    sample_hz = inverted.motion.sample_hz
    mean, *draws = (
        low_pass(np.column_stack(list(motion.gal.values())), sample_hz, LONG_PERIOD_HZ)
        for motion in (inverted.motion, *inverted.draws)
    )
    size_gal = np.linalg.norm(mean, axis=1)
    error_gal = np.sqrt(sum(mean_square(draw - mean, sample_hz) for draw in draws) / len(draws))
    swing_rad = np.hypot(*(bend.level_rad for bend in inverted.bends)).max()
    swing_gal = swing_rad * gal_per_rad(inverted.arm_m, inverted.mount.natural_hz)
    clearance = _kept_up(size_gal / np.linalg.norm(error_gal, axis=1), sample_hz)
    return _kept_up(size_gal, sample_hz) / float(swing_gal), clearance


def _kept_up(sizes: Floats, sample_hz: float) -> float:
    return float(np.sort(sizes)[-min(round(KEPT_UP_S * sample_hz), len(sizes))])


def _glides(episode: Sway) -> bool:
    least_px = GLIDE_MULTIPLE * episode.level_px.max()
    return any(
        slip.duration_s > GLIDE_S and np.linalg.norm(slip.size_px) > least_px
        for slip in episode.slips
    )


def _wanders(episode: Sway) -> bool:
    whole_px = episode.turn_px + episode.drift_px
    for corner_hz, share in WANDERING_SHARES.items():
        quick_px = whole_px - low_pass(whole_px, episode.frame_hz, corner_hz)
        if quick_px.var(axis=0).sum() < (1 - share) * whole_px.var(axis=0).sum():
            return True
    return False


def _turns_three_ways(episode: Sway) -> bool:
    below_px = low_pass(episode.turn_px, episode.frame_hz, BELOW_RINGING_HZ)
    powers = np.linalg.eigvalsh(np.cov(below_px.T))
    return bool(
        powers[0] > max(THIRD_WAY_SHARE * powers[2], MOVING_PX**2)
        and powers.sum() > episode.turn_px.var(axis=0).sum() / 2
    )


def _lasts_s(episode: Sway) -> float:
    """For how long the picture moves notably and quickly, apart from while its aim changes."""
    quick_px = episode.turn_px - low_pass(episode.turn_px, episode.frame_hz, QUICK_HZ)
    sizes_px = np.linalg.norm(quick_px, axis=1) * episode.seen
    notable = sizes_px > max(NOTABLE_SHARE * sizes_px.max(), MOVING_PX)
    for slip in episode.slips:
        if np.linalg.norm(slip.size_px) > 4 * sizes_px.max():
            notable &= np.abs(episode.times_s - slip.middle_s) > slip.duration_s / 2 + 1 / QUICK_HZ
    return float(notable.sum() / episode.frame_hz)
