"""Which of the weights can be used, given what the profile says and what the camera saw."""

import math
from dataclasses import dataclass, replace

import numpy as np

from shindocam.inversion.pendulum.free_swing import time_swing
from shindocam.inversion.pendulum.noise import without_repeats
from shindocam.inversion.pendulum.rig import Rig, rest_px, stated_omega_rad_s, survey_rig
from shindocam.inversion.pendulum.swing import STENCIL_TOP_SHARE
from shindocam.measurement import Flag
from shindocam.methods.estimate import Estimate, Shaking, Unusable
from shindocam.methods.pendulum import flags
from shindocam.methods.pendulum.evidence import Evidence
from shindocam.methods.pendulum.verdict import judge, noted
from shindocam.motion import Floats
from shindocam.profile import Pendulum, Profile

# How far from its rest a bob may be seen, in lengths of its string: 55° sideways. Not much
# further, the string goes slack or the bob meets its neighbour.
WIDEST_CHORD = 0.92
SHORTEST_S = 2.0


@dataclass(frozen=True, eq=False)
class Sightings:
    tracks: dict[int, Floats]
    """By the weight's place in the profile: x, y and radius on an even grid, NaN where unseen."""
    sample_hz: float
    size_px: tuple[int, int]
    start_s: float = 0.0
    camera_rad: Floats | None = None
    """How the camera turned about its three axes, if it did."""


def read_weights(profile: Profile, sightings: Sightings) -> Estimate:
    evidence, notes = gather(profile, sightings)
    if evidence is None:
        return Unusable(notes[-1])
    estimate = noted(_judge_within_range(evidence), *notes)
    if isinstance(estimate, Unusable):
        return estimate
    return replace(estimate, tracked_px=tuple(weight.rest_px for weight in evidence.rig.weights))


def gather(profile: Profile, sightings: Sightings) -> tuple[Evidence | None, list[Flag]]:
    """The weights that can be used, and why the others cannot."""
    if not any(entry.color for entry in profile.pendulum):
        return None, [flags.NO_COLOR]
    notes = [flags.NOT_FOUND] if len(sightings.tracks) < len(profile.pendulum) else []
    omegas_rad_s, timed_here = {}, False
    for index, track in sightings.tracks.items():
        entry = profile.pendulum[index]
        omega_rad_s = stated_omega_rad_s(entry, track)
        if not omega_rad_s:
            swing = time_swing(track[:, 0], sightings.sample_hz, string_px(entry, track))
            if swing:
                omega_rad_s, timed_here = swing.omega_rad_s, True
        if not omega_rad_s:
            notes.append(flags.NO_PERIOD)
        elif omega_rad_s > 2 * math.pi * STENCIL_TOP_SHARE * sightings.sample_hz:
            notes.append(flags.TOO_FAST)
        else:
            omegas_rad_s[index] = omega_rad_s
    entries = [profile.pendulum[index] for index in omegas_rad_s]
    if not entries:
        return None, notes
    if not any(entry.pivot_px or entry.cm_per_px for entry in entries):
        return None, [flags.NO_SCALE]

    tracks = [sightings.tracks[index] for index in omegas_rad_s]
    rig = survey_rig(entries, [*omegas_rad_s.values()], tracks, profile.camera, sightings.size_px)
    evidence = Evidence(
        rig,
        without_repeats(np.array(tracks)),
        sightings.sample_hz,
        sightings.start_s,
        profile,
        timed_here,
    )
    return replace(evidence, camera_rad=sightings.camera_rad), notes


def string_px(entry: Pendulum, track: Floats) -> float:
    """The string's length in the picture; infinite if the profile does not tell."""
    if entry.pivot_px:
        return math.dist(entry.pivot_px, rest_px(track))
    return entry.length_cm / entry.cm_per_px if entry.length_cm and entry.cm_per_px else math.inf


def _judge_within_range(evidence: Evidence) -> Estimate:
    """Use the weights that stay in range, or else all of them for as long as they do."""
    samples = evidence.tracks.shape[1]
    lasted = _samples_in_range(evidence.rig, evidence.tracks)
    if min(lasted) == samples:
        return judge(evidence)
    if max(lasted) < SHORTEST_S * evidence.sample_hz:
        return Unusable(flags.TOO_WIDE)
    kept = evidence.of([index for index, count in enumerate(lasted) if count == max(lasted)])
    estimate = judge(replace(kept, tracks=kept.tracks[:, : max(lasted)]))
    if max(lasted) == samples:
        return noted(estimate, flags.TOO_WIDE)
    if isinstance(estimate, Shaking):
        return noted(replace(estimate, lower_bound=True), flags.TOO_WIDE)
    return Unusable(flags.TOO_WIDE)


def _samples_in_range(rig: Rig, tracks: Floats) -> list[int]:
    counts = []
    for weight, track in zip(rig.weights, tracks, strict=True):
        chord_cm = np.hypot(*(track[:, :2] - weight.rest_px).T) * weight.depth_cm / rig.focal_px
        counts.append(int(np.argmax(np.append(chord_cm > WIDEST_CHORD * weight.arc_cm, True))))
    return counts
