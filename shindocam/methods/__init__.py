"""The ways to read shaking from a clip. Another is a module and a line in `METHODS`."""

from pkgutil import resolve_name

from shindocam.measurement import MethodName
from shindocam.methods.method import Method

METHODS: dict[MethodName, str] = {
    "target": "shindocam.methods.target:TargetMethod",
    "pendulum": "shindocam.methods.pendulum:PendulumMethod",
    "sliding": "shindocam.methods.sliding:SlidingMethod",
    "audio": "shindocam.methods.audio:AudioMethod",
}


def load_method(name: MethodName) -> type[Method]:
    method: type[Method] = resolve_name(METHODS[name])
    return method
