import json

import pytest
from click.testing import CliRunner

from shindocam_cli.main import cli
from tests.support import formats as made


@pytest.fixture
def record(tmp_path):
    def run(files, *options):
        for name, data in files.items():
            (tmp_path / name).write_bytes(data)
        return CliRunner().invoke(cli, ["record", *(str(tmp_path / n) for n in files), *options])

    return run


def test_json_lists_each_surface_sensor_and_a_bad_file_goes_to_standard_error(record):
    result = record(made.kiknet_files() | {"notes.txt": b"hello"}, "--json")
    (entry,) = json.loads(result.stdout)
    assert result.exit_code == 0
    assert (entry["station"], entry["lat"], entry["lon"]) == ("TSTH01", 34.75, 135.55)
    assert (entry["start_time"], entry["jma_class"]) == ("2025-06-18T03:58:30Z", "5+")
    assert (entry["pga_gal"], entry["pgv_cm_s"]) == pytest.approx((200, 15.9), rel=0.02)
    assert "notes.txt" in result.stderr


def test_the_table_shows_intensity_as_jma_cuts_it_and_a_dash_for_the_unknown(record):
    result = record({"peaks.csv": b"code,lat,lon,intensity\nA1,34.7,135.5,4.48"})
    row = result.stdout.splitlines()[1].split()
    assert row == ["A1", "34.7000", "135.5000", "-", "4.4", "4", "-", "-"]


def test_nothing_readable_is_one_line_and_exit_2(record):
    result = record({"notes.txt": b"hello"}, "--json")
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (2, "", 1)
