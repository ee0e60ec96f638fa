import pytest

from shindocam.formats.stations.peak_table import read_peak_table
from tests.support.formats import refusal


def read(text):
    return read_peak_table(text, "peaks.csv")


def test_a_row_may_give_an_intensity_a_class_or_only_a_peak():
    exact, of_class, peak = read(
        "観測点コード,観測点名,緯度,経度,計測震度,震度,最大加速度(m/s2)\n"
        "001,北,34.7,135.5,5.6,６弱,\n002,南,34.6,135.5,,5強,\n003,東,34.7,135.6,,,1.5\n"
    )
    assert (exact.code, exact.name, exact.intensity) == ("001", "北", 5.6)
    assert (of_class.intensity, of_class.jma_class) == (5.25, "5+")
    assert of_class.intensity_sigma > exact.intensity_sigma
    assert (peak.intensity, peak.intensity_sigma, peak.pga_gal) == (None, None, 150)


@pytest.mark.parametrize("heading", ["震度", "intensity"])
def test_the_cells_tell_classes_from_instrumental_intensities(heading):
    classes = read(f"lat,lon,{heading}\n34,135,4\n35,135,5-\n36,135,7")
    decimals = read(f"lat,lon,{heading}\n34,135,4\n35,135,5.1")
    assert [one.jma_class for one in classes] == ["4", "5-", "7"]
    assert [one.intensity for one in decimals] == [4, 5.1]


def test_unnamed_stations_at_one_position_stay_apart():
    assert len({one.code for one in read("lat,lon,intensity\n34,135,4\n34,135,4.4")}) == 2


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("lat,lon\n34,135", "no_station_values"),
        ("lat,lon,intensity (MMI)\n34,135,7", "unknown_unit"),
        ("lat,lon,intensity\n34,135,56", "out_of_range"),
        ("code,lat,lon,pga\nA,34,135,1\nA,35,135,2", "repeated_station"),
    ],
)
def test_a_table_that_could_mislead_is_refused(text, code):
    assert refusal(read, text).code == code
