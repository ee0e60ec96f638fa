"""Measure earthquake shaking with security cameras.

    measurement = shindocam.analyze("clip.mp4", "camera.toml")

The names here are the library's public interface. Each is imported on first use, so that a
program that needs none of them does not wait for NumPy and FFmpeg.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shindocam.analysis import analyze
    from shindocam.calibration import calibrate
    from shindocam.errors import InputError
    from shindocam.measurement import Flag, Measurement
    from shindocam.motion import Motion
    from shindocam.outcome import Analysis
    from shindocam.profile import Profile

__all__ = [
    "Analysis",
    "Flag",
    "InputError",
    "Measurement",
    "Motion",
    "Profile",
    "analyze",
    "calibrate",
]

_MODULES = {
    "Analysis": "outcome",
    "Flag": "measurement",
    "InputError": "errors",
    "Measurement": "measurement",
    "Motion": "motion",
    "Profile": "profile",
    "analyze": "analysis",
    "calibrate": "calibration",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'shindocam' has no attribute {name!r}")
    return getattr(import_module(f"shindocam.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
