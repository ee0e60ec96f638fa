"""Whether the weights saw an earthquake, and how well."""

import math
from dataclasses import replace

import numpy as np

from shindocam.inversion.pendulum.rig import RULER_SIGMA
from shindocam.measurement import Flag
from shindocam.methods.envelope import envelope_gal, strong_span_s
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.methods.pendulum import flags
from shindocam.methods.pendulum.evidence import Evidence
from shindocam.motion import Floats

# Margins are in intensity, where 0.6 is a factor of two in amplitude.
OVER_NOISE = 0.6
# Below class 2, footsteps and traffic move a floor as much.
LEAST_INTENSITY = 1.5
# For the forward axis, which noise may hide, and the vertical.
BOUND_MARGIN = 0.6
# A weight whose own forcing differs from the joint one by 60 % of it felt something else.
DISSENT_CLEARANCE = 0.45
# An earthquake stays above a fifth of its peak for seconds. A flick or a knock does not.
LASTING_SHARE = 0.2
# Weights that agree were not flicked, so less is asked of them: a knock on their beam is shorter.
LEAST_LASTING_S, LEAST_AGREED_S = 1.5, 1.0
# A hand or a draught holds a weight aside. A floor cannot accelerate one way for seconds.
HOLDING_HZ = 0.45
MOST_HOLDING_SHARE = 0.6
# The forward axis counts as seen when its error is this far below the whole.
FORWARD_CLEARANCE = 0.2
# One weight shows it only to a camera that looks well down on it.
FORWARD_TILT_DEG = 20.0
KNOWN_TILT_DEG = 10.0
# Errors in intensity, from simulated tracks of real records: what remains when all is known,
LEAST_SIGMA = 0.02
# what an error as large as the shaking would add,
DOUBT_SIGMA = 0.12
# and what a period read from the clip adds.
TIMED_HERE_SIGMA = 0.05
# What records lose when their band ends at 4 Hz. It falls with the square of that frequency.
CUT_AT_4_HZ = 0.09
# The share by which forward travel is in doubt without the lens's angle.
ASSUMED_LENS_SIGMA = 0.25
HIDDEN_S = 0.5


def judge(evidence: Evidence) -> Estimate:
    if evidence.wobble() == math.inf:
        return Unusable(flags.LOOSE_CAMERA)
    if _agree(evidence):
        return _judge_agreed(evidence)
    if len(evidence.tracks) == 3:
        pairs = [evidence.of([other for other in range(3) if other != odd]) for odd in range(3)]
        if agreed := [pair for pair in pairs if _agree(pair)]:
            # Two weights can often be reconciled by inventing motion; the least of it is likeliest.
            least = min(agreed, key=lambda pair: pair.intensity(pair.floor_gal))
            return noted(_judge_agreed(least), flags.ODD_ONE)
    return Unusable(flags.DISAGREE)


def noted(estimate: Estimate, *notes: Flag) -> Estimate:
    if isinstance(estimate, Unusable):
        return estimate
    return replace(estimate, flags=(*estimate.flags, *notes))


def _agree(evidence: Evidence) -> bool:
    if len(evidence.tracks) == 1:
        return True
    negligible = max(evidence.leftover(), LEAST_INTENSITY)
    return evidence.unanswered() < negligible + OVER_NOISE and evidence.dissent() < max(
        evidence.intensity(evidence.floor_gal) - DISSENT_CLEARANCE,
        evidence.noise() + OVER_NOISE,
        negligible,
    )


def _judge_agreed(evidence: Evidence) -> Estimate:
    floor_gal = evidence.floor_gal[:, : 2 if _sees_forward(evidence) else 1]
    intensity = evidence.intensity(floor_gal)
    noise = max(evidence.noise() + OVER_NOISE, LEAST_INTENSITY)
    leftover = evidence.leftover()

    def quiet(*notes: Flag) -> Estimate:
        if evidence.unseen_s().size > HIDDEN_S * evidence.sample_hz:
            return Unusable(flags.NOT_FOUND)
        both = evidence.intensity(evidence.floor_gal)
        return Quiet(max(both, noise, leftover, evidence.doubt(0)) + BOUND_MARGIN, notes)

    if intensity < max(noise, leftover):
        return quiet(flags.ALREADY_SWINGING) if leftover > noise else quiet()
    if evidence.wobble() > intensity - OVER_NOISE:
        return Unusable(flags.LOOSE_CAMERA)
    if not _like_an_earthquake(evidence, floor_gal):
        return quiet(flags.DISTURBED)
    return _shaking(evidence, floor_gal)


def _sees_forward(evidence: Evidence) -> bool:
    looks_down = abs(evidence.profile.camera.tilt_deg or 0) >= FORWARD_TILT_DEG
    clear = evidence.doubt(1) < evidence.intensity(evidence.floor_gal) - FORWARD_CLEARANCE
    return clear and (len(evidence.tracks) > 1 or looks_down)


def _like_an_earthquake(evidence: Evidence, floor_gal: Floats) -> bool:
    envelope = envelope_gal(evidence.motion(floor_gal))
    lasting_s = np.count_nonzero(envelope > LASTING_SHARE * envelope.max()) / evidence.sample_hz
    power = np.abs(np.fft.rfft(floor_gal[:, 0])[1:]) ** 2
    slow = np.fft.rfftfreq(len(floor_gal), 1 / evidence.sample_hz)[1:] < HOLDING_HZ
    held = power[slow].sum() > MOST_HOLDING_SHARE * power.sum()
    least_s = LEAST_AGREED_S if len(evidence.tracks) > 1 else LEAST_LASTING_S
    return bool(lasting_s >= least_s and not held)


def _shaking(evidence: Evidence, floor_gal: Floats) -> Shaking:
    motion, intensity = evidence.motion(floor_gal), evidence.intensity(floor_gal)
    rig, per_share = evidence.rig, 2 / math.log(10)
    forward_share = 1 - 10 ** (evidence.intensity(floor_gal[:, 0]) - intensity)
    tilt_known = rig.tilt_sigma_rad < math.radians(KNOWN_TILT_DEG)
    lens_known = evidence.profile.camera.hfov_deg is not None and tilt_known
    remedied = {
        flags.GIVE_SCALE: per_share * float(np.mean([each.scale_sigma for each in rig.weights])),
        flags.GIVE_PERIOD: TIMED_HERE_SIGMA * evidence.timed_here,
        flags.GIVE_LENS: per_share * ASSUMED_LENS_SIGMA * forward_share * (not lens_known),
        flags.LOOSE_CAMERA: 10 ** (evidence.wobble() - intensity),
    }
    advice = max(remedied, key=lambda flag: remedied[flag])
    doubt = evidence.doubt(floor_gal.shape[1] - 1)
    doubt_sigma = DOUBT_SIGMA * 10 ** ((doubt - intensity) / 2)

    cut = CUT_AT_4_HZ * (4 / evidence.top_hz) ** 2

    start_s, end_s = strong_span_s(motion)
    unseen_s = evidence.unseen_s()
    near = (unseen_s > start_s - HIDDEN_S) & (unseen_s < end_s + HIDDEN_S)
    hidden = bool(near.sum() > HIDDEN_S * evidence.sample_hz)
    return Shaking(
        motion,
        band_hz=(0.0, evidence.top_hz),
        intensity_sigma=math.hypot(LEAST_SIGMA, doubt_sigma, 0.7 * cut, *remedied.values()),
        intensity_offset=cut,
        lower_bound=hidden,
        flags=(flags.HIDDEN,) if hidden else (),
        advice=advice if remedied[advice] > 2 * RULER_SIGMA else None,
    )
