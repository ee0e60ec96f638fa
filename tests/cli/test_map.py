import csv

import pytest
from click.testing import CliRunner

from shindocam.mapping.mesh import mesh_code
from shindocam_cli.main import cli

SOURCE = "--lat 34.84 --lon 135.62 --depth-km 13 --magnitude 6.1"
OBSERVED = """lat,lon,intensity,intensity_sigma,kind
34.80,135.56,5.1,0,station
34.83,135.58,5.3,0,station
34.78,135.60,4.9,0.3,camera
34.81,135.59,1.2,0.3,camera
"""
AS_SAVED_IN_JAPAN = """観測一覧
緯度,経度,計測震度,標準誤差,種別
３４．８０,135.56,5.1,,観測点
34.83,135.58,５．３,0,観測点
34.78,135.60,4.9,0.3,カメラ
34.81,135.59,1.2,0.3,カメラ
"""


@pytest.fixture
def run(tmp_path):
    def run(observed=OBSERVED, options=SOURCE, encoding="utf-8"):
        (tmp_path / "o.csv").write_bytes(observed.encode(encoding))
        (tmp_path / "p.csv").write_text("lat,lon\n35.5,136.5\n34.8,135.57\n")
        files = [str(tmp_path / "o.csv"), "--at", str(tmp_path / "p.csv")]
        return CliRunner().invoke(cli, ["map", *files, *options.split()])

    return run


def rows(result):
    assert result.exit_code == 0, result.output
    return [{k: float(v) for k, v in row.items()} for row in csv.DictReader(result.stdout.split())]


@pytest.mark.parametrize("options", [SOURCE, ""])
def test_points_come_in_order_and_a_wild_row_is_named(run, options):
    result = run(options=options)
    far, near = rows(result)
    assert list(far) == ["lat", "lon", "intensity", "intensity_sigma"]
    assert (far["lat"], near["intensity"]) == (35.5, pytest.approx(5.1, abs=0.15))
    assert far["intensity_sigma"] > near["intensity_sigma"]
    (line,) = result.stderr.splitlines()
    assert "line 5: It reads 1.2 where its neighbours give" in line


def test_a_table_from_japanese_excel_gives_the_same(run):
    assert rows(run(AS_SAVED_IN_JAPAN, encoding="cp932")) == rows(run())


def test_bounds_and_soft_ground_move_the_map(run, tmp_path):
    (tmp_path / "z.csv").write_text(f"code,avs\n{mesh_code(34.8, 135.57)},150")
    prior = rows(run("lat,lon,intensity"))[1]["intensity"]
    quiet = run("lat,lon,intensity,kind,bound\n34.8,135.57,4,camera,at_most")
    soft = run("lat,lon,intensity", f"{SOURCE} --avs30 {tmp_path / 'z.csv'}")
    assert rows(quiet)[1]["intensity"] < prior - 0.5
    assert rows(soft)[1]["intensity"] > prior + 0.5


@pytest.mark.parametrize(
    ("observed", "options", "message"),
    [
        (OBSERVED, "--lat 34.8 --lon 135.6", "or none of them"),
        (OBSERVED, SOURCE.replace("6.1", "nan"), "--magnitude"),
        ("lat,lon,intensity", "", "has no rows"),
        ("lat,lon,intensity\n135.5,34.8,5", SOURCE, "swapped"),
        ("lat,lon,intensity\n34.8,135.5,55", SOURCE, "line 2: intensity"),
        ("lat,lon,intensity,kind\n34.8,135.5,5,phone", SOURCE, "line 2: kind"),
    ],
)
def test_bad_input_gets_one_line_that_names_it(run, observed, options, message):
    result = run(observed, options)
    assert result.exit_code == 2
    (line,) = result.stderr.splitlines()
    assert message in line
