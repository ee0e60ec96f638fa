import numpy as np
import pytest

from shindocam.profile import Camera
from tests.support.exports import codes, panning, play, scene, write


def shaken(fps, seconds=8):
    """Still, then shaking for the middle half, then still again."""
    times_s = np.arange(round(seconds * fps)) / fps
    shaking = np.abs(times_s - seconds / 2) < seconds / 4
    shifts_px = 3 * np.sin(2 * np.pi * 1.7 * times_s) + 2 * np.sin(2 * np.pi * 3.1 * times_s)
    return [scene(shift_px) for shift_px in shifts_px * shaking]


def padded(pictures, fps, file_fps):
    return [pictures[int(n * fps / file_fps)] for n in range(int(len(pictures) * file_fps / fps))]


@pytest.mark.parametrize(
    ("fps", "file_fps"), [(15, 30), (10, 30), (20, 30), (25, 30), (12, 25), (21, 25), (6, 30)]
)
def test_the_cameras_rate_is_found_under_repeats_and_holds_through_the_still_parts(
    tmp_path, fps, file_fps
):
    path = write(tmp_path / "a.mp4", padded(shaken(fps), fps, file_fps), file_fps)
    _, timeline = play(path)
    assert timeline.frame_hz == pytest.approx(fps, rel=0.005)
    assert (np.diff(timeline.slots) == 1).all()
    exposures = (timeline.kept * fps / file_fps).astype(int)
    in_shaking = (timeline.times_s > 2) & (timeline.times_s < 6)
    assert (np.diff(exposures[in_shaking]) == 1).all()
    assert codes(timeline) == ["frames_repeated"]


def test_a_slow_camera_padded_to_a_full_rate_is_seen_to_be_slow(tmp_path):
    _, timeline = play(write(tmp_path / "a.mp4", padded(panning(20), 2, 30), 30))
    assert timeline.frame_hz == pytest.approx(2, rel=0.02)


def test_a_profile_that_states_the_cameras_rate_agrees_with_the_repeats(tmp_path):
    path = write(tmp_path / "a.mp4", padded(shaken(15), 15, 30), 30)
    _, timeline = play(path, Camera(fps=15))
    assert timeline.duration_s == pytest.approx(8, abs=0.05)


def test_frames_repeated_in_place_of_lost_ones_become_gaps(tmp_path):
    pictures = panning(150)
    lost = np.random.default_rng(0).choice(np.arange(5, 145, 2), 25, replace=False)
    for index in lost:
        pictures[index] = pictures[index - 1]
    _, timeline = play(write(tmp_path / "a.mp4", pictures, 25))
    assert timeline.frame_hz == pytest.approx(25)
    assert set(range(150)) - set(timeline.kept) == set(lost)
    np.testing.assert_allclose(timeline.times_s, timeline.kept / 25)


def test_a_still_scene_with_a_ticking_clock_keeps_its_rate(tmp_path):
    pictures = [scene() for _ in range(300)]
    for index, picture in enumerate(pictures):
        picture[4:10, 4:10] = 255 * (index // 15 % 2)
    _, timeline = play(write(tmp_path / "a.mp4", pictures, 15))
    assert timeline.frame_hz == pytest.approx(15)
    assert len(timeline.kept) == 300


@pytest.mark.parametrize("amplitude_px", [0.5, 3])
@pytest.mark.parametrize("frames_per_cycle", [3, 6, 10, 15, 20, 30])
def test_equal_frames_around_the_peak_of_a_sine_are_not_repeats(
    tmp_path, frames_per_cycle, amplitude_px
):
    shifts_px = amplitude_px * np.cos(2 * np.pi * (np.arange(150) + 0.5) / frames_per_cycle)
    _, timeline = play(write(tmp_path / "a.mp4", [scene(shift) for shift in shifts_px], 30))
    assert timeline.frame_hz == pytest.approx(30)
    assert (np.diff(timeline.times_s) < 3.5 / 30).all()
