"""The target method: shaking from the motion of the whole picture."""

from shindocam.methods.estimate import Estimate
from shindocam.methods.method import Viewing
from shindocam.methods.target.bending import estimate_bending
from shindocam.methods.target.rigid import estimate_rigid
from shindocam.profile import Profile
from shindocam.tracking.background import BackgroundTracker
from shindocam.tracking.markers import MarkerTracker
from shindocam.video.frame import Frame
from shindocam.video.timeline import Timeline


class TargetMethod:
    def __init__(self, viewing: Viewing) -> None:
        self._viewing = viewing
        rigid = viewing.profile.mount.kind == "rigid"
        self._tracker: MarkerTracker | BackgroundTracker = (
            viewing.shared(MarkerTracker)
            if rigid and viewing.profile.target.color
            else viewing.shared(BackgroundTracker)
        )

    @staticmethod
    def suits(profile: Profile) -> bool:
        """Any camera has a mount and a background."""
        return True

    def watch(self, frame: Frame) -> None:
        """The shared tracker has seen the frame already."""

    def estimate(self, timeline: Timeline) -> Estimate:
        profile, tracker = self._viewing.profile, self._tracker
        tracked_px = tuple((float(x), float(y)) for x, y in tracker.trusted_px().round(1))
        if isinstance(tracker, MarkerTracker) or profile.mount.kind == "rigid":
            return estimate_rigid(tracker.shifts_px(), timeline, self._viewing, tracked_px)
        return estimate_bending(tracker.rotation(), timeline, profile, tracked_px)
