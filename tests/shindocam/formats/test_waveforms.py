import io
from dataclasses import replace

import numpy as np
import obspy
import pytest

from shindocam.formats.waveforms import waveform_csv, waveform_miniseed
from shindocam.motion import Motion
from tests.support.formats import START, shaking


@pytest.mark.parametrize(("sample_hz", "band"), [(7.5, "M"), (30000 / 1001, "B"), (100.0, "H")])
def test_obspy_reads_the_miniseed(sample_hz, band):
    motion = replace(shaking(seconds=120, sample_hz=sample_hz), start_s=1.25)
    stream = obspy.read(io.BytesIO(waveform_miniseed(motion, "AB123", START)))
    assert len(stream) == 3
    for axis, orientation in zip("xyz", "21Z", strict=True):
        (trace,) = stream.select(id=f"XX.AB123..{band}N{orientation}")
        assert trace.stats.sampling_rate == pytest.approx(sample_hz, rel=1e-6)
        assert trace.stats.starttime == obspy.UTCDateTime(START) + 1.25
        np.testing.assert_allclose(trace.data, motion.gal[axis], atol=1e-4)


def test_the_csv_has_a_column_for_each_axis_seen():
    motion = Motion(4.0, {"z": np.array([1.0, -2.5]), "x": np.array([0.123456, 4.0])}, start_s=2)
    assert waveform_csv(motion) == b"time_s,x_gal,z_gal\n2.0,0.12346,1.0\n2.25,4.0,-2.5\n"
