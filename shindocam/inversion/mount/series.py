"""Envelopes, trends and linear prediction of evenly sampled traces. Time is the first axis."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, ndimage, sparse
from scipy.sparse.linalg import spsolve

from shindocam.motion import Floats

# Long enough to span a slow cycle, short enough to follow the arrival of the S wave.
ENVELOPE_S = 0.35
# Two modes of the mount, or one and the ground's own peak.
PREDICTION_ORDER = 4
# With less motion from frame to frame, a codec holds the picture still of its own accord.
COPY_SHOWS_PX = 0.12


def mean_square(trace: Floats, sample_hz: float) -> Floats:
    return ndimage.gaussian_filter1d(trace**2, ENVELOPE_S * sample_hz, axis=0)


def low_pass(trace: Floats, sample_hz: float, corner_hz: float) -> Floats:
    """Zero-phase, and by cosines, so that a trace whose ends differ does not wrap around."""
    frequency_hz = np.arange(len(trace)) * sample_hz / (2 * len(trace))
    gain = 1 / (1 + (frequency_hz / corner_hz) ** 6)
    return np.asarray(fft.idct(fft.dct(trace.T) * gain).T)


def copies(poses_px: Floats, frame_hz: float, share: float) -> NDArray[np.bool_]:
    """Frames that move by under `share` of the usual step: copies that a codec disguised."""
    steps_px = np.linalg.norm(np.diff(poses_px, axis=0), axis=1)
    usual_px = ndimage.median_filter(steps_px, round(frame_hz / 2) | 1)
    return np.append(False, (steps_px < share * usual_px) & (usual_px > COPY_SHOWS_PX))


def whitening_filter(trace: Floats, usable: NDArray[np.bool_] | None = None) -> Floats:
    """Taps, oldest first, that leave what the last few samples do not predict.

    The fit is of least absolute error, so that a few blows do not bend it.
    """
    windows = sliding_window_view(trace, PREDICTION_ORDER + 1)
    if usable is not None:
        windows = windows[sliding_window_view(usable, PREDICTION_ORDER + 1).all(axis=1)]
    past, present = windows[:, :-1], windows[:, -1]
    floor = 0.02 * float(np.sqrt(np.mean(trace**2))) + 1e-12
    weights = np.ones(len(windows))
    for _ in range(8):
        weighted = past.T * weights
        taps = np.linalg.lstsq(weighted @ past, weighted @ present, rcond=1e-8)[0]
        weights = 1 / np.maximum(np.abs(present - past @ taps), floor)
    return np.append(-taps, 1)


def whiten(trace: Floats, taps: Floats) -> Floats:
    """Along the last axis, with zeros where there is not yet enough past."""
    errors = np.zeros_like(trace)
    errors[..., len(taps) - 1 :] = sliding_window_view(trace, len(taps), axis=-1) @ taps
    return errors


def fill_gaps(trace: Floats, known: NDArray[np.bool_]) -> Floats:
    """Missing samples as linear prediction would have them, which keeps a ringing ringing."""
    if known.all():
        return trace
    taps = whitening_filter(trace, known)
    shape = (len(trace) - PREDICTION_ORDER, len(trace))
    whitener = sparse.diags_array(taps, offsets=range(len(taps)), shape=shape).tocsc()
    missing = whitener[:, np.flatnonzero(~known)]
    normal = missing.T @ missing + 1e-2 * sparse.eye_array(missing.shape[1])
    filled = np.where(known, trace, 0)
    filled[~known] = spsolve(normal.tocsc(), -(missing.T @ (whitener @ filled)))
    return filled
