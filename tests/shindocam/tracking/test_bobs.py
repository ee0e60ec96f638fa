import cv2
import numpy as np
import pytest

from shindocam.simulation.props import draw_ball
from shindocam.tracking.bobs import BobTracker
from shindocam.video.frame import Frame

RED_BGR, SILVER_BGR = np.array([40.0, 40, 210]), np.array([210.0, 200, 200])
PATH_PX = np.column_stack([80 + 25 * np.sin(np.arange(40) / 2), np.full(40, 70.3)])


def follow(pictures, color, pivot_px=None):
    tracker = BobTracker(color, pivot_px, np.full((120, 160), 255, np.uint8))
    for index, bgr in enumerate(pictures):
        tracker.watch(Frame(index, index / 30, bgr[..., 1], to_bgr=lambda bgr=bgr: bgr))
    return tracker.candidates()


def pictures(colour, hidden=(), light=1.0):
    """A wall that is dark on one side and pale on the other, with a square of the bob's colour."""
    wall = np.full((120, 160, 3), 30, np.uint8)
    wall[:, 85:] = 140
    wall[10:26, 10:26] = colour
    for index, centre_px in enumerate(PATH_PX):
        picture = wall.copy()
        if index not in hidden:
            draw_ball(picture, centre_px, 8, colour)
        yield cv2.convertScaleAbs(picture, alpha=light)


@pytest.mark.parametrize(
    ("color", "bgr", "light"),
    [("#d22828", RED_BGR, 1), ("#c8c8d2", SILVER_BGR, 1), ("#d22828", RED_BGR, 0.4)],
)
def test_a_bob_is_followed_across_a_changing_background(color, bgr, light):
    track = follow(pictures(bgr, light=light), color)[0]
    assert np.std(track[:, :2] - PATH_PX, axis=0).max() < 0.1
    assert np.median(track[:, 2]) == pytest.approx(8, abs=0.3)


def test_a_hidden_bob_is_missing_and_then_found_again():
    hidden = [*range(5), *range(22, 27)]
    track = follow(pictures(RED_BGR, hidden), "#d22828", pivot_px=(80, 30))[0]
    assert np.isnan(track[hidden]).all()
    assert np.abs(track[27:, :2] - PATH_PX[27:]).max() < 0.3


def test_another_colour_is_not_the_bob():
    assert follow(pictures(RED_BGR), "#2850e6") == []
