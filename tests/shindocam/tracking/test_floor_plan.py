import numpy as np
import pytest

from shindocam.profile import Camera, Floor
from shindocam.simulation import Lens
from shindocam.simulation.optics import Optics
from shindocam.tracking.bodies import find_bodies
from shindocam.tracking.floor_plan import plan_floor

OPTICS = Optics(Lens(960, 540, hfov_deg=65, tilt_deg=32, barrel=0))
HEIGHT_CM = 260


def seen_px(right_cm, forward_cm, up_cm=0):
    points_cm = np.stack(np.broadcast_arrays(right_cm, forward_cm, up_cm - HEIGHT_CM), axis=-1)
    return OPTICS.at_rest_px(points_cm / 100)


def marked_floor(size_cm=(150, 200)):
    """A rectangle turned by 25°, as tiles seldom run along a camera's axes."""
    corners = np.array([-75 + 100j, 75 + 100j, 75 - 100j, -75 - 100j]) * np.exp(0.44j) + 400j
    return Floor(corners_px=seen_px(corners.real, corners.imag).tolist(), size_cm=size_cm)


@pytest.mark.parametrize(
    ("floor", "camera"),
    [
        (marked_floor(), Camera(hfov_deg=65)),
        (marked_floor(), Camera()),
        (marked_floor(size_cm=None), Camera(hfov_deg=65)),
        (Floor(), Camera(hfov_deg=65, tilt_deg=32)),
    ],
)
def test_pixels_fall_on_the_floor_in_the_cameras_axes(floor, camera):
    plan = plan_floor(floor, camera, (960, 540))
    assert plan.floor_cm(seen_px(-120, 520)) == pytest.approx((-120, 520), abs=8)


def test_what_is_above_the_horizon_is_not_floor():
    plan = plan_floor(Floor(), Camera(tilt_deg=5), (960, 540))
    assert np.isnan(plan.floor_cm(np.array([480.0, 0]))).all()


def test_a_tall_boxs_travel_is_that_of_its_foot_and_limbs_make_no_body():
    random, times_s = np.random.default_rng(0), np.arange(120) / 30
    travel_cm = 20 * np.sin(3 * times_s)
    front = [(x, 350, up) for x in (-20, 0, 20) for up in (0, 15, 30, 45)]
    top = [(x, forward, 60) for x in (-20, -7, 7, 20) for forward in (350, 365, 380, 395)]
    box_px = [seen_px(x + travel_cm, forward + travel_cm / 2, up) for x, forward, up in front + top]
    limbs_px = [
        seen_px(150 + 15 * np.sin(random.uniform(4, 9) * times_s + phase), 400, 50)
        for phase in random.uniform(0, 6, 20)
    ]
    plan = plan_floor(marked_floor(), Camera(hfov_deg=65), (960, 540))
    (body,) = find_bodies(np.array(box_px + limbs_px), plan, 30)
    # The floor's scale alone makes the top's travel 30 % too long.
    assert np.ptp(body.steps_cm.cumsum(axis=0), axis=0) == pytest.approx((40, 20), rel=0.02)
    assert body.objects == 1
