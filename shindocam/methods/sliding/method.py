"""Watching the floor for things that move on it."""

import numpy as np
from scipy.interpolate import CubicSpline

from shindocam.methods.estimate import Estimate
from shindocam.methods.method import Viewing
from shindocam.methods.sliding.verdict import FloorScene, judge
from shindocam.motion import Floats
from shindocam.profile import Floor, Profile, Sliding
from shindocam.tracking.bodies import MOST_MOVERS, find_bodies, has_moved
from shindocam.tracking.floor_plan import plan_floor
from shindocam.tracking.floor_points import FloorPoints, PointTrack
from shindocam.video.frame import Frame
from shindocam.video.timeline import Timeline

# Further off, what looks like floor is mostly shelves and walls, whose parallax passes for travel.
FURTHEST_CM = 720.0
# A corner is dislodged if it stays within the first distance for a while, then passes the second.
STANDING_S, STANDING_PX, DISLODGED_PX = 1.0, 0.7, 4.0


class SlidingMethod:
    def __init__(self, viewing: Viewing) -> None:
        profile, picture = viewing.profile, viewing.picture
        self._stated = profile.sliding
        self._plan = plan_floor(profile.floor, profile.camera, (picture.width, picture.height))
        pixels = np.indices((picture.width, picture.height), dtype=np.float64).T
        near = np.linalg.norm(self._plan.floor_cm(pixels), axis=2) < self._reach_cm(profile.floor)
        self._points = FloorPoints(picture.usable * near)

    @staticmethod
    def suits(profile: Profile) -> bool:
        return profile.floor != Floor() or profile.sliding != Sliding()

    def watch(self, frame: Frame) -> None:
        self._points.watch(frame)

    def estimate(self, timeline: Timeline) -> Estimate:
        hz = timeline.frame_hz
        moved = [track for track in self._points.tracks() if has_moved(track.points_px, hz)]
        longest = sorted(moved, key=lambda track: -len(track.points_px))[:MOST_MOVERS]
        paths_px = np.full((len(longest), timeline.slots[-1] + 1, 2), np.nan)
        for path_px, track in zip(paths_px, longest, strict=True):
            _set_on_grid(track, timeline, path_px)
        floor_steps_px = np.zeros(paths_px.shape[1])
        floor_steps_px[timeline.slots] = self._points.floor_steps_px()[timeline.kept]
        scene = FloorScene(
            find_bodies(paths_px, self._plan, hz) if longest else [],
            floor_steps_px,
            hz,
            self._plan.scale_sigma,
            float(timeline.times_s[0]),
            sum(_was_dislodged(track, hz) for track in moved),
        )
        return judge(scene, self._stated)

    def _reach_cm(self, floor: Floor) -> float:
        """In a hall, the floor reaches well beyond the rectangle that was marked on it."""
        if floor.corners_px is None:
            return FURTHEST_CM
        corners_cm = self._plan.floor_cm(np.array(floor.corners_px))
        return max(FURTHEST_CM, 1.5 * float(np.hypot(*corners_cm.T).max()))


def _set_on_grid(track: PointTrack, timeline: Timeline, path_px: Floats) -> None:
    """Leave out repeated frames, and bridge dropped ones."""
    rows = timeline.kept - track.first
    alive = (rows >= 0) & (rows < len(track.points_px))
    slots, once = np.unique(timeline.slots[alive], return_index=True)
    if len(slots) > 1:
        path = CubicSpline(slots, track.points_px[rows[alive][once]], bc_type="natural")
        path_px[slots[0] : slots[-1] + 1] = path(np.arange(slots[0], slots[-1] + 1))


def _was_dislodged(track: PointTrack, frame_hz: float) -> bool:
    away_px = np.hypot(*(track.points_px - track.points_px[0]).T)
    standing = np.median(away_px[: round(STANDING_S * frame_hz) + 1]) < STANDING_PX
    return bool(standing and away_px.max() > DISLODGED_PX)
