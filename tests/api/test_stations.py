from datetime import datetime, timedelta

import pytest

from tests.support import formats as made
from tests.support.service import ok


@pytest.fixture
def quake(service):
    class Quake:
        event = service.event()
        path = f"/events/{event['id']}"
        start = datetime.fromisoformat(event["origin_time"])

        def send(self, *files):
            parts = [("file", (f"file{n}", data)) for n, data in enumerate(files)]
            return service.admin.post(f"{self.path}/records", files=parts)

        def counts(self, *files):
            answer = ok(self.send(*files))
            return answer["added"], answer["updated"], answer["unchanged"]

        def stations(self):
            features = ok(service.public.get(f"{self.path}/stations"))["features"]
            return {feature["properties"]["station"]: feature for feature in features}

    return Quake()


def test_a_bundle_goes_in_without_its_bad_files_and_a_second_time_changes_nothing(quake):
    inner = made.tar_of(made.knet_files(start=quake.start), "w:gz")
    table = "観測点名,緯度,経度,震度\n北,34.7,135.5,5強".encode("cp932")
    bundle = made.zip_of({"k.tgz": inner, "t.csv": table, "j": made.jma_csv(0, 0), "x": b"?"})
    answer = ok(quake.send(bundle))
    assert [(problem["name"], problem["code"]) for problem in answer["problems"]] == [
        ("9A1", "no_station_position"),
        ("file0/x", "unknown_station_format"),
    ]
    stations = quake.stations()
    assert stations.keys() == {"TST001", "北"}
    assert stations["TST001"]["geometry"]["coordinates"] == [135.55, 34.75]
    assert stations["TST001"]["properties"]["pga_gal"] == pytest.approx(200, rel=1e-3)
    assert stations["北"]["properties"]["jma_class"] == "5+"
    assert quake.counts(bundle) == (0, 0, 2)
    assert quake.stations() == stations


def test_components_sent_one_at_a_time_add_up_to_the_whole_record(quake):
    north, east, up = made.knet_files(start=quake.start).values()
    assert [quake.counts(part) for part in (up, north, north, east)] == [
        (0, 0, 1),
        (1, 0, 0),
        (0, 0, 1),
        (0, 1, 0),
    ]
    assert quake.counts(north) == quake.counts(north, east, up) == (0, 0, 1)
    assert quake.stations()["TST001"]["properties"]["flags"] == []


def test_a_waveform_is_kept_over_a_table_s_row_and_an_aftershock_s_record(quake):
    row = b"code,lat,lon,intensity\nTST001,34.75,135.55,3.0"
    aftershock = made.knet_files(start=quake.start + timedelta(minutes=5), peak_gal=20)
    assert quake.counts(row) == (1, 0, 0)
    assert quake.counts(*made.knet_files(start=quake.start).values()) == (0, 1, 0)
    assert quake.counts(row) == quake.counts(*aftershock.values()) == (0, 0, 1)


def test_another_earthquake_s_record_is_warned_of_and_can_be_taken_out(service, quake):
    (warning,) = ok(quake.send(made.jma_csv()))["warnings"]
    assert warning["code"] == "record_from_another_time"
    ok(service.admin.delete(f"{quake.path}/records"))
    assert quake.stations() == {}


def test_a_file_with_nothing_usable_is_refused_with_its_line(quake):
    response = quake.send(b"lat,lon,intensity\n34.7,135.5,4\n135.5,34.7,4")
    assert (response.status_code, response.json()["code"]) == (422, "swapped_position")
    assert "line 3" in response.json()["detail"]
    assert quake.stations() == {}
