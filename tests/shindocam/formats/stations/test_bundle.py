import io
from datetime import UTC
from importlib.resources import files

import numpy as np
import obspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shindocam.formats.archives import Problem
from shindocam.formats.stations.bundle import read_stations
from shindocam.formats.stations.reading import measure_record, pga_by_band
from tests.support import formats as made
from tests.support.formats import START, refusal

KNET = made.knet_files()
NS, EW, UD = KNET


def read(named):
    return list(read_stations(named.items()))


def assert_agrees_with_obspy(record, axis, data):
    (trace,) = obspy.read(io.BytesIO(data), format="KNET")
    gal = trace.data * trace.stats.calib * 100
    np.testing.assert_allclose(record.motion.gal[axis], gal - gal.mean(), atol=1e-9)
    assert record.start_time == trace.stats.starttime.datetime.replace(tzinfo=UTC)
    assert record.motion.sample_hz == trace.stats.sampling_rate
    assert (record.lat, record.lon) == (trace.stats.knet.stla, trace.stats.knet.stlo)


def test_a_real_knet_file_reads_as_in_obspy_and_gives_the_peak_in_its_header():
    data = (files("obspy") / "io/nied/tests/data/test.knet").read_bytes()
    (record,) = read({"real": data})
    assert_agrees_with_obspy(record, "x", data)
    assert measure_record(record).unfiltered_peaks_gal == (None, pytest.approx(4.383, 1e-3), None)


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.floats(0.1, 4000), st.sampled_from([100.0, 200.0]), st.integers(2, 5))
def test_written_knet_reads_back_here_and_in_obspy(peak_gal, sample_hz, seconds):
    motion = {"peak_gal": peak_gal, "sample_hz": sample_hz, "seconds": seconds}
    written = made.knet_files(**motion)
    (record,) = read(written)
    assert_agrees_with_obspy(record, "y", written[NS])
    for axis, trace in made.shaking(**motion).gal.items():
        np.testing.assert_allclose(record.motion.gal[axis], trace - trace.mean(), atol=1e-3)


@pytest.mark.parametrize(
    ("named", "identity"),
    [
        (KNET, ("TST001", "K-NET", "", 34.75, 135.55)),
        (made.kiknet_files(), ("TSTH01", "KiK-net", "", 34.75, 135.55)),
        ({"a": made.nied_csv()}, ("TST002", "K-NET", "", 34.7, 135.5)),
        ({"a": made.nied_csv(kiknet=True)}, ("TST002", "KiK-net", "", 34.7, 135.5)),
        ({"a": made.jma_csv()}, ("9A1", "JMA", "試験市中央", 34.65, 135.45)),
    ],
)
def test_each_format_gives_the_surface_motion_in_utc(named, identity):
    (record,) = read(named)
    reading = measure_record(record)
    assert (reading.code, reading.network, reading.name, reading.lat, reading.lon) == identity
    assert reading.start_time == START
    assert reading.unfiltered_peaks_gal == pytest.approx((100, 200, 50), abs=0.02)
    assert reading.pga_gal == pytest.approx(200, rel=1e-3)
    # v = a / ω at 2 Hz.
    assert reading.pgv_cm_s == pytest.approx(200 / (4 * np.pi), rel=0.02)
    assert (reading.jma_class, reading.flags) == ("5+", ())


def test_a_band_that_ends_at_the_shaking_takes_a_share_of_its_peak():
    by_band = dict(pga_by_band(*read(KNET)))
    assert by_band[2.0] == pytest.approx(200 / np.sqrt(2), rel=0.1)
    assert by_band[4.5] == pytest.approx(200, rel=1e-3)


def test_a_borehole_alone_gives_nothing():
    assert read({name: data for name, data in made.kiknet_files().items() if name[-1] == "1"}) == []


def test_missing_components_are_flagged_and_widen_the_sigma():
    whole, part, vertical = (
        measure_record(*read({name: KNET[name] for name in names})) for names in (KNET, [NS], [UD])
    )
    assert [flag.code for flag in part.flags] == ["missing_components"]
    assert part.intensity < whole.intensity
    assert part.intensity_sigma > whole.intensity_sigma
    assert vertical.intensity is vertical.pga_gal is None


def test_a_position_of_zero_is_unknown_and_never_the_epicentre():
    reading = measure_record(*read({"a": made.jma_csv(lat=0, lon=0)}))
    assert (reading.lat, reading.lon, reading.flags[0].code) == (None, None, "no_station_position")


def test_a_bad_file_is_reported_and_the_rest_go_in_once():
    inner = made.tar_of(KNET | {"plot.ps.gz": b"%!PS"}, "w:gz")
    bundle = made.zip_of({"a.tgz": inner, "again.tgz": inner, "bad": b"?", "j": made.jma_csv()})
    *records, problem = read({"all.zip": bundle})
    assert [record.code for record in records] == ["TST001", "9A1"]
    assert isinstance(problem, Problem)
    assert (problem.file, problem.code) == ("all.zip/bad", "unknown_station_format")


def test_two_records_of_one_station_stay_apart():
    later = made.knet_files(start=START.replace(minute=59))
    assert len(read({"a": made.tar_of(KNET), "b": made.tar_of(later)})) == 2


def test_components_at_different_rates_are_not_joined():
    record, problem = read({NS: KNET[NS], EW: made.knet_files(sample_hz=200.0)[EW]})
    assert (list(record.motion.gal), problem.code) == (["y"], "components_disagree")


def without_line(data, number):
    lines = data.splitlines(keepends=True)
    return b"".join(lines[: number - 1] + lines[number:])


@pytest.mark.parametrize(
    ("data", "code", "named"),
    [
        (KNET[EW][:4000], "record_cut_off", "ends after"),
        (KNET[EW][:200], "record_cut_off", "header"),
        (KNET[EW] + b"  12  1O0\n", "damaged_record", "line 118"),
        (KNET[EW].replace(b"/8223790", b"/0"), "out_of_range", "Scale Factor"),
        (KNET[EW].replace(b"/8223790", b"/82"), "implausible_acceleration", "scale"),
        (KNET[EW].replace(b"34.7500", b"nan"), "not_a_number", "lat"),
        (KNET[EW].replace(b"E-W", b"R-T"), "unknown_component", "R-T"),
        (without_line(KNET[EW], 10), "missing_header", "Record Time"),
        (made.knet_files(lat=135.5, lon=34.7)[EW], "swapped_position", "lat is 135.5"),
        (without_line(made.nied_csv(), 100), "uneven_samples", "line 100"),
        (made.jma_csv().replace(b"gal(cm/s/s)", b"cm/s"), "unknown_unit", "cm/s"),
        (made.jma_csv().replace(b"06 18", b"13 18"), "not_a_time", "INITIAL TIME"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_record_is_refused_with_its_cause(data, code, named):
    error = refusal(read, {"a": data})
    assert error.code == code
    assert named in error.message
