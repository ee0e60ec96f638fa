"""The target method for a camera on a ceiling mount or a wall bracket."""

import math
from dataclasses import replace

import numpy as np

from shindocam.inversion.mount.bends import USUAL_TILT_DEG, BendingKind, room_axis
from shindocam.inversion.mount.floor import Inverted, gal_per_rad, invert
from shindocam.inversion.mount.priors import NATURAL_LOG_SPREAD, usual_arm_m, usual_natural_hz
from shindocam.inversion.mount.series import low_pass, mean_square
from shindocam.inversion.mount.sway import DRIFT_HZ, Sway, sway_of
from shindocam.inversion.mount.tone import keep_tone, tone_hz
from shindocam.measurement import Flag
from shindocam.measures.intensity import jma_intensity
from shindocam.measures.peaks import BAND_TOP_HZ
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.methods.target import coverage, flags, screening
from shindocam.methods.target.doubts import INTENSITY_PER_LOG, most_wanted, mount_doubts
from shindocam.profile import Pixel, Profile
from shindocam.tracking.rotation import Rotation
from shindocam.video.timeline import Timeline

# In intensity: the arm's length, the lens, a second mode and axes that differ, when calibrated.
MODEL_SIGMA = 0.04
# The scene's distance, and with it the parallax, is known to about this share.
PARALLAX_DOUBT = 0.5
# A codec holds small motion back by about this much, and its noise adds about as much.
CODEC_LOSS_PX = 0.025
# In intensity: the pulse that comes with a slip cannot be told from the slip, and the less so
# the more times the slip exceeds the swing.
SLIP_SIGMAS = {0: 0.06, 6: 0.1, 20: 0.45}
# In intensity: an alias is told from the ground's own motion partly by the model of the ground.
ALIASED_SIGMA = 0.06
# Without a rolling shutter that crosses in at least this, frames hold nothing between them.
USEFUL_READOUT_S = 0.008

# Fainter motion that is no clear earthquake may still be the edge of one, and is left unnamed.
NAMEABLE_PX = 0.15
# An infrared filter that swings into place shifts the picture by less than this.
TURNED_PX = 3.0
# Slow shaking that swings the picture by this much survives any ordinary codec, and is measured.
SURELY_SEEN_PX = 0.28
# A wall bracket is blind to one horizontal, which may have been the stronger.
BLIND_AXIS_ALLOWANCE = 0.3
# A bound on an unknown mount holds for nineteen mounts in twenty.
BOUND_SIGMAS = 1.645


def estimate_bending(
    rotation: Rotation, timeline: Timeline, profile: Profile, tracked_px: tuple[Pixel, ...]
) -> Estimate:
    seen = rotation.seen[timeline.kept]
    if coverage.too_short(timeline.times_s):
        return Unusable(flags.TOO_SHORT)
    if coverage.too_short(timeline.times_s[seen]):
        return Unusable(flags.NO_BACKGROUND)
    sway = sway_of(rotation, timeline)
    episodes = [sway.during(rows) for rows in screening.episodes(sway)]
    verdicts = [_judge(episode, sway, profile) for episode in episodes]
    shakings = [verdict for verdict in verdicts if isinstance(verdict, Shaking)]
    if shakings:
        strongest = max(shakings, key=lambda shaking: jma_intensity(shaking.motion))
        return replace(strongest, tracked_px=tracked_px)
    if undecided := [verdict for verdict in verdicts if isinstance(verdict, Unusable)]:
        return undecided[0]
    impostors = tuple(
        {
            verdict: None
            for verdict, episode in zip(verdicts, episodes, strict=True)
            if isinstance(verdict, Flag) and episode.level_px.max() > NAMEABLE_PX
        }
    )
    turned_px = sum(np.linalg.norm(slip.size_px) for slip in sway.slips)
    if flags.CAMERA_TURNED in impostors or (turned_px > TURNED_PX and not impostors):
        return Unusable(flags.CAMERA_TURNED)
    if not coverage.watched_throughout(timeline.times_s, seen):
        return Unusable(flags.NO_BACKGROUND)
    return _quiet(sway, profile, impostors, tracked_px)


def _judge(episode: Sway, whole: Sway, profile: Profile) -> Shaking | Unusable | Flag:
    """The shaking in one spell of motion, what else it was, or why there is no telling."""
    if coverage.too_short(episode.times_s[episode.seen]):
        return flags.KNOCKED
    if impostor := screening.impostor(episode):
        return impostor
    inverted = invert(episode, profile)
    motion, mount = inverted.motion, profile.mount
    calibrated = bool(mount.arm_m and mount.natural_hz)
    if tone := tone_hz(list(motion.gal.values()), motion.sample_hz):
        # Only a calibrated camera is put on a shaking table. For any other, a tone is a machine.
        if not (calibrated and screening.starts_and_stops(episode)):
            return flags.VIBRATION
        return _as_tone(_shaking(inverted, episode, whole, profile), tone)
    if screening.hums(episode, whole, inverted, calibrated=calibrated):
        return flags.VIBRATION
    if not screening.goes_to_and_fro(np.column_stack(list(motion.gal.values()))):
        return flags.KNOCKED
    if screening.drummed(motion):
        return Unusable(flags.KNOCKED)
    unknown = not (mount.arm_m or mount.natural_hz)
    if unknown and screening.slow_part_may_be_alias(episode, inverted):
        return Unusable(flags.GIVE_FREQUENCY)
    return _shaking(inverted, episode, whole, profile)


def _as_tone(shaking: Shaking, frequency_hz: float) -> Shaking:
    motion = shaking.motion
    gal = {
        axis: keep_tone(gal, motion.sample_hz, frequency_hz, 0) for axis, gal in motion.gal.items()
    }
    notes = (flags.SINGLE_FREQUENCY, *shaking.flags)
    return replace(shaking, motion=replace(motion, gal=gal), intensity_offset=0, flags=notes)


def _shaking(inverted: Inverted, episode: Sway, whole: Sway, profile: Profile) -> Shaking:
    mount, frame_hz = inverted.mount, episode.frame_hz
    drawn = np.array([jma_intensity(draw) for draw in inverted.draws])
    missed = coverage.missed_shaking(
        whole.times_s[whole.seen],
        np.interp(whole.times_s, episode.times_s, episode.level_px, 0, 0)[whole.seen],
        whole.times_s,
    )
    doubts = mount_doubts(profile, inverted.kind, mount.natural_log_sigma)
    codec_sigma = INTENSITY_PER_LOG * CODEC_LOSS_PX / episode.level_px.max()
    parallax_sigma = INTENSITY_PER_LOG * PARALLAX_DOUBT * inverted.parallax
    offset = float(drawn.mean()) - jma_intensity(inverted.motion)
    aliased = mount.natural_hz > frame_hz / 2
    unseen_sigma = math.hypot(drawn.std(ddof=1), offset, ALIASED_SIGMA if aliased else 0)
    rolling = abs(mount.dynamics[0].readout_s) >= USEFUL_READOUT_S
    notes = {flags.SLIPPED: bool(episode.slips), flags.ALIASED: aliased}
    return Shaking(
        inverted.motion,
        band_hz=(DRIFT_HZ, min(frame_hz * (0.9 if rolling else 0.5), BAND_TOP_HZ)),
        intensity_sigma=math.hypot(
            MODEL_SIGMA,
            parallax_sigma,
            unseen_sigma,
            codec_sigma,
            _slip_sigma(episode),
            missed.sigma,
            *doubts.values(),
        ),
        intensity_offset=offset,
        lower_bound=bool(missed.flags),
        flags=(*missed.flags, *(flag for flag, holds in notes.items() if holds)),
        advice=most_wanted(doubts),
    )


def _slip_sigma(episode: Sway) -> float:
    if not episode.slips:
        return 0
    size_px = sum(np.linalg.norm(slip.size_px) for slip in episode.slips)
    ratio = size_px / np.percentile(episode.level_px, 90)
    return float(np.interp(ratio, list(SLIP_SIGMAS), list(SLIP_SIGMAS.values())))


def _quiet(
    sway: Sway, profile: Profile, impostors: tuple[Flag, ...], tracked_px: tuple[Pixel, ...]
) -> Quiet:
    """The bound is for shaking near 1 Hz, which the mount does not amplify and JMA weighs most."""
    slow_px = low_pass(sway.turn_px, sway.frame_hz, screening.LONG_PERIOD_HZ)
    levels_px = np.sqrt(mean_square(slow_px, sway.frame_hz).sum(axis=1))
    levels_px = np.maximum(levels_px, screening.NOISE_MULTIPLE * sway.noise_px)[sway.seen]
    # Shaking could hide under whatever else moved the picture for as long as shaking lasts.
    lasting_px = np.sort(levels_px)[-min(round(2 * sway.frame_hz), len(levels_px))]
    hidden_px = max(SURELY_SEEN_PX, 2.5 * lasting_px)

    mount = profile.mount
    kind: BendingKind = "wall" if mount.kind == "wall" else "ceiling"
    natural_hz = mount.natural_hz or usual_natural_hz(kind, mount.arm_m)
    # Sideways shaking mostly rolls a ceiling camera, which moves the picture least.
    sideways = room_axis(kind, USUAL_TILT_DEG)
    hidden_rad = hidden_px / float(np.linalg.norm(sideways * sway.px_per_rad))
    gal = hidden_rad * gal_per_rad(mount.arm_m or usual_arm_m(kind, natural_hz), natural_hz)
    doubts = mount_doubts(profile, kind, NATURAL_LOG_SPREAD)
    bound = 2 * math.log10(gal) + 0.94 + BOUND_SIGMAS * math.hypot(*doubts.values())
    bound += BLIND_AXIS_ALLOWANCE if kind == "wall" else 0
    return Quiet(bound, impostors, most_wanted(doubts), tracked_px)
