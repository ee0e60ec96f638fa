import csv
import io
import json
import zipfile

import pytest
from PIL import Image

from shindocam.mapping.mesh import cell_centre, mesh_code
from tests.support.maps import import_stations, point, settled
from tests.support.service import ok

PRODUCTS = (
    "grid.csv",
    "grid.xml",
    "intensity.tif",
    "contours.geojson",
    "stationlist.json",
    "cameras_dat.xml",
)
SHOP = {"name": "Hidden Bakery", "lat": 34.801234, "lon": 135.561234}


@pytest.fixture
def event(service):
    """Small, so that its map is."""
    return service.event(magnitude=5.5)


def test_before_any_observation_every_route_says_that_there_is_no_map(service, event):
    assert settled(service, event) == []
    for path in ("point?lat=35&lon=135", "comparison", "products/grid.csv", "tiles/pga/0/0/0.png"):
        answer = service.public.get(f"/events/{event['id']}/{path}")
        assert (answer.status_code, answer.json()["code"]) == (404, "no_map")


def test_a_lone_site_sets_the_map_near_it_and_each_change_is_a_readable_version(service, event):
    camera = service.camera()
    service.measure(camera, event, 5.7)
    near, far = point(service, event), point(service, event, lat=34.95, lon=135.7)
    assert near["intensity"] == pytest.approx(5.7, abs=0.3)
    assert near["pga_gal"] == pytest.approx(10 ** ((5.7 - 0.59) / 1.89), rel=0.4)
    assert near["mesh_code"] == mesh_code(34.8, 135.56)
    assert near["intensity_sigma"] < far["intensity_sigma"]

    (summary,) = settled(service, event)
    assert summary["max_intensity"] >= near["intensity"]
    assert summary["max_intensity_sigma"] >= near["intensity_sigma"]

    ok(service.admin.patch(f"/sites/{camera['site_id']}", json={"floor": 9}))
    assert point(service, event)["intensity"] < near["intensity"] - 0.5
    assert point(service, event, version=near["version"]) == near

    ok(service.admin.delete(f"/sites/{camera['site_id']}"))
    assert [(each["version"], each["cameras"]) for each in settled(service, event)] == [
        (3, 0),
        (2, 1),
        (1, 1),
    ]
    for query, status, code in (
        ("lat=34.8&lon=135.56", 404, "no_map"),
        ("lat=34.8&lon=135.56&version=4", 404, "no_such_version"),
        ("lat=43&lon=141&version=1", 404, "outside_map"),
        ("lat=135.56&lon=34.8", 422, "swapped_position"),
        ("lat=nan&lon=135", 422, "invalid_field"),
    ):
        answer = service.public.get(f"/events/{event['id']}/point?{query}")
        assert (answer.status_code, answer.json()["code"]) == (status, code)


def test_products_tiles_and_comparison_are_cached_and_give_no_shop_away(service, event):
    import_stations(service, event)
    service.measure(service.camera(**SHOP), event, 4.9)
    there, base = point(service, event, SHOP["lat"], SHOP["lon"]), f"/events/{event['id']}"
    tile = "tiles/intensity/12/3590/1625.png"
    bodies = {}
    for path in (*(f"products/{name}" for name in PRODUCTS), "comparison", tile):
        answer = service.public.get(f"{base}/{path}", params={"version": there["version"]})
        assert answer.status_code == 200
        assert "immutable" in answer.headers["Cache-Control"]
        again = service.public.get(
            f"{base}/{path}", headers={"If-None-Match": answer.headers["ETag"]}
        )
        assert (again.status_code, again.headers["Cache-Control"]) == (304, "public, no-cache")
        assert not any(str(secret).encode() in answer.content for secret in SHOP.values())
        bodies[path.removeprefix("products/")] = answer.content

    rows = {
        row["mesh_code"]: row for row in csv.DictReader(io.StringIO(bodies["grid.csv"].decode()))
    }
    assert float(rows[there["mesh_code"]]["intensity"]) == there["intensity"]
    listed = json.loads(bodies["stationlist.json"])["features"][-1]
    assert listed["geometry"]["coordinates"][::-1] == pytest.approx(cell_centre(there["mesh_code"]))
    assert Image.open(io.BytesIO(bodies[tile])).convert("RGBA").getpixel((99, 99))[3] == 255
    assert json.loads(bodies["comparison"])["nearby"]["bias"] == pytest.approx(0.2)
    plain = service.public.get(f"{base}/products/grid.xml", headers={"Accept-Encoding": "identity"})
    assert "Content-Encoding" not in plain.headers
    assert plain.content == bodies["grid.xml"]
    assert service.public.get(f"{base}/tiles/pga/1/2/0.png").status_code == 404


def test_imported_soft_ground_raises_its_own_cells_until_it_is_deleted(service):
    lat, lon = 26.21, 127.68
    event = service.event(lat=lat, lon=lon, magnitude=5)
    service.measure(service.camera(lat=lat + 0.05, lon=lon), event, 4.0)
    before = point(service, event, lat, lon)["intensity"]
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("a.csv", f"#\n# CODE, JCODE, AVS, ARV\n{mesh_code(lat, lon)},15,150,2.3\n")
        files.writestr("notes.txt", "Not a table")
    found = ok(service.admin.post("/avs30", files={"file": ("z.zip", archive.getvalue())}))
    assert (found["imported"], len(found["problems"])) == (1, 1)
    assert ok(service.public.get("/avs30")) == {"cells": 1}
    assert point(service, event, lat, lon)["intensity"] == pytest.approx(before + 0.68, abs=0.05)
    assert point(service, event, lat, lon + 0.004)["intensity"] == pytest.approx(before, abs=0.05)
    ok(service.admin.delete("/avs30"))
    assert point(service, event, lat, lon)["intensity"] == before


def test_legends_name_the_four_layers(service):
    legends = {each["layer"]: each for each in ok(service.public.get("/legends"))["items"]}
    assert set(legends) == {"intensity", "pga", "pgv", "uncertainty"}
    assert legends["intensity"]["steps"][-1] == {
        "at_least": 6.495,
        "label": "7",
        "color": "#B40068",
    }
