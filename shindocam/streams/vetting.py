"""Checks an agent's result. With no video to go by, its figures must follow from its waveform."""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import chain

import numpy as np

from shindocam.errors import InputError
from shindocam.measurement import Flag, Measurement
from shindocam.measures.intensity import jma_class, jma_intensity
from shindocam.measures.peaks import pga_gal, pgv_cm_s
from shindocam.measures.spectra import si_cm_s
from shindocam.motion import Motion
from shindocam.reading import MAX_CREDIBLE_INTENSITY, MAX_USEFUL_BOUND, MIN_SIGMA, UNSEEN_AXES
from shindocam.streams.agent_protocol import Measured
from shindocam.streams.buffer import MAX_KEYFRAME_INTERVAL_S

# The waveform is rounded for sending, and the agent may be of another version.
PEAK_TOLERANCE = 0.02
# The intensity also holds other methods and allowances, which its sigma must cover.
INTENSITY_SIGMAS = 3.0
INTENSITY_TOLERANCE = 0.05
# Half of the whole scale either way.
MAX_SIGMA = 3.5
MIN_DURATION_S = 1.0
MAX_FLAGS = 40
MAX_MESSAGE_CHARACTERS = 500
CLOCK_SLACK = timedelta(seconds=30)

_FIGURES = (
    "intensity",
    "intensity_sigma",
    "jma_class",
    "pga_gal",
    "pgv_cm_s",
    "si_cm_s",
    "dominant_hz",
)


def check_measured(result: Measured, start: datetime, end: datetime) -> None:
    """Refuse a result that is not of this window, or that contradicts itself."""
    measurement, waveform = result.measurement, result.waveform
    check_texts([*measurement.flags, measurement.advice])
    earliest = start - timedelta(seconds=MAX_KEYFRAME_INTERVAL_S) - CLOCK_SLACK
    length_s = (end + CLOCK_SLACK - result.recorded_at).total_seconds()
    if result.recorded_at < earliest or not abs(measurement.onset_s or 0) <= length_s:
        raise _refusal("its time lies outside the window")
    if len(measurement.methods) > MAX_FLAGS:
        raise _refusal("it lists too many methods")
    if measurement.status != "measured":
        faults = _faults_of_unmeasured(measurement, has_waveform=waveform is not None)
    elif waveform is None:
        raise _refusal("it has no waveform")
    else:
        # Only the first fault is read, so each check can rely on those before it.
        faults = chain(
            _faults_of_waveform(waveform.motion, measurement, length_s),
            _faults_of_figures(measurement, waveform.motion),
        )
    if fault := next(faults, None):
        raise _refusal(fault)


def check_texts(flags: Iterable[Flag | None]) -> None:
    given = [flag for flag in flags if flag]
    if len(given) > MAX_FLAGS or not all(
        re.fullmatch(r"[a-z0-9_]{1,60}", flag.code)
        and len(flag.message) <= MAX_MESSAGE_CHARACTERS
        and flag.message.isprintable()
        for flag in given
    ):
        raise _refusal("its flags are not a few codes with one short line each")


def _faults_of_unmeasured(measurement: Measurement, *, has_waveform: bool) -> Iterator[str]:
    if has_waveform or any(getattr(measurement, name) is not None for name in _FIGURES):
        yield "it gives figures though nothing was measured"
    bound = measurement.intensity_at_most
    has_bound = bound is not None and 0 <= bound <= MAX_USEFUL_BOUND
    if not (has_bound if measurement.status == "below_threshold" else bound is None):
        yield "its intensity_at_most does not fit its status"


def _faults_of_waveform(motion: Motion, claimed: Measurement, length_s: float) -> Iterator[str]:
    samples = {len(trace) for trace in motion.gal.values()}
    if len(samples) > 1 or sorted(motion.gal) != sorted(claimed.axes):
        yield "the waveform's axes do not match"
    if not MIN_DURATION_S <= samples.pop() / motion.sample_hz <= length_s - motion.start_s:
        yield "the waveform's length does not fit the window"
    if not all(np.ptp(trace) for trace in motion.gal.values()):
        yield "the waveform is flat"


def _faults_of_figures(claimed: Measurement, motion: Motion) -> Iterator[str]:
    intensity, sigma = claimed.intensity, claimed.intensity_sigma
    if intensity is None or sigma is None or claimed.intensity_at_most is not None:
        yield "it lacks an intensity with its sigma"
        return
    allowance, unseen_sigma = UNSEEN_AXES[len(motion.horizontals_gal), "z" in motion.gal]
    # Several methods together can be somewhat surer than the one whose waveform this is.
    if not max(MIN_SIGMA, unseen_sigma) / 4 <= sigma <= MAX_SIGMA:
        yield "its sigma is not credible"
    if not 0 <= (claimed.peak_log10_sigma or 0) <= MAX_SIGMA:
        yield "its peak_log10_sigma is not credible"
    if intensity - sigma > MAX_CREDIBLE_INTENSITY + allowance:
        yield "it is stronger than any earthquake"
    miss = abs(jma_intensity(motion) + allowance - intensity)
    if not miss <= INTENSITY_TOLERANCE + INTENSITY_SIGMAS * math.hypot(sigma, unseen_sigma):
        yield "its intensity does not follow from the waveform"
    if claimed.jma_class != jma_class(intensity):
        yield "its jma_class does not follow from the intensity"
    for measure in (pga_gal, pgv_cm_s, si_cm_s):
        expected = measure(motion) if motion.horizontals_gal else 0
        value = getattr(claimed, measure.__name__) or 0
        if not math.isclose(value, expected, rel_tol=PEAK_TOLERANCE):
            yield f"its {measure.__name__} does not follow from the waveform"


def _refusal(fault: str) -> InputError:
    return InputError("agent_result_refused", f"The result is refused: {fault}; update the agent.")
