import io

import numpy as np
import obspy
import pytest

from shindocam.motion import Motion
from tests.support.formats import START
from tests.support.service import ok

TIMES_S = np.arange(1800) / 30
SINE = Motion(30.0, {"x": 10 * np.sin(2 * np.pi * TIMES_S), "y": np.zeros(1800)}, start_s=2.0)


@pytest.fixture
def path(service):
    said = {"waveform": SINE, "band_hz": (0.2, 5), "row": {"recorded_at": START}}
    return f"/measurements/{service.measure(service.camera(), service.event(), **said)}"


def test_json_csv_and_miniseed_hold_the_same_samples(service, path):
    def content(form):
        return io.BytesIO(service.admin.get(f"{path}/waveform", params={"format": form}).content)

    table = np.genfromtxt(content("csv"), delimiter=",", names=True)
    (trace,) = obspy.read(content("mseed")).select(channel="BN2")
    in_json = ok(service.admin.get(f"{path}/waveform"))["gal"]["x"]
    for samples in (in_json, table["x_gal"], trace.data):
        np.testing.assert_allclose(samples, SINE.gal["x"], atol=1e-3)
    assert (table["time_s"][0], trace.stats.starttime) == (2, obspy.UTCDateTime(START) + 2)


def test_the_spectrum_resonates_tenfold_and_keeps_to_the_measured_band(service, path):
    spectrum = ok(service.admin.get(f"{path}/spectrum"))
    by_period = dict(zip(spectrum["periods_s"], spectrum["acceleration_gal"], strict=True))
    # At resonance the gain is sqrt(1 + 4ζ²) / 2ζ.
    assert by_period[1.0] == pytest.approx(100.5, rel=0.01)
    assert 0.2 <= min(by_period) < 0.25 and 4 < max(by_period) <= 5
    lines = service.admin.get(f"{path}/spectrum?format=csv").text.splitlines()
    assert len(lines) == len(by_period) + 1


def test_a_private_site_s_waveform_is_hidden_and_a_missing_one_is_not_found(service, path):
    bare = f"/measurements/{service.measure(service.camera(), service.event())}"
    for part in ("waveform", "spectrum"):
        assert service.public.get(f"{path}/{part}").status_code == 404
        assert service.admin.get(f"{bare}/{part}").status_code == 404
