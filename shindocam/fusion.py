"""One measurement from the estimates of several methods."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from shindocam.measurement import Flag, MethodName, MethodResult
from shindocam.measures.intensity import jma_class
from shindocam.measures.peaks import BAND_TOP_HZ, pga_gal, pgv_cm_s
from shindocam.measures.spectra import dominant_hz, si_cm_s
from shindocam.methods.envelope import onset_s
from shindocam.methods.estimate import Estimate, Quiet, Shaking, Unusable
from shindocam.methods.registry import BY_EAR
from shindocam.methods.target.flags import CAMERA_TURNED
from shindocam.outcome import Analysis
from shindocam.reading import Reading, credible, read

# Honest answers differ by more than this many sigmas once in eighty pairs.
DISAGREEMENT_SIGMAS = 2.5
# A conflict that needs a wider sigma than this spans four classes, and says nothing.
MAX_CONFLICT_SIGMA = 1.0
# A method with this many times the best sigma has a tenth of the weight, and its doubts are noise.
MINOR_RATIO = 3.0
# One peak is noisier than the 0.3 s level behind intensity: about 5 % more.
PEAK_SCATTER_LOG10 = 0.02

DISAGREE = Flag(
    code="methods_disagree",
    message="The methods disagree by more than their errors; check the profile's lengths and "
    "frequencies against the camera.",
)


def fuse(estimates: Mapping[MethodName, Estimate], flags: Iterable[Flag] = ()) -> Analysis:
    """Weigh the methods that saw shaking by their variance, and let the others object."""
    estimates = {name: credible(estimate) for name, estimate in estimates.items()}
    turned = Unusable(CAMERA_TURNED)
    if turned in estimates.values():
        # Whatever turned the camera also swung its weights and dragged the floor across its view.
        estimates = {name: each if name in BY_EAR else turned for name, each in estimates.items()}
    readings = {name: read(each) for name, each in estimates.items() if isinstance(each, Shaking)}
    quiets = {name: each for name, each in estimates.items() if isinstance(each, Quiet)}
    reasons = [each.reason for each in estimates.values() if isinstance(each, Unusable)]
    bound = min((quiet.intensity_at_most for quiet in quiets.values()), default=math.inf)
    if readings:
        found = _measured(readings, bound)
    elif quiets:
        found = _below_threshold(quiets)
    else:
        found = Analysis(status="unusable")
    results = tuple(_result(name, each, readings.get(name)) for name, each in estimates.items())
    once = {flag.code: flag for flag in (*found.flags, *reasons, *flags)}
    return found.model_copy(update={"methods": results, "flags": tuple(once.values())})


@dataclass(frozen=True)
class _Consensus:
    intensity: float
    sigma: float
    conflict_sigma: float
    """What covers the disagreement, if there is any."""


def _measured(readings: dict[MethodName, Reading], bound: float) -> Analysis:
    # A method that missed part of the shaking counts only if it still saw more than the others.
    whole = [each.intensity for each in readings.values() if not each.shaking.lower_bound]
    voters = {
        name: each
        for name, each in readings.items()
        if not each.shaking.lower_bound or each.intensity > max(whole, default=-math.inf)
    }
    agreed = _consensus(list(voters.values()), bound)
    if agreed.conflict_sigma > MAX_CONFLICT_SIGMA:
        return Analysis(status="unusable", flags=(DISAGREE,))
    method = min(voters, key=lambda name: voters[name].sigma)
    lead = voters[method].shaking
    motion, level = lead.motion, bool(lead.motion.horizontals_gal)
    weighty = [each for each in voters.values() if each.sigma < MINOR_RATIO * voters[method].sigma]
    flags = [flag for each in weighty for flag in each.shaking.flags]
    top_hz = min(lead.band_hz[1], BAND_TOP_HZ)
    return Analysis(
        status="measured",
        intensity=agreed.intensity,
        intensity_sigma=math.hypot(agreed.sigma, agreed.conflict_sigma),
        jma_class=jma_class(agreed.intensity),
        lower_bound=lead.lower_bound,
        pga_gal=pga_gal(motion) if level else None,
        pgv_cm_s=pgv_cm_s(motion) if level else None,
        si_cm_s=si_cm_s(motion) if level else None,
        # Intensity is twice the logarithm of amplitude.
        peak_log10_sigma=math.hypot(
            lead.intensity_sigma / 2, agreed.conflict_sigma / 2, PEAK_SCATTER_LOG10
        ),
        band_hz=(min(lead.band_hz[0], top_hz), top_hz),
        axes=tuple(sorted(motion.gal)),
        method=method,
        dominant_hz=dominant_hz(motion) if level else None,
        onset_s=onset_s(motion),
        flags=(DISAGREE, *flags) if agreed.conflict_sigma else tuple(flags),
        advice=voters[method].advice,
        motion=motion,
        tracked_px=tuple(point for each in voters.values() for point in each.shaking.tracked_px),
    )


def _consensus(readings: list[Reading], bound: float) -> _Consensus:
    values = np.array([each.intensity for each in readings])
    weights = np.array([each.sigma**-2 for each in readings])
    weights /= weights.sum()
    intensity = float(weights @ values)
    # The methods' own errors are independent, but they miss the same axes of the same shaking.
    own = np.linalg.norm(weights * [each.shaking.intensity_sigma for each in readings])
    sigma = math.hypot(own, weights @ [each.unseen_sigma for each in readings])
    # Either side of a conflict may be the right one, so both must lie within two sigmas.
    gaps = [
        max(abs(one.intensity - intensity), abs(other.intensity - intensity))
        for one, other in combinations(readings, 2)
        if abs(one.intensity - other.intensity)
        > DISAGREEMENT_SIGMAS * math.hypot(one.sigma, other.sigma)
    ]
    if intensity - bound > DISAGREEMENT_SIGMAS * sigma:
        gaps.append(intensity - bound)
    return _Consensus(intensity, sigma, max(gaps, default=0) / 2)


def _below_threshold(quiets: dict[MethodName, Quiet]) -> Analysis:
    method = min(quiets, key=lambda name: quiets[name].intensity_at_most)
    return Analysis(
        status="below_threshold",
        intensity_at_most=max(quiets[method].intensity_at_most, 0),
        method=method,
        flags=tuple(flag for each in quiets.values() for flag in each.flags),
        advice=quiets[method].advice,
        tracked_px=quiets[method].tracked_px,
    )


def _result(method: MethodName, estimate: Estimate, reading: Reading | None) -> MethodResult:
    if reading:
        return MethodResult(
            method=method,
            status="measured",
            intensity=reading.intensity,
            intensity_sigma=reading.sigma,
        )
    if isinstance(estimate, Quiet):
        at_most = max(estimate.intensity_at_most, 0)
        return MethodResult(method=method, status="below_threshold", intensity_at_most=at_most)
    return MethodResult(method=method, status="unusable")
