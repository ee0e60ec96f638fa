"""Lays a reference record over a camera's, whatever its clock and its heading."""

import numpy as np
from scipy import signal

from shindocam.errors import InputError
from shindocam.measures.filtering import apply_gain, upsample
from shindocam.measures.intensity import jma_gain
from shindocam.motion import Axis, Floats, Motion

# Recorders' frame rates are often a percent off what they state, and phones' logs some tenths.
CLOCK_RATES = np.linspace(0.98, 1.02, 41)
FINE_HZ = 200.0
# Unrelated shaking, at the best of all lags and rates, seldom passes 0.5.
LEAST_CORRELATION = 0.75


def align(camera: Motion, reference: Motion, top_hz: float) -> Motion:
    """The reference on the camera's samples and axes, matched by what lies below `top_hz`."""

    def weighted(trace: Floats) -> Floats:
        return apply_gain(trace, camera.sample_hz, lambda f: jma_gain(f) / (1 + (f / top_hz) ** 8))

    sources = {axis: names for axis in camera.gal if (names := _sources(axis, reference))}
    seen = {axis: weighted(camera.gal[axis]) for axis in sources}
    if not sources:
        raise mismatch()

    def placed(rate: float) -> tuple[float, dict[Axis, Floats]]:
        record = _resampled(reference, camera.sample_hz * rate, pad=len(camera.times_s))
        scores = _scores(seen, {axis: weighted(trace) for axis, trace in record.items()}, sources)
        lag = int(scores.argmax())
        return scores[lag], {
            a: trace[lag : lag + len(camera.times_s)] for a, trace in record.items()
        }

    _, record = max(map(placed, CLOCK_RATES.tolist()), key=lambda pair: pair[0])
    turned, explained = {}, 0.0
    for axis, names in sources.items():
        design = np.column_stack([weighted(record[name]) for name in names])
        mixture = np.linalg.lstsq(design, seen[axis], rcond=0.05)[0]
        heading = mixture / (np.linalg.norm(mixture) + 1e-30)
        turned[axis] = heading @ np.array([record[name] for name in names])
        explained += float(np.sum((design @ mixture) ** 2))
    if explained <= LEAST_CORRELATION**2 * sum(trace @ trace for trace in seen.values()):
        raise mismatch()
    return Motion(camera.sample_hz, turned, camera.start_s)


def mismatch() -> InputError:
    return InputError(
        "reference_mismatch",
        "The clip and the reference do not show the same shaking; both must cover it whole, from "
        "the same floor of the same building.",
    )


def _sources(axis: Axis, reference: Motion) -> list[Axis]:
    return [name for name in reference.gal if (name == "z") == (axis == "z")]


def _resampled(reference: Motion, sample_hz: float, pad: int) -> dict[Axis, Floats]:
    resampled = {}
    for axis, trace in reference.gal.items():
        smooth = apply_gain(
            trace, reference.sample_hz, lambda f: np.where(f < sample_hz / 2, 1.0, 0.0)
        )
        fine, fine_hz = upsample(smooth, reference.sample_hz, FINE_HZ)
        places = np.arange(0, len(fine), fine_hz / sample_hz)
        resampled[axis] = np.pad(np.interp(places, np.arange(len(fine)), fine), pad)
    return resampled


def _scores(
    seen: dict[Axis, Floats], record: dict[Axis, Floats], sources: dict[Axis, list[Axis]]
) -> Floats:
    """At each lag, about how much of the camera's power the reference explains."""
    count = len(next(iter(seen.values())))
    totals = np.cumsum(np.append(0, sum(trace**2 for trace in record.values())))
    power = totals[count:] - totals[:-count]
    products = [
        signal.correlate(record[name], seen[axis], "valid", "fft") ** 2
        for axis, names in sources.items()
        for name in names
    ]
    return np.asarray(np.sum(products, axis=0) / (power + 1e-6 * power.max() + 1e-30))
