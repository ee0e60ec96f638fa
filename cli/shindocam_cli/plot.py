"""A measurement as one figure: the waveform, its response spectrum and what was tracked."""

import io
import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.image import imread

from shindocam.measures.spectra import response_spectrum
from shindocam.motion import Motion
from shindocam.outcome import Analysis
from shindocam_cli.summary import headline

AXIS_NAMES = {"x": "x, right", "y": "y, forward", "z": "z, up"}
LONGEST_PERIOD_S = 5.0
INK, ACCENT = "#1f3a5f", "#e8590c"
NOTE_WIDTH = 130


def draw(found: Analysis) -> Figure:
    figure = Figure(figsize=(11, 6), dpi=130, layout="constrained")
    figure.suptitle(headline(found), fontweight="bold")
    if found.flags:
        notes = "\n".join(textwrap.fill(flag.message, NOTE_WIDTH) for flag in found.flags)
        figure.supxlabel(notes, fontsize=9)
    if found.motion is None:
        _still(figure.subplots(), found)
        return figure
    left, right = figure.subfigures(1, 2, squeeze=False, width_ratios=(3, 2))[0]
    _waveform(left, found.motion, found.onset_s or 0)
    above, below = right.subplots(2)
    _still(above, found)
    if found.motion.horizontals_gal and found.band_hz:
        _spectrum(below, found.motion, found.band_hz[1])
    else:
        below.remove()
    return figure


def _waveform(figure: SubFigure, motion: Motion, onset_s: float) -> None:
    panels = figure.subplots(len(motion.gal), sharex=True, sharey=True, squeeze=False)[:, 0]
    for panel, axis in zip(panels, sorted(motion.gal), strict=True):
        panel.plot(motion.times_s, motion.gal[axis], color=INK, linewidth=0.7)
        panel.axvline(onset_s, color=ACCENT, linewidth=0.8, linestyle="--", label="onset")
        panel.set(ylabel=f"{AXIS_NAMES[axis]} (gal)", xmargin=0)
        panel.grid(alpha=0.3)
    panels[0].set_title("Floor acceleration")
    panels[0].legend(loc="upper right")
    panels[-1].set_xlabel("Time in the clip (s)")


def _spectrum(panel: Axes, motion: Motion, top_hz: float) -> None:
    periods_s = np.geomspace(1 / top_hz, LONGEST_PERIOD_S, 60, dtype=np.float64)
    panel.loglog(periods_s, response_spectrum(motion, periods_s).acceleration_gal, color=INK)
    panel.set(title="Response, 5 % damped", xlabel="Period (s)", ylabel="Acceleration (gal)")
    panel.xaxis.set_major_formatter("{x:g}")
    panel.yaxis.set_major_formatter("{x:g}")
    panel.grid(alpha=0.3, which="both")


def _still(panel: Axes, found: Analysis) -> None:
    if found.still_jpeg:
        panel.imshow(imread(io.BytesIO(found.still_jpeg), format="jpeg"))
    if found.tracked_px:
        panel.plot(*np.transpose(found.tracked_px), "+", color=ACCENT, markersize=4)
        panel.set_title(f"{len(found.tracked_px)} tracked points")
    panel.set_axis_off()
