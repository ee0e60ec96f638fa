"""From a clip to a measurement: decode, track, invert, measure."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from shindocam.coverage import covered, unfit
from shindocam.formats.profile import ProfileSource, as_profile
from shindocam.fusion import fuse
from shindocam.measurement import MethodName
from shindocam.methods.estimate import Estimate
from shindocam.methods.method import Method, Viewing
from shindocam.methods.registry import BY_EAR, choose_methods
from shindocam.outcome import Analysis
from shindocam.profile import Profile
from shindocam.survey import Progress, strongest
from shindocam.video.clip import Clip
from shindocam.video.contents import read_contents
from shindocam.video.search import Stretch
from shindocam.video.sound import read_sound


def analyze(
    path: str | os.PathLike[str],
    profile: ProfileSource = None,
    *,
    method: MethodName | None = None,
    progress: Callable[[float], object] | None = None,
    event_s: float | None = None,
) -> Analysis:
    """Measure the shaking in a video file.

    `profile` is a `Profile`, its tables as a dict, or the path of its TOML file. Without `method`,
    every method that the profile allows runs. `progress` hears a rising fraction several times a
    second. `event_s` is about where the earthquake's origin time falls in the clip, which speeds
    up a long export; a wrong one costs only time.

    Footage that cannot tell is a status. Input that cannot be read raises `InputError`.
    """
    path, profile, meter = Path(path), as_profile(profile), Progress(progress)
    methods = choose_methods(profile, method)
    contents = read_contents(path, profile.camera.fps, meter.pulse)
    return strongest(contents, event_s, meter, partial(_measure, path, profile, methods, meter))


def _measure(
    path: Path,
    profile: Profile,
    kinds: dict[MethodName, type[Method]],
    meter: Progress,
    stretch: Stretch,
) -> Analysis:
    listen = partial(read_sound, path, stretch.start_s, stretch.end_s, meter.pulse)
    with Clip(path, profile.camera, stretch, meter.reached) as clip:
        viewing = Viewing(profile.counted_from(clip.corner_px), clip.picture, listen)
        methods = {name: viewing.shared(kind) for name, kind in kinds.items()}
        for frame in clip.frames():
            viewing.show(frame)
    timeline = clip.timeline()

    estimates: dict[MethodName, Estimate] = {}
    for name, method in methods.items():
        meter.pulse()
        if name in BY_EAR:
            estimates[name] = method.estimate(timeline)
        else:
            estimates[name] = unfit(timeline) or covered(method.estimate(timeline), timeline)

    found = fuse(estimates, timeline.flags)
    left, top = clip.corner_px
    tracked_px = tuple((x + left, y + top) for x, y in found.tracked_px)
    return found.model_copy(update={"still_jpeg": clip.still_jpeg(), "tracked_px": tracked_px})
