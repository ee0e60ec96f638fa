"""One small simulated clip, for the tests of the service."""

import pytest


@pytest.fixture(scope="session")
def shaken_clip(tmp_path_factory):
    """Intensity 5.0, seen by a calibrated ceiling camera."""
    from shindocam.simulation import Setup, earthquake, film

    floor = earthquake(seed=1, intensity=5.0, duration_s=12, onset_s=2)
    return film(tmp_path_factory.mktemp("footage") / "shaken.mp4", floor, Setup(), seed=0)
