"""CPU time to analyse a 1080p clip, against bare decoding, plain OpenCV and pyIDI.

    python -m benchmarks.analysis_speed [CLIP PROFILE]

Without a clip of your own, one is simulated, and errors are given too.
pyIDI is optional, and brings its own OpenCV: install it in an environment of its own.
The error is that of the camera's pitch in each frame, when each tracker's points go through the
same fit of the rotation.
"""

import importlib
import importlib.util
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import av
import cv2
import numpy as np

import shindocam
from shindocam.methods.method import Viewing
from shindocam.motion import Floats
from shindocam.profile import Profile
from shindocam.simulation import (
    Bracket,
    Encoding,
    Lens,
    Sensor,
    Setup,
    earthquake,
    film,
    mounts,
    timeline,
)
from shindocam.simulation import Clip as Filmed
from shindocam.tracking.background import BackgroundTracker
from shindocam.tracking.rotation import Rotation, Tracks
from shindocam.tracking.scene import assumed_lens, fit_background
from shindocam.video.clip import Clip
from shindocam.video.frame import Image

# A low bit rate makes decoding cheap, which is the hard case for the ratio.
# A stiff mount keeps the swing within reach of every tracker.
SETUP = Setup(
    Lens(1920, 1080),
    Bracket(arm_m=0.12, natural_hz=11),
    Sensor(noise=1),
    Encoding(crf=30),
    people=2,
)
DURATION_S = 12
CORNERS = 200
REPEATS = 3
# The picture swings by less. A point that is further off went with a shopper, and is not counted.
CARRIED_AWAY_PX = 10
BARE, OWN = "Bare PyAV decoding", "Shindocam, full profile"
OPENCV, PYIDI = "OpenCV Lucas-Kanade", "pyIDI Lucas-Kanade"
T = TypeVar("T")


def lumas(path: Path) -> Iterator[Image]:
    with av.open(str(path)) as container:
        container.streams.video[0].thread_count = 1
        for frame in container.decode(video=0):
            plane = frame.planes[0]
            rows = np.frombuffer(memoryview(plane), np.uint8).reshape(-1, plane.line_size)
            yield rows[:, : frame.width]


def corners_px(first: Image) -> Floats:
    return np.asarray(cv2.goodFeaturesToTrack(first, CORNERS, 0.01, 30), np.float64)[:, 0]


def plain_opencv(path: Path) -> tuple[Floats, Floats]:
    """Pyramidal Lucas-Kanade from the first frame, with OpenCV's defaults."""
    with av.open(str(path)) as container:
        container.streams.video[0].thread_count = 1
        frames = (frame.to_ndarray(format="gray") for frame in container.decode(video=0))
        first = next(frames)
        points = corners_px(np.asarray(first, np.uint8)).astype(np.float32)
        ends = [cv2.calcOpticalFlowPyrLK(first, grey, points, points.copy())[0] for grey in frames]
    return points.astype(np.float64), np.array([points, *ends], np.float64) - points


def pyidi_lucas_kanade(path: Path, scratch: Path) -> tuple[Floats, Floats]:
    pyidi = importlib.import_module("pyidi")
    frames = np.array(list(lumas(path)))
    inside = np.s_[40:-40, 40:-40]
    points_px = corners_px(frames[0][inside]) + 40
    method = pyidi.LucasKanade(pyidi.VideoReader(frames, root=str(scratch)))
    method.set_points(points_px[:, ::-1].astype(int))
    method.configure(roi_size=(21, 21), show_pbar=False, verbose=0)
    return points_px, np.asarray(method.get_displacements(autosave=False)).swapaxes(0, 1)[..., ::-1]


def own_rotation(filmed: Filmed) -> Rotation:
    with Clip(filmed.path) as clip:
        tracker = BackgroundTracker(Viewing(filmed.profile, clip.picture))
        for frame in clip.frames():
            tracker.watch(frame)
    return tracker.rotation()


def fitted(points_px: Floats, shifts_px: Floats) -> Rotation:
    found = np.asarray(np.abs(shifts_px).max(axis=2) < CARRIED_AWAY_PX)
    round_patches = np.tile(np.eye(2), (len(points_px), 1, 1))
    tracks = Tracks(
        points_px, round_patches, np.where(found[..., None], shifts_px, 0), found, bin_px=4
    )
    lens = assumed_lens(SETUP.lens.width_px, SETUP.lens.height_px, SETUP.lens.hfov_deg)
    return fit_background(tracks, lens, (0, 1), hfov_known=True)[0]


def error_px(rotation: Rotation, filmed: Filmed) -> float:
    """About the best straight line against the truth, since parallax scales every tracker alike."""
    if not rotation.seen.any():
        return np.nan
    true_rad = mounts.move(SETUP.mount, timeline.floor_m_s2(filmed.floor)).turn_rad[:, 0]
    times_s = np.arange(len(rotation.seen)) / SETUP.sensor.fps
    times_s = times_s + rotation.middles * SETUP.sensor.readout_s
    true_rad = np.interp(times_s, timeline.step_times_s(len(true_rad)), true_rad)
    true_rad = true_rad[rotation.seen]
    pitch_px = rotation.angles_rad[rotation.seen, 0] * rotation.lens.focal_px
    return float(np.std(pitch_px - np.polyval(np.polyfit(true_rad, pitch_px, 1), true_rad)))


def timed(work: Callable[[], T]) -> tuple[float, T]:
    began_s = time.process_time()
    result = work()
    return time.process_time() - began_s, result


def compare(path: Path, profile: Profile | Path, folder: Path, filmed: Filmed | None) -> None:
    cv2.setNumThreads(1)
    shindocam.analyze(path, profile)  # Start-up is not counted.
    # Taken in turn, so that a change in the machine's load falls on all alike.
    works: dict[str, Callable[[], Any]] = {
        BARE: lambda: sum(1 for _ in lumas(path)),
        OWN: lambda: shindocam.analyze(path, profile),
        "Shindocam, no profile": lambda: shindocam.analyze(path),
        OPENCV: lambda: plain_opencv(path),
    }
    rounds = [{name: timed(work) for name, work in works.items()} for _ in range(REPEATS)]
    cpu_s = {name: float(np.median([each[name][0] for each in rounds])) for name in works}
    tracks = {OPENCV: rounds[0][OPENCV][1]}
    if filmed and importlib.util.find_spec("pyidi"):
        cpu_s[PYIDI], tracks[PYIDI] = timed(lambda: pyidi_lucas_kanade(path, folder))
    errors_px = {}
    if filmed:
        rotations = {OWN: own_rotation(filmed)} | {name: fitted(*tracks[name]) for name in tracks}
        errors_px = {
            name: f"{error_px(each, filmed):11.3f} in the {each.seen.mean():.0%} of frames followed"
            for name, each in rotations.items()
        }

    print(f"{'':26}{'CPU-s':>7}{'of decoding':>13}{'error, px':>11}")
    for name, spent_s in cpu_s.items():
        print(f"{name:26}{spent_s:7.2f}{spent_s / cpu_s[BARE]:13.2f}{errors_px.get(name, '')}")
    print(f"Shindocam is {cpu_s[OPENCV] / cpu_s[OWN]:.1f} times as fast as plain OpenCV.")


def main(folder: Path, arguments: list[str]) -> None:
    if arguments:
        clip, profile = map(Path, arguments)
        compare(clip, profile, folder, None)
    else:
        floor = earthquake(seed=1, intensity=4.8, duration_s=DURATION_S, onset_s=2)
        filmed = film(folder / "clip.mp4", floor, SETUP, seed=0)
        compare(filmed.path, filmed.profile, folder, filmed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:])
