"""Follows the fixed background through a clip, and gives the camera's rotation in each frame."""

from dataclasses import dataclass

import numpy as np

from shindocam.methods.method import Viewing
from shindocam.motion import Floats
from shindocam.tracking.patches import Sighting
from shindocam.tracking.reference import Reference, bin_px_for, textured_points_px
from shindocam.tracking.rotation import LEAST_AGREEING, Rotation, Tracks
from shindocam.tracking.scene import assumed_lens, fit_background
from shindocam.video.frame import Frame

# Tracks are reduced to rotations this often, which bounds the memory and renews aged patches.
LONGEST_STRETCH_FRAMES = 1024
# A reference is given up when most of its patches stay lost for longer than a swing's blur lasts
# or a lorry takes to pass.
LOST_SHARE = 0.7
PATIENCE_S = 1.5


@dataclass(frozen=True, eq=False)
class _Stretch:
    """The frames that were compared with one reference. The first is the reference itself."""

    first: int
    rotation: Rotation
    trusted_px: Floats


class BackgroundTracker:
    def __init__(self, viewing: Viewing) -> None:
        self._picture = picture = viewing.picture
        hfov_deg = viewing.profile.camera.hfov_deg
        self._hfov_known = hfov_deg is not None
        self._lens = assumed_lens(picture.width, picture.height, hfov_deg)
        self._reference: Reference | None = None
        self._sightings: list[Sighting] = []
        self._stretches: list[_Stretch] = []
        self._watched = 0
        self._held_s = -np.inf

    def watch(self, frame: Frame) -> None:
        self._watched += 1
        if self._reference:
            sighting = self._reference.follow(frame.luma)
            self._sightings.append(sighting)
            if np.count_nonzero(sighting.found) > (1 - LOST_SHARE) * len(sighting.found):
                self._held_s = frame.stamp_s
        stale = len(self._sightings) >= LONGEST_STRETCH_FRAMES
        if stale or frame.stamp_s - self._held_s > PATIENCE_S:
            self._close_stretch()
            self._take_reference(frame)

    def rotation(self) -> Rotation:
        """After the last frame: one row for each frame watched."""
        self._close_stretch()
        count = self._watched
        lens, readout = self._lens, self._picture.readout
        if self._stretches:
            liveliest = self._liveliest().rotation
            lens, readout = liveliest.lens, liveliest.readout
        whole = Rotation(
            lens,
            readout,
            seen=np.zeros(count, bool),
            angles_rad=np.zeros((count, 3)),
            sweeps_rad=np.zeros((count, 3)),
            middles=np.zeros(count),
            covariances=np.ones((count, 2, 3, 3), np.float32),
        )
        for stretch in self._stretches:
            part = stretch.rotation
            rows = slice(stretch.first, stretch.first + len(part.seen))
            whole.angles_rad[rows] = part.angles_rad + _join_rad(whole, stretch)
            # The camera may have been turning in the reference; it is not, on the whole.
            whole.sweeps_rad[rows] = part.sweeps_rad - np.median(part.sweeps_rad[part.seen], axis=0)
            whole.middles[rows], whole.covariances[rows] = part.middles, part.covariances
            whole.seen[rows] = part.seen
        return whole

    def shifts_px(self) -> Floats:
        """After the last frame: the background's mean shift, not a number where it was lost."""
        rotation, points_px = self.rotation(), self.trusted_px()
        if not len(points_px):
            return np.full((self._watched, 2), np.nan)
        return np.where(rotation.seen[:, None], rotation.shift_px(points_px).mean(axis=1), np.nan)

    def trusted_px(self) -> Floats:
        """After the last frame: the points that were taken for background."""
        self._close_stretch()
        return self._liveliest().trusted_px if self._stretches else np.empty((0, 2))

    def _liveliest(self) -> _Stretch:
        def energy(stretch: _Stretch) -> float:
            angles_rad = stretch.rotation.angles_rad[stretch.rotation.seen]
            return len(angles_rad) * float(angles_rad.var(axis=0).sum())

        return max(self._stretches, key=energy)

    def _take_reference(self, frame: Frame) -> None:
        self._held_s = frame.stamp_s
        points_px = textured_points_px(frame.luma, self._picture.usable)
        if len(points_px) >= LEAST_AGREEING:
            self._reference = Reference(frame.luma, points_px, bin_px_for(frame.luma.shape))
            self._sightings = [Sighting(np.zeros_like(points_px), np.ones(len(points_px), bool))]

    def _close_stretch(self) -> None:
        reference, sightings = self._reference, self._sightings
        self._reference, self._sightings = None, []
        if reference is None:
            return
        patches = reference.patches
        tracks = Tracks(
            patches.points_px,
            patches.information,
            np.array([sighting.shifts_px for sighting in sightings]),
            np.array([sighting.found for sighting in sightings]),
            patches.bin_px,
        )
        rotation, trust = fit_background(
            tracks, self._lens, self._picture.readout, hfov_known=self._hfov_known
        )
        # A reference always matches itself, even when it is only noise.
        if rotation.seen[1:].any():
            first = self._watched - len(sightings)
            self._stretches.append(_Stretch(first, rotation, patches.points_px[trust > 0.3]))


def _join_rad(whole: Rotation, stretch: _Stretch) -> Floats:
    """What puts a stretch's angles on the footing of those before it."""
    part = stretch.rotation
    if whole.seen[stretch.first]:
        return np.asarray(whole.angles_rad[stretch.first] - part.angles_rad[0])
    # With no frame in common, the best guess is that the camera swings about the same aim.
    earlier = whole.angles_rad[: stretch.first][whole.seen[: stretch.first]][-len(part.seen) :]
    aim_rad = np.median(earlier, axis=0) if len(earlier) else 0
    return np.asarray(aim_rad - np.median(part.angles_rad[part.seen], axis=0))
