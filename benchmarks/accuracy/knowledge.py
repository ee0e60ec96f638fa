"""What an operator knows of a set-up: part of the truth, and only as well as it is measured."""

from typing import Any

from numpy.random import Generator

from benchmarks.accuracy.cases import Knowledge
from shindocam.profile import Profile

# Standard errors of a data sheet, a tape measure or a calibration, as shares of the value.
RELATIVE_ERRORS = {
    "hfov_deg": 0.02,
    "tilt_deg": 0.08,
    "arm_m": 0.03,
    "natural_hz": 0.005,
    "damping": 0.1,
    "distance_m": 0.01,
    "length_cm": 0.005,
    "hz_per_gal": 0.005,
}
NOT_BY_TAPE = {"natural_hz", "damping", "kinetic_friction", "static_friction"}


def known_profile(truth: Profile, knowledge: Knowledge, random: Generator) -> Profile:
    if knowledge == "nothing":
        return Profile()
    unknown = NOT_BY_TAPE if knowledge == "tape" else set()

    def measured(table: dict[str, Any]) -> dict[str, Any]:
        return {
            key: value * random.normal(1, RELATIVE_ERRORS[key]) if key in RELATIVE_ERRORS else value
            for key, value in table.items()
            if key not in unknown
        }

    return Profile.model_validate(
        {
            name: measured(tables) if isinstance(tables, dict) else [measured(t) for t in tables]
            for name, tables in truth.model_dump(exclude_none=True).items()
        }
    )
