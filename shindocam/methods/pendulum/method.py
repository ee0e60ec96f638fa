"""Watching the weights, and choosing the track that belongs to each."""

import math
from dataclasses import replace

import numpy as np

from shindocam.errors import InputError
from shindocam.inversion.pendulum.free_swing import time_swing
from shindocam.inversion.pendulum.rig import rest_px
from shindocam.methods.estimate import Estimate
from shindocam.methods.method import Viewing
from shindocam.methods.pendulum.setting import Sightings, read_weights, string_px
from shindocam.motion import Floats
from shindocam.profile import Pendulum, Profile
from shindocam.tracking.background import BackgroundTracker
from shindocam.tracking.bobs import BobTracker
from shindocam.tracking.rotation import Rotation
from shindocam.video.frame import Frame
from shindocam.video.timeline import Timeline

LEAST_SEEN_SHARE = 0.5
# Smaller than this, the background's shift is the tracker's noise, and is better left in.
CAMERA_SHAKE_PX = 0.15
# Of the background's patches, those that lie clear of the weights, and how far a patch reaches.
LEAST_ROOM_SHARE = 0.25
PATCH_REACH_PX = 16
# A look-alike on the wall moves less than this.
MOVING_PX = 0.3
# The tangent of the most that a plumb line leans in the picture of a camera that looks down.
MOST_LEAN = 0.7


class PendulumMethod:
    def __init__(self, viewing: Viewing) -> None:
        self._profile, self._picture = viewing.profile, viewing.picture
        self._background = viewing.shared(BackgroundTracker)
        self._trackers = {
            index: BobTracker(entry.color, entry.pivot_px, viewing.picture.usable)
            for index, entry in enumerate(viewing.profile.pendulum)
            if entry.color
        }

    @staticmethod
    def suits(profile: Profile) -> bool:
        return bool(profile.pendulum)

    def watch(self, frame: Frame) -> None:
        for tracker in self._trackers.values():
            tracker.watch(frame)

    def estimate(self, timeline: Timeline) -> Estimate:
        return read_weights(self._profile, self.sightings(timeline))

    def calibrated(self, timeline: Timeline) -> tuple[Pendulum, ...]:
        """The profile's weights, with the frequency and damping of each that swung freely."""
        entries = list(self._profile.pendulum)
        swings = {
            index: time_swing(track[:, 0], timeline.frame_hz, string_px(entries[index], track))
            for index, track in self.sightings(timeline).tracks.items()
        }
        if not any(swings.values()):
            raise InputError(
                "no_free_swing",
                "No weight swings freely in this clip; check each weight's color in the profile, "
                "then pull them aside, let go, and film them for ten seconds.",
            )
        for index, swing in swings.items():
            if swing:
                natural_hz = round(swing.omega_rad_s / (2 * math.pi), 4)
                timed = {"natural_hz": natural_hz, "damping": round(swing.damping, 5)}
                entries[index] = entries[index].model_copy(update=timed)
        return tuple(entries)

    def sightings(self, timeline: Timeline) -> Sightings:
        """Each weight that was found, as a steady camera would have seen it."""
        size_px = self._picture.width, self._picture.height
        rotation = self._background.rotation()
        shaken = self._sees_the_room() and _has_shaken(rotation, size_px)

        def steadied(track: Floats) -> Floats:
            if shaken:
                track[:, :2] -= rotation.shift_px(np.nan_to_num(track[:, None, :2]))[:, 0]
                track[~rotation.seen] = np.nan
            return _on_grid(track, timeline)

        tracks: dict[int, Floats] = {}
        for index, tracker in self._trackers.items():
            candidates = [steadied(track) for track in tracker.candidates()]
            track = _choose(candidates, self._profile.pendulum[index], list(tracks.values()))
            if track is not None:
                tracks[index] = track
        found = Sightings(tracks, timeline.frame_hz, size_px, float(timeline.times_s[0]))
        angles_rad = np.where(rotation.seen[:, None], rotation.angles_rad, np.nan)
        return replace(found, camera_rad=_on_grid(angles_rad, timeline)) if shaken else found

    def _sees_the_room(self) -> bool:
        """Before a plain wall, the only "background" to be found is the bobs and their strings."""
        x, y = self._background.trusted_px().T
        apart = np.ones(len(x), dtype=bool)
        for tracker in self._trackers.values():
            for track in tracker.candidates():
                (left, _, _), (right, bottom, radius) = np.nanmin(track, 0), np.nanmax(track, 0)
                margin = PATCH_REACH_PX + radius
                apart &= (x < left - margin) | (x > right + margin) | (y > bottom + margin)
        return bool(apart.sum() > LEAST_ROOM_SHARE * len(apart))


def _has_shaken(rotation: Rotation, size_px: tuple[int, int]) -> bool:
    shifts_px = rotation.shift_px(np.array([size_px]) * [[0.25, 0.5], [0.75, 0.5]])
    away_px = np.abs(shifts_px - np.median(shifts_px, axis=0))
    return bool(np.quantile(away_px, 0.98) > CAMERA_SHAKE_PX)


def _on_grid(rows: Floats, timeline: Timeline) -> Floats:
    """One row for each watched frame, set on the even grid, with NaN for dropped frames."""
    grid = np.full((timeline.slots[-1] + 1, *rows.shape[1:]), np.nan)
    grid[timeline.slots] = rows[timeline.kept]
    return grid


def _choose(candidates: list[Floats], entry: Pendulum, taken: list[Floats]) -> Floats | None:
    """Of the look-alikes that no other weight has taken, one that moves and hangs straightest."""

    def lean(track: Floats) -> float:
        aside, down = np.subtract(rest_px(track), entry.pivot_px) if entry.pivot_px else (0, 1)
        return float(abs(aside) / max(down, 1e-9))

    def still(track: Floats) -> bool:
        return bool(np.nanquantile(np.abs(track[:, 0] - rest_px(track)[0]), 0.95) < MOVING_PX)

    possible = [
        track
        for track in candidates
        if np.isfinite(track[:, 0]).mean() > LEAST_SEEN_SHARE
        and lean(track) < MOST_LEAN
        and all(math.dist(rest_px(track), rest_px(t)) > np.nanmedian(t[:, 2]) for t in taken)
    ]
    return min(possible, key=lambda track: (still(track), lean(track)), default=None)
