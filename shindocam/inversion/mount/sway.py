"""A camera's rotation about its aim, with slips and drift taken out."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from shindocam.inversion.mount.series import fill_gaps, low_pass, mean_square
from shindocam.inversion.mount.slips import Slip, find_slips
from shindocam.motion import Floats
from shindocam.tracking.lens import Lens
from shindocam.tracking.rotation import Rotation
from shindocam.video.timeline import Timeline

# Slower than this is sun, shadows and the codec's drift. JMA's filter passes little of it.
DRIFT_HZ = 0.12
# A slip's time is known to about a frame, so the frames within it are trusted that much less.
SLIP_TIMING_S = 0.04


@dataclass(frozen=True, eq=False)
class Sway:
    """One row for each place on the even grid of frames, on the camera's three axes.

    Turns are in pixels, the root mean square of how far each moves the picture, because noise and
    the codec's faults have their sizes in pixels.
    """

    frame_hz: float
    px_per_rad: Floats
    times_s: Floats
    seen: NDArray[np.bool_]
    """Rows that were not seen are interpolated, and serve only to judge the kind of motion."""
    turn_px: Floats
    drift_px: Floats
    sweep_px: Floats
    covariances: Floats
    """Of the turns and of the sweeps: rows × 2 × 3 × 3."""
    slips: tuple[Slip, ...]

    @cached_property
    def level_px(self) -> Floats:
        """The running root mean square of the picture's motion."""
        return np.asarray(np.sqrt(mean_square(self.turn_px, self.frame_hz).sum(axis=1)))

    @cached_property
    def noise_px(self) -> Floats:
        """The standard error that the scatter of the patches gives to the picture's motion."""
        return np.asarray(np.sqrt(np.trace(self.covariances[:, 0], axis1=1, axis2=2)))

    def during(self, rows: slice) -> "Sway":
        series = ("times_s", "seen", "turn_px", "drift_px", "sweep_px", "covariances")
        first_s, last_s = self.times_s[rows][[0, -1]]
        slips = tuple(slip for slip in self.slips if first_s <= slip.middle_s <= last_s)
        return replace(self, slips=slips, **{name: getattr(self, name)[rows] for name in series})


def sway_of(rotation: Rotation, timeline: Timeline) -> Sway:
    good = rotation.seen[timeline.kept]
    frames, slots = timeline.kept[good], timeline.slots[good]
    frame_hz, grid = timeline.frame_hz, np.arange(timeline.slots[-1] + 1)
    px_per_rad = _px_per_rad(rotation.lens)

    def spread(rows: Floats) -> Floats:
        columns = [np.interp(grid, slots, column) for column in rows.reshape(len(rows), -1).T]
        return np.stack(columns, axis=1).reshape(len(grid), *rows.shape[1:])

    even_s = grid / frame_hz
    seen = np.isin(grid, slots)
    turn_px = spread(rotation.angles_rad[frames] * px_per_rad)
    slips = find_slips(turn_px, frame_hz)
    covariances = spread(rotation.covariances[frames] * np.outer(px_per_rad, px_per_rad))
    for slip in slips:
        turn_px = turn_px - slip.at(even_s)
        doubt_px = slip.at(even_s + SLIP_TIMING_S / 2) - slip.at(even_s - SLIP_TIMING_S / 2)
        covariances += np.einsum("ni,nj->nij", doubt_px, doubt_px)[:, None]
    drift_px = low_pass(turn_px, frame_hz, DRIFT_HZ)
    times_s = even_s + timeline.times_s[0]
    times_s[slots] = timeline.times_s[good]
    return Sway(
        frame_hz,
        px_per_rad,
        times_s,
        seen,
        np.column_stack([fill_gaps(axis, seen) for axis in (turn_px - drift_px).T]),
        drift_px,
        spread(rotation.sweeps_rad[frames] * px_per_rad),
        covariances,
        tuple(replace(slip, middle_s=slip.middle_s + timeline.times_s[0]) for slip in slips),
    )


def _px_per_rad(lens: Lens) -> Floats:
    places = np.indices((5, 5)).reshape(2, -1).T / 5 + 0.1
    flow_px = lens.flow_px(places * (lens.width_px, lens.height_px))
    return np.asarray(np.sqrt((flow_px**2).sum(axis=1).mean(axis=0)))
