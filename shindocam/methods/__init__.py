"""The ways to read shaking from a clip. They share the shape in `method`."""
