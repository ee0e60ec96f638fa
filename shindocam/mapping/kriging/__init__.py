"""Gaussian conditioning of a residual field on a plane. It knows nothing of earthquakes."""
