"""Which methods there are. Another is a module and a line here."""

from shindocam.errors import InputError
from shindocam.measurement import MethodName
from shindocam.methods.audio import AudioMethod
from shindocam.methods.method import Method
from shindocam.methods.pendulum import PendulumMethod
from shindocam.methods.sliding import SlidingMethod
from shindocam.methods.target import TargetMethod
from shindocam.profile import Profile

METHODS: dict[MethodName, type[Method]] = {
    "target": TargetMethod,
    "pendulum": PendulumMethod,
    "sliding": SlidingMethod,
    "audio": AudioMethod,
}
BY_EAR: frozenset[MethodName] = frozenset({"audio"})
"""The methods that a low frame rate or lost frames do not harm."""


def choose_methods(profile: Profile, asked: MethodName | None) -> dict[MethodName, type[Method]]:
    """The one that was asked for, or all that suit the profile."""
    if asked is None:
        return {name: kind for name, kind in METHODS.items() if kind.suits(profile)}
    if asked not in METHODS:
        raise InputError("unknown_method", f"The method must be one of {', '.join(METHODS)}.")
    return {asked: METHODS[asked]}
