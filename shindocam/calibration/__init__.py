"""A camera's profile from a tap, or from shaking that a second instrument also recorded."""

import os
from collections.abc import Callable
from pathlib import Path

from shindocam.calibration.beside import distance_beside, mount_beside
from shindocam.calibration.tap import mount_from_tap
from shindocam.coverage import unfit
from shindocam.errors import InputError
from shindocam.formats.files import read_file
from shindocam.formats.profile import ProfileSource, as_profile
from shindocam.formats.reference import read_reference
from shindocam.inversion.mount.sway import Sway, sway_of
from shindocam.methods.method import Viewing
from shindocam.methods.pendulum import PendulumMethod
from shindocam.methods.target import TargetMethod, coverage, flags
from shindocam.motion import Motion
from shindocam.profile import Pendulum, Profile
from shindocam.survey import Progress
from shindocam.tracking.background import BackgroundTracker
from shindocam.video.clip import Clip
from shindocam.video.contents import read_contents
from shindocam.video.search import sweep
from shindocam.video.timeline import Timeline


def calibrate(
    clip: str | os.PathLike[str],
    profile: ProfileSource = None,
    *,
    reference: Motion | str | os.PathLike[str] | None = None,
    progress: Callable[[float], object] | None = None,
) -> Profile:
    """`profile`, with what the clip shows of the camera filled in or replaced.

    Without `reference` the clip is of a tap on the camera, which gives the mount's frequency and
    damping, or of the profile's weights swinging freely, which gives theirs. With a record of the
    same shaking (a `Motion`, a phone's log or a station's file, on any clock and at any heading) it
    gives the arm's length too, or the distance of a rigid camera's target.

    A clip that shows none of this raises `InputError`.
    """
    known = as_profile(profile)
    if reference is not None and not isinstance(reference, Motion):
        reference = read_reference(Path(reference).name, read_file(Path(reference)))
    swinging = bool(known.pendulum) and reference is None
    if known.mount.kind == "rigid" and reference is None and not swinging:
        raise InputError(
            "rigid_needs_reference",
            "A rigid camera does not ring; measure target.distance_m, or give a reference record.",
        )
    viewing, timeline = _view(Path(clip), known, swinging, Progress(progress))

    if swinging:
        return _with_weights_timed(known, viewing.shared(PendulumMethod).calibrated(timeline))
    if reference is None:
        return known.model_copy(update={"mount": mount_from_tap(_sway(viewing, timeline), known)})
    if known.mount.kind == "rigid":
        estimate = viewing.shared(TargetMethod).estimate(timeline)
        return known.model_copy(update={"target": distance_beside(estimate, reference, known)})
    mount = mount_beside(_sway(viewing, timeline), reference, known)
    return known.model_copy(update={"mount": mount})


def _view(path: Path, known: Profile, swinging: bool, meter: Progress) -> tuple[Viewing, Timeline]:
    stretch, *rest = sweep(read_contents(path, known.camera.fps, meter.pulse))
    if rest:
        raise InputError(
            "calibration_clip_too_long",
            "The clip is too long to calibrate with; export only the minute that matters.",
        )
    meter.begin(stretch, 0.95)
    with Clip(path, known.camera, stretch, meter.reached) as clip:
        viewing = Viewing(known.counted_from(clip.corner_px), clip.picture)
        viewing.shared(TargetMethod)
        if swinging:
            viewing.shared(PendulumMethod)
        for frame in clip.frames():
            viewing.show(frame)
    meter.finish()
    timeline = clip.timeline()
    if unusable := unfit(timeline):
        raise InputError(unusable.reason.code, unusable.reason.message)
    if timeline.rate_assumed:
        raise InputError(
            "calibration_needs_rate",
            "The file states no frame rate; give the recorder's setting as camera.fps.",
        )
    return viewing, timeline


def _with_weights_timed(known: Profile, timed: tuple[Pendulum, ...]) -> Profile:
    """Takes only the timings, since the pixels in `timed` count from a cropped pane's corner."""
    weights = tuple(
        given.model_copy(update=found.model_dump(include={"natural_hz", "damping"}))
        for given, found in zip(known.pendulum, timed, strict=True)
    )
    return known.model_copy(update={"pendulum": weights})


def _sway(viewing: Viewing, timeline: Timeline) -> Sway:
    rotation = viewing.shared(BackgroundTracker).rotation()
    if coverage.too_short(timeline.times_s[rotation.seen[timeline.kept]]):
        raise InputError(flags.NO_BACKGROUND.code, flags.NO_BACKGROUND.message)
    return sway_of(rotation, timeline)
