"""The profile that a careful installer would write for a set-up."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from shindocam.profile import Profile
from shindocam.simulation.boxes import MARKED_FLOOR_M, MARKED_SIZE_CM
from shindocam.simulation.optics import Optics
from shindocam.simulation.pendulums import HangingWeight
from shindocam.simulation.setups import Bracket, Rig, Setup


def true_profile(setup: Setup, optics: Optics, weights: Sequence[HangingWeight]) -> Profile:
    tables: dict[str, Any] = {
        "camera": {"hfov_deg": setup.lens.hfov_deg, "tilt_deg": setup.lens.tilt_deg},
        "pendulum": [
            {
                "color": hung.weight.color,
                "length_cm": hung.weight.length_cm,
                "damping": hung.weight.damping,
                "pivot_px": optics.at_rest_px(hung.pivot_m).round(1).tolist(),
            }
            for hung in weights
        ],
        "audio": [asdict(tone) for tone in setup.tones],
    }
    match setup.mount:
        case Bracket(kind, arm_m, natural_hz, damping):
            tables["mount"] = {
                "kind": kind,
                "arm_m": arm_m,
                "natural_hz": natural_hz,
                "damping": damping,
            }
        case Rig() as rig:
            tables |= {"mount": {"kind": "rigid"}, "target": asdict(rig)}
    if setup.boxes:
        corners_px = optics.at_rest_px(MARKED_FLOOR_M).round(1).tolist()
        tables["floor"] = {"corners_px": corners_px, "size_cm": MARKED_SIZE_CM}
        tables["sliding"] = {
            "kinetic_friction": setup.boxes.kinetic_friction,
            "static_friction": setup.boxes.static_friction,
        }
    return Profile.model_validate(tables)
