import gc
import weakref

import numpy as np
import pytest

from shindocam.profile import Camera
from shindocam.video.clip import Clip
from tests.support.exports import codes, panning, play, write, write_dahua


@pytest.mark.parametrize(
    ("container", "codec"),
    [
        ("mp4", "libx264"),
        ("mp4", "libx265"),
        ("matroska", "libx264"),
        ("mpegts", "libx264"),
        ("vob", "libx264"),
        ("flv", "libx264"),
        ("asf", "wmv2"),
        ("avi", "libx264"),
        ("avi", "mjpeg"),
        ("avi", "mpeg4"),
        ("h264", "libx264"),
        ("hevc", "libx265"),
        ("m4v", "mpeg4"),
    ],
)
def test_each_container_gives_true_times_under_a_misleading_name(tmp_path, container, codec):
    frames, timeline = play(write(tmp_path / "a.mp4", panning(60), 12, codec, format=container))
    assert len(frames) == 60
    assert (np.diff([frame.stamp_s for frame in frames]) > 0).all()
    np.testing.assert_allclose(timeline.times_s, np.arange(60) / 12, atol=0.002)
    assert not timeline.flags
    assert not timeline.rate_assumed


@pytest.mark.parametrize(("fps", "first_ms"), [(25, 0), (15, 640), (12.5, 330), (7, 900)])
def test_dahuas_container_gives_true_times(tmp_path, fps, first_ms):
    _, timeline = play(write_dahua(tmp_path / "a.dav", panning(150), fps, first_ms))
    np.testing.assert_allclose(timeline.times_s, np.arange(150) / fps, atol=0.015)


def test_a_stream_that_states_no_rate_needs_the_profiles(tmp_path):
    path = write(tmp_path / "a.mjpeg", panning(30), 12, "mjpeg")
    assert play(path)[1].rate_assumed
    _, timeline = play(path, Camera(fps=12))
    assert timeline.frame_hz == pytest.approx(12)
    assert not timeline.rate_assumed
    assert not timeline.flags


def test_a_header_that_claims_180000_frames_a_second_is_not_believed(tmp_path):
    path = write(tmp_path / "a.h264", panning(30), 180_000)
    assert play(path)[1].rate_assumed


def test_the_profiles_rate_overrides_a_wrong_one_and_keeps_the_gaps(tmp_path):
    slots = np.delete(np.arange(61), 30)
    path = write(tmp_path / "a.mkv", panning(60), 25, stamps_ms=40 * slots)
    _, timeline = play(path, Camera(fps=21))
    np.testing.assert_allclose(timeline.times_s, slots / 21, atol=1e-6)
    assert codes(timeline) == ["frame_rate_overridden"]


def test_only_a_gap_across_which_the_picture_changed_is_blind(tmp_path):
    moving = panning(40)
    pictures = [moving[0]] * 3 + moving
    stamps_ms = [0, 2000, 4000, *range(6000, 7000, 50), *range(9000, 10_000, 50)]
    _, timeline = play(write(tmp_path / "a.mkv", pictures, stamps_ms=stamps_ms))
    assert timeline.frame_hz == pytest.approx(20)
    np.testing.assert_allclose(timeline.blind_s, [(6.95, 9)])


@pytest.mark.parametrize("suffix", [".ts", ".mkv", ".avi", ".h264"])
def test_a_file_cut_off_by_a_power_failure_gives_what_it_holds(tmp_path, suffix):
    path = write(tmp_path / f"a{suffix}", panning(200), prepare=lambda s: s.options.update(g="20"))
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3 + 1])
    _, timeline = play(path)
    assert 100 < len(timeline.kept) < 150
    assert timeline.frame_hz == pytest.approx(20, rel=0.001)


def test_damage_in_the_middle_is_stepped_over(tmp_path):
    path = write(tmp_path / "a.ts", panning(200), prepare=lambda s: s.options.update(g="20"))
    data = bytearray(path.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 4000] = bytes(4000)
    path.write_bytes(data)
    _, timeline = play(path)
    assert len(timeline.kept) < 200
    assert timeline.times_s[-1] == pytest.approx(199 / 20)


def test_frames_are_freed_as_they_pass_without_the_collector(tmp_path):
    gc.disable()
    try:
        with Clip(write(tmp_path / "a.mp4", panning(50))) as clip:
            passed = [weakref.ref(frame) for frame in clip.frames() if frame.bgr.size]
            assert sum(frame() is not None for frame in passed) <= 1
    finally:
        gc.enable()
