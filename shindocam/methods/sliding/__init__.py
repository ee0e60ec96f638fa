"""Shaking strong enough to slide loose objects, read from how they slide."""

from shindocam.methods.sliding.method import SlidingMethod

__all__ = ["SlidingMethod"]
