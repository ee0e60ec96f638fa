"""The first paper's weight measurement: one to three small pendulums in front of the camera."""

from shindocam.methods.pendulum.method import PendulumMethod

__all__ = ["PendulumMethod"]
