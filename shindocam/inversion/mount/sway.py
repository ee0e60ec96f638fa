"""A camera's rotation about its aim, with slips and drift taken out."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from shindocam.inversion.mount.series import copies, fill_gaps, low_pass, mean_square
from shindocam.inversion.mount.slips import Slip, find_slips
from shindocam.motion import Floats
from shindocam.tracking.lens import Lens
from shindocam.tracking.rotation import Rotation
from shindocam.video.timeline import Timeline

# Slower than this is sun, shadows and the codec's drift. JMA's filter passes little of it.
DRIFT_HZ = 0.12
# A slip's time is known to about half a frame, so the frames within it are trusted that much less.
SLIP_TIMING_S = 0.015
# A swinging camera is never this nearly still, in every angle and rate at once.
COPY_SHARE = 0.12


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
    frame_hz, grid = timeline.frame_hz, np.arange(timeline.slots[-1] + 1)
    px_per_rad = _px_per_rad(rotation.lens)
    good = np.flatnonzero(rotation.seen[timeline.kept])
    poses_rad = np.hstack([rotation.angles_rad, rotation.sweeps_rad / 3])[timeline.kept[good]]
    good = good[~copies(poses_rad * np.tile(px_per_rad, 2), frame_hz, COPY_SHARE)]
    frames, slots = timeline.kept[good], timeline.slots[good]

    def spread(rows: Floats) -> Floats:
        columns = [np.interp(grid, slots, column) for column in rows.reshape(len(rows), -1).T]
        return np.stack(columns, axis=1).reshape(len(grid), *rows.shape[1:])

    times_s = timeline.times_s[0] + grid / frame_hz
    times_s[slots] = timeline.times_s[good]
    seen = np.isin(grid, slots)
    turn_px = spread(rotation.angles_rad[frames] * px_per_rad)
    # Through a long gap the camera is likelier at its aim than where it was last seen.
    lost = ~ndimage.maximum_filter1d(seen, 5)
    aim_px = ndimage.median_filter(turn_px[seen], (round(2 * frame_hz) | 1, 1), mode="mirror")
    turn_px[lost] = spread(aim_px)[lost]
    slips = tuple(find_slips(turn_px, times_s, frame_hz))
    turn_px = turn_px - sum(slip.at(times_s) for slip in slips)
    drift_px = low_pass(turn_px, frame_hz, DRIFT_HZ)
    sway = Sway(
        frame_hz,
        px_per_rad,
        times_s,
        seen,
        np.column_stack([fill_gaps(axis, seen) for axis in (turn_px - drift_px).T]),
        drift_px,
        spread(rotation.sweeps_rad[frames] * px_per_rad),
        spread(rotation.covariances[frames] * np.outer(px_per_rad, px_per_rad)),
        slips,
    )
    return reduce(_doubt_within, slips, sway)


def _doubt_within(sway: Sway, slip: Slip) -> Sway:
    """Widens the errors of the frames in a slip, and bridges those that it swamps."""
    direction = slip.size_px / np.linalg.norm(slip.size_px)
    loose = replace(slip, duration_s=slip.duration_s + 2 * SLIP_TIMING_S)
    later_px, earlier_px = (loose.at(sway.times_s + way * SLIP_TIMING_S / 2) for way in (1, -1))
    doubt_px, along_px = (later_px - earlier_px) @ direction, sway.turn_px @ direction
    around = np.abs(sway.times_s - slip.middle_s) < slip.duration_s / 2 + 1
    usual_px = np.median(np.abs(along_px[around]))
    swamped = doubt_px > 2 * usual_px
    bridged_px = fill_gaps(along_px, sway.seen & ~swamped)
    widening = doubt_px[:, None, None, None] ** 2 * np.outer(direction, direction)
    return replace(
        sway,
        turn_px=sway.turn_px + np.outer(bridged_px - along_px, direction),
        sweep_px=sway.sweep_px - np.outer(swamped * (sway.sweep_px @ direction), direction),
        covariances=sway.covariances + widening,
    )


def _px_per_rad(lens: Lens) -> Floats:
    places = np.indices((5, 5)).reshape(2, -1).T / 5 + 0.1
    flow_px = lens.flow_px(places * (lens.width_px, lens.height_px))
    return np.asarray(np.sqrt((flow_px**2).sum(axis=1).mean(axis=0)))
