"""The pictures against plain geometry, read back with nothing of the project's tracking."""

import subprocess
import sys
from dataclasses import replace
from typing import get_args

import av
import cv2
import numpy as np
import pytest
from scipy.signal import butter, hilbert, sosfiltfilt

from shindocam.motion import Motion
from shindocam.simulation import (
    Boxes,
    Bracket,
    Disturbance,
    Encoding,
    Lens,
    Rig,
    Sensor,
    Setup,
    Tone,
    Weight,
    earthquake,
    film,
    sine,
    stillness,
)

CLEAN = Setup(
    lens=Lens(160, 120, hfov_deg=60, tilt_deg=0, barrel=0),
    sensor=Sensor(fps=10, readout_s=0, exposure_s=0, noise=0, clock=False),
    encoding=Encoding(crf=8),
)
FOCAL_PX = 80 / np.tan(np.radians(30))


def frames(clip, colors="rgb24"):
    with av.open(clip.path) as container:
        return {f.time: f.to_ndarray(format=colors).astype(int) for f in container.decode(video=0)}


def red_px(picture):
    excess = picture[..., 0] - picture[..., 1:].max(axis=2)
    moments = cv2.moments(np.maximum(excess - 20, 0).astype(np.float32))
    return np.array([moments["m10"], moments["m01"]]) / moments["m00"]


def dotted(row=60):
    """A grey photo with a red dot on its middle column."""
    photo = np.full((120, 160, 3), 90, np.uint8)
    return cv2.circle(photo, (80, row), 3, (230, 30, 30), -1)


def test_the_simulator_imports_none_of_what_it_tests():
    script = "import sys, shindocam.simulation; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    packages = {name.split(".")[1] for name in loaded.split() if name.startswith("shindocam.")}
    assert "simulation" in packages
    assert not packages & {"tracking", "inversion", "methods", "video"}


def test_a_floor_that_speeds_forward_tips_the_camera_down_and_the_picture_up(tmp_path):
    push = Motion(100, {"y": np.clip(np.arange(200) - 20, 0, 100) * 2.0})
    bracket = Bracket(arm_m=0.1, natural_hz=4, damping=0.7, axis_ratio=1, second_mode=0)
    setup = replace(CLEAN, mount=bracket, photo=dotted())
    first, *_, last = frames(film(tmp_path / "clip.mp4", push, setup)).values()
    lift_px = FOCAL_PX * 2 / (0.1 * (2 * np.pi * 4) ** 2)
    assert red_px(last) - red_px(first) == pytest.approx([0, -lift_px], abs=0.1)


def test_markers_move_against_a_rig_by_its_travel_over_their_distance(tmp_path):
    setup = replace(CLEAN, mount=Rig(distance_m=0.5))
    seen = frames(film(tmp_path / "clip.mp4", sine(1, 30, duration_s=7), setup), "gray")
    times_s = np.array([time_s for time_s in seen if 2.5 <= time_s < 4.5])
    upper_left_dot = np.s_[32:52, 46:66]
    columns = [np.maximum(seen[time_s][upper_left_dot] - 92, 0).sum(axis=0) for time_s in times_s]
    across_px = [np.average(np.arange(20), weights=column) for column in columns]
    amplitude_px = 2 * np.mean(across_px * np.sin(2 * np.pi * times_s))
    assert amplitude_px == pytest.approx(FOCAL_PX * 0.3 / (2 * np.pi) ** 2 / 0.5, rel=0.02)


def test_a_rolling_shutter_sees_lower_rows_later(tmp_path):
    def phase_rad(row):
        sensor = replace(CLEAN.sensor, readout_s=0.06)
        setup = replace(CLEAN, mount=Rig(0.5, None), photo=dotted(row), sensor=sensor)
        seen = frames(film(tmp_path / "clip.mp4", sine(2, 300, duration_s=5), setup))
        at_rest_px = red_px(seen[0])
        turns = [
            (red_px(picture)[0] - at_rest_px[0]) * np.exp(-4j * np.pi * time_s)
            for time_s, picture in seen.items()
            if 2 <= time_s < 3
        ]
        return np.angle(np.sum(turns)), at_rest_px[1]

    (upper_rad, upper_px), (lower_rad, lower_px) = phase_rad(30), phase_rad(90)
    later_s = (lower_rad - upper_rad) / (4 * np.pi)
    assert later_s == pytest.approx(0.06 * (lower_px - upper_px) / 120, rel=0.1)


def test_a_weight_hangs_below_the_pivot_that_the_profile_gives(tmp_path):
    setup = replace(CLEAN, mount=None, weights=(Weight(),), photo=np.full((2, 2, 3), 90, np.uint8))
    clip = film(tmp_path / "clip.mp4", stillness(0.2), setup)
    across_px, down_px = red_px(frames(clip)[0]) - clip.profile.pendulum[0].pivot_px
    assert abs(across_px) < 0.5
    assert down_px > 30


def test_boxes_move_only_when_the_shaking_overcomes_friction(tmp_path):
    setup = replace(CLEAN, lens=Lens(160, 120, tilt_deg=35), mount=None, boxes=Boxes())

    def changed_px(intensity):
        floor = earthquake(1, intensity, duration_s=3, onset_s=0.2)
        first, *_, last = frames(film(tmp_path / "clip.mp4", floor, setup)).values()
        return (np.abs(last - first).max(axis=2) > 30).sum()

    assert changed_px(4) == 0
    assert changed_px(6.6) > 50


def test_dropped_frames_leave_gaps_and_repeated_ones_do_not_move(tmp_path):
    sensor = replace(CLEAN.sensor, fps=30, dropped=0.2, repeated=0.3)
    seen = frames(film(tmp_path / "clip.mkv", sine(4, 500, 5), replace(CLEAN, sensor=sensor)))
    assert len(seen) == pytest.approx(120, abs=15)
    assert max(seen) > 4.8
    shaken = np.array([picture for time_s, picture in seen.items() if 1.5 < time_s < 3.5])
    assert 0.1 < np.mean(np.abs(np.diff(shaken, axis=0)).mean(axis=(1, 2, 3)) < 1) < 0.5


def test_a_tone_follows_the_floor(tmp_path):
    encoding = Encoding(audio_codec="pcm_mulaw", audio_hz=8000)
    setup = replace(CLEAN, tones=(Tone("y", 2500, 0.5),), encoding=encoding)
    clip = film(tmp_path / "clip.mov", sine(2, 100, duration_s=5, axis="y"), setup)
    with av.open(clip.path) as container:
        sound = np.concatenate([f.to_ndarray()[0] for f in container.decode(audio=0)])
    tone = sosfiltfilt(butter(4, (2350, 2650), "bandpass", fs=8000, output="sos"), sound)
    pitch_hz = np.diff(np.unwrap(np.angle(hilbert(tone))))[16000:24000] * 8000 / (2 * np.pi)
    swing_hz = 2 * np.mean(pitch_hz * np.sin(4 * np.pi * np.arange(8000) / 8000))
    assert swing_hz == pytest.approx(50, rel=0.02)


@pytest.mark.parametrize("disturbance", [None, *get_args(Disturbance)])
def test_a_disturbance_changes_the_picture_and_nothing_else_does(tmp_path, disturbance):
    setup = replace(CLEAN, lens=Lens(160, 120), disturbance=disturbance)
    pictures = np.array(list(frames(film(tmp_path / "clip.mp4", stillness(2), setup)).values()))
    assert ((np.abs(pictures - pictures[0]) > 25).sum() > 100) == bool(disturbance)


def test_a_seed_decides_the_file(tmp_path):
    setup = Setup(lens=Lens(160, 120), people=2)
    first, again, other = (
        film(tmp_path / f"{name}.mp4", stillness(0.3), setup, seed).path.read_bytes()
        for name, seed in (("first", 1), ("again", 1), ("other", 2))
    )
    assert first == again != other
