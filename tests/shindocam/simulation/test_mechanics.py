"""The mechanics against closed forms from the textbooks."""

import numpy as np
import pytest
from scipy.special import ellipk

from shindocam.simulation import Bracket, Rig, Weight, sine
from shindocam.simulation.boxes import slide_m
from shindocam.simulation.mounts import move
from shindocam.simulation.pendulums import swing_m
from shindocam.simulation.timeline import STEP_HZ, floor_m_s2, step_times_s

G = 9.80665


def steady(x=0.0, y=0.0, z=0.0, seconds=10):
    return np.tile([x, y, z], (seconds * STEP_HZ, 1))


@pytest.mark.parametrize(
    ("kind", "load", "turn"),
    [
        ("ceiling", {"x": 1}, (0, 1, 0)),
        ("ceiling", {"y": 1}, (-1, 0, 0)),
        ("ceiling", {"z": 1}, (0, 0, 0)),
        ("wall", {"x": 1}, (0, 0, 1)),
        ("wall", {"y": 1}, (0, 0, 0)),
        ("wall", {"z": 1}, (-1, 0, 0)),
    ],
)
def test_a_bracket_lags_behind_a_steady_push(kind, load, turn):
    bracket = Bracket(kind, arm_m=0.25, natural_hz=4, axis_ratio=1, second_mode=0.05)
    bend_rad = 1.05 / (0.25 * (2 * np.pi * 4) ** 2)
    turned_rad = move(bracket, steady(**load)).turn_rad[-1]
    assert turned_rad == pytest.approx(bend_rad * np.array(turn), abs=1e-6)


def test_a_slipped_bracket_does_not_come_back():
    movement = move(Bracket(slip_deg=1.5, damping=0.2), floor_m_s2(sine(2, 200)))
    assert np.degrees(np.linalg.norm(movement.turn_rad[-1])) == pytest.approx(1.5, abs=0.01)


def test_a_rig_travels_with_the_floor():
    travel_m = move(Rig(), floor_m_s2(sine(2, 100))).shift_m[4500:5500, 0]
    assert np.ptp(travel_m) / 2 == pytest.approx(1 / (2 * np.pi * 2) ** 2, rel=0.03)


def test_a_wide_swing_has_the_period_of_the_elliptic_integral():
    across_m = swing_m(Weight(length_cm=10, damping=0, released_deg=60), steady())[:, 0]
    crossings_s = step_times_s(len(across_m) - 1)[np.diff(np.sign(across_m)) < 0]
    period_s = 4 * np.sqrt(0.1 / G) * ellipk(np.sin(np.radians(30)) ** 2)
    assert np.diff(crossings_s).mean() == pytest.approx(period_s, rel=1e-3)


def test_a_swing_dies_away_at_its_damping():
    path_m = swing_m(Weight(length_cm=10, damping=0.02, released_deg=2), steady(seconds=6))
    omega = np.sqrt(G / 0.1)
    fifth = round(5 * 2 * np.pi / omega * STEP_HZ)
    assert path_m[fifth, 0] / path_m[0, 0] == pytest.approx(np.exp(-10 * np.pi * 0.02), rel=0.01)


def test_a_weight_settles_along_the_apparent_gravity():
    ball_m = swing_m(Weight(length_cm=10, damping=0.3), steady(3, -4, 2))[-1]
    apparent = -np.array([3, -4, 2 + G])
    assert ball_m == pytest.approx(0.1 * apparent / np.linalg.norm(apparent), abs=1e-5)


def test_a_box_holds_until_static_friction_is_overcome():
    assert not slide_m(steady(x=0.29 * G, seconds=1), 0.25, 0.3).any()
    slid_m = slide_m(steady(x=0.31 * G, seconds=1), 0.25, 0.3)[-1]
    assert slid_m == pytest.approx([-0.06 * G / 2, 0, 0], abs=1e-3)


def test_a_falling_floor_frees_a_box():
    assert slide_m(steady(y=0.29 * G, z=-0.1 * G, seconds=1), 0.25, 0.3)[-1, 1] < -0.3


def test_a_box_stops_where_newmarks_block_does():
    pulse = steady(seconds=3)
    pulse[:500, 0] = 0.5 * G
    # Newmark (1965), for a square pulse of A·g: V² / (2gN) · (1 − N / A).
    expected_m = (0.5 * G * 0.5) ** 2 / (2 * G * 0.25) * (1 - 0.25 / 0.5)
    assert slide_m(pulse, 0.25, 0.3)[-1, 0] == pytest.approx(-expected_m, rel=0.01)
