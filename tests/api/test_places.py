import csv
import io

import pytest
import shapely

from tests.support import formats as made
from tests.support.service import ok
from tests.support.waiting import wait_for

STATIONS = b"lat,lon,intensity\n32.725,130.725,6.2\n32.725,130.925,4.2"
FACILITIES = "名称,緯度,経度\n遠方,43.0,141.3\n東,32.725,130.925\n=西,32.725,130.725".encode(
    "cp932"
)


@pytest.fixture
def mapped(service):
    """The path of an event whose map is strong in the west and weak in the east."""
    path = f"/events/{service.event(lat=32.75, lon=130.75)['id']}"
    assert ok(service.public.get(f"{path}/municipalities")) == {"map_version": None, "items": []}
    ok(service.admin.post(f"{path}/records", files={"file": STATIONS}))
    wait_for(lambda: ok(service.public.get(f"{path}/municipalities"))["map_version"])
    return path


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_municipalities_are_ranked_and_follow_the_boundaries(service, mapped):
    def bring(*features):
        return ok(service.admin.post("/boundaries", files={"file": made.collection(*features)}))

    def table():
        return ok(service.public.get(f"{mapped}/municipalities"))["items"]

    east = made.square(130.9, 32.7, code="1", name="東町")
    off_the_map = made.square(145, 43, code="3", name="北町")
    assert (
        bring(east, made.square(130.7, 32.7, code="2", name="西町"), off_the_map)["imported"] == 3
    )
    strong, weak = table()
    assert (strong["name"], weak["name"], strong["covered_share"]) == ("西町", "東町", 1)
    there = ok(service.public.get(f"{mapped}/point", params={k: strong[k] for k in ("lat", "lon")}))
    assert strong["max_intensity"] == pytest.approx(there["intensity"], abs=0.006)
    assert strong["max_intensity"] > strong["mean_intensity"] > weak["max_intensity"]

    bring(made.square(130.7, 32.7, code="2", name="=西市"))
    rows = rows_of(service.public.get(f"{mapped}/municipalities?format=csv"))
    assert [row["name"] for row in rows] == ["'=西市", "東町"]
    (drawn,) = ok(service.public.get("/boundaries?bbox=130.8,32,131,33"))["features"]
    assert shapely.geometry.shape(drawn["geometry"]).bounds == (130.9, 32.7, 130.95, 32.75)
    assert ok(service.public.get(f"{mapped}/municipalities?version=1"))["map_version"] == 1
    assert service.public.get(f"{mapped}/municipalities?version=99").status_code == 404
    ok(service.admin.delete("/boundaries"))
    assert table() == []
    assert ok(service.public.get("/boundaries?bbox=130.8,32,131,33"))["features"] == []


def test_stored_facilities_are_ranked_and_an_uploaded_list_keeps_its_order(service, mapped):
    for _ in range(2):
        assert ok(service.admin.post("/facilities", files={"file": FACILITIES}))["imported"] == 3
    ranked = ok(service.admin.get(f"{mapped}/facilities"))["items"]
    assert [item["name"] for item in ranked] == ["=西", "東", "遠方"]
    there = ok(service.public.get(f"{mapped}/point?lat=32.725&lon=130.925"))
    for name in ("intensity", "intensity_sigma", "pga_gal"):
        assert ranked[1][name] == pytest.approx(there[name], rel=0.02)
        assert ranked[2][name] is None
    page = ok(service.admin.get(f"{mapped}/facilities?limit=1&offset=1"))
    assert (page["total"], page["items"]) == (3, ranked[1:2])

    operator = service.client("operator")
    own = operator.post(f"{mapped}/facilities?format=csv", files={"file": FACILITIES})
    assert [(row["name"], row["jma_class"]) for row in rows_of(own)] == [
        ("遠方", ""),
        ("東", ranked[1]["jma_class"]),
        ("'=西", ranked[0]["jma_class"]),
    ]
    ok(service.admin.delete("/facilities"))
    assert ok(service.admin.get(f"{mapped}/facilities"))["total"] == 0
