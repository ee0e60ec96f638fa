"""Frames are made here by OpenCV's pinhole homography, which shares nothing with the tracker."""

import cv2
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from shindocam.methods.method import Viewing
from shindocam.profile import Camera, Profile
from shindocam.tracking import background
from shindocam.tracking.background import BackgroundTracker
from shindocam.video.frame import Frame, Picture

WIDTH, HEIGHT, MARGIN, HFOV_DEG, FPS = 400, 300, 120, 60, 25
FOCAL_PX = WIDTH / 2 / np.tan(np.radians(HFOV_DEG / 2))
INTRINSIC = np.array([[FOCAL_PX, 0, (WIDTH - 1) / 2], [0, FOCAL_PX, (HEIGHT - 1) / 2], [0, 0, 1]])


def texture(seed, shape=(HEIGHT + 2 * MARGIN, WIDTH + 2 * MARGIN)):
    noise = np.random.default_rng(seed).standard_normal(shape).astype(np.float32)
    layers = sum(size * cv2.GaussianBlur(noise, (0, 0), size) for size in (1.5, 4, 10))
    return (128 + 35 * layers / layers.std()).clip(0, 255)


SCENE = texture(0)


def view(turn_rad, scene=SCENE):
    to_scene = INTRINSIC @ Rotation.from_rotvec(turn_rad).as_matrix() @ np.linalg.inv(INTRINSIC)
    to_scene = np.array([[1, 0, MARGIN], [0, 1, MARGIN], [0, 0, 1]]) @ to_scene
    flags = cv2.WARP_INVERSE_MAP | cv2.INTER_LANCZOS4
    return cv2.warpPerspective(scene, to_scene, (WIDTH, HEIGHT), flags=flags)


def swing_rad(size_px, frames=40):
    times_s = np.arange(frames)[:, None] / FPS
    return size_px / FOCAL_PX * np.sin(2 * np.pi * np.array([5.3, 6.1, 4.4]) * times_s)


def tracked(pictures, usable=None, hfov_deg=HFOV_DEG):
    usable = np.full((HEIGHT, WIDTH), 255, np.uint8) if usable is None else usable
    profile = Profile(camera=Camera(hfov_deg=hfov_deg))
    tracker = BackgroundTracker(Viewing(profile, Picture(WIDTH, HEIGHT, usable)))
    for index, picture in enumerate(pictures):
        tracker.watch(Frame(index, index / FPS, picture.round().clip(0, 255).astype(np.uint8)))
    return tracker


def error_px(rotation, true_rad):
    assert rotation.seen.all()
    return FOCAL_PX * (rotation.angles_rad - true_rad).std(axis=0).max()


# The lens is not told to be a pinhole, which leaves about a percent of a large swing.
@pytest.mark.parametrize(("size_px", "within_px"), [(0.2, 0.015), (5, 0.08), (35, 0.6)])
def test_finds_the_rotation_from_a_fifth_of_a_pixel_to_a_wild_swing(size_px, within_px):
    true_rad = swing_rad(size_px)
    assert error_px(tracked(map(view, true_rad)).rotation(), true_rad) < within_px


def test_follows_through_flicker_failing_light_blur_and_noise():
    true_rad, random = swing_rad(4), np.random.default_rng(1)
    gains = np.where(np.arange(40) < 15, 1, 0.25) * (1 + 0.1 * np.cos(2 * np.arange(40)))
    pictures = [
        gain * cv2.blur(view(turn), (1 + 2 * (index % 3), 1)) + random.normal(0, 2, (HEIGHT, WIDTH))
        for index, (gain, turn) in enumerate(zip(gains, true_rad, strict=True))
    ]
    assert error_px(tracked(pictures).rotation(), true_rad) < 0.12


def test_ignores_someone_who_covers_a_third_of_the_view():
    true_rad, coat = swing_rad(2), texture(1, (HEIGHT, WIDTH // 3))
    pictures = [view(turn) for turn in true_rad]
    for index, picture in enumerate(pictures):
        picture[:, 2 * index :][:, : WIDTH // 3] = coat
    assert error_px(tracked(pictures).rotation(), true_rad) < 0.06


def captioned(picture):
    for row in (22, 48, HEIGHT - 36, HEIGHT - 10):
        text = "2026/03/14 09:26:11 CAM 03 REC"
        picture[row - 20 : row + 6] = cv2.putText(
            np.zeros((26, WIDTH), np.uint8), text, (4, 20), cv2.FONT_HERSHEY_SIMPLEX, 0.7, 255, 2
        )
    return picture


def test_follows_a_sparse_background_when_captions_hold_most_of_the_corners():
    blotches = np.kron(np.indices((9, 11)).sum(axis=0) % 4 == 0, np.ones((60, 60)))
    sparse = 100 + (SCENE - 128) * 0.4 * blotches[: SCENE.shape[0], : SCENE.shape[1]]
    true_rad = swing_rad(3)
    tracker = tracked(captioned(view(turn, sparse.astype(np.float32))) for turn in true_rad)
    assert error_px(tracker.rotation(), true_rad) < 0.2


def test_captions_on_a_dark_picture_are_not_a_still_background():
    dark = [captioned(np.full((HEIGHT, WIDTH), 16.0)) for _ in range(5)]
    assert not tracked(dark).rotation().seen.any()


def test_keeps_out_of_masked_regions():
    usable = np.full((HEIGHT, WIDTH), 255, np.uint8)
    usable[:, :150] = 0
    points_px = tracked(map(view, swing_rad(1, 5)), usable).trusted_px()
    assert len(points_px) > 20
    assert points_px[:, 0].min() > 150


def test_angles_carry_over_from_one_reference_to_the_next(monkeypatch):
    monkeypatch.setattr(background, "LONGEST_STRETCH_FRAMES", 12)
    true_rad = swing_rad(3)
    assert error_px(tracked(map(view, true_rad)).rotation(), true_rad) < 0.1


def test_starts_afresh_when_the_scene_changes_for_good():
    infrared = texture(2)
    true_rad = swing_rad(2, 70)
    pictures = [view(turn, SCENE if row < 10 else infrared) for row, turn in enumerate(true_rad)]
    rotation = tracked(pictures).rotation()
    assert not rotation.seen[10:45].any()
    assert rotation.seen[50:].all()
    assert FOCAL_PX * (rotation.angles_rad - true_rad)[50:].std(axis=0).max() < 0.06


def test_reads_the_rate_of_turn_from_a_rolling_shutter():
    rate_rad = np.array([0.004, -0.006, 0.005])
    bands = [view(rate_rad * (top + 5 - HEIGHT / 2) / HEIGHT) for top in range(0, HEIGHT, 10)]
    sheared = np.vstack([band[10 * index :][:10] for index, band in enumerate(bands)])
    rotation = tracked([view(np.zeros(3))] * 6 + [sheared]).rotation()
    assert rotation.sweeps_rad[-1] == pytest.approx(rate_rad, abs=5e-4)


def test_estimates_an_unknown_field_of_view():
    lens = tracked(map(view, swing_rad(6)), hfov_deg=None).rotation().lens
    # The usual lens, from which the estimate starts, is 25 degrees wider, and is barrelled.
    assert lens.hfov_deg == pytest.approx(HFOV_DEG, abs=12)
