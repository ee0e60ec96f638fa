import csv
import io
import json
from datetime import UTC, datetime
from xml.etree import ElementTree

import numpy as np
import pytest
import rasterio.warp
import shapely
from PIL import Image

from shindocam.mapping.conditioning import condition
from shindocam.mapping.grid import Extent
from shindocam.mapping.gridding import grid_of
from shindocam.mapping.legends import LEGENDS
from shindocam.mapping.mesh import cell_of, mesh_code
from shindocam.mapping.observations import Bound
from shindocam.mapping.products.catalogue import PRODUCTS
from shindocam.mapping.products.publication import EventFacts, Listed, Publication
from shindocam.mapping.setting import Setting
from shindocam.mapping.tiles import tile_png
from shindocam.measures.intensity import jma_class
from tests.support.maps import SOURCE, network

NAME = '大阪 <b a="1">&\x01'
WHEN = datetime(2026, 3, 14, 0, 26, tzinfo=UTC)
LISTING = [
    Listed(True, "K-NET", "OSK001", NAME, 34.8, 135.5, 5.2, 0.05, Bound.NONE, 490.3325, 20, False),
    Listed(False, "SHINDOCAM", "a", "", 34.8, 135.6, 4.9, 0.3, Bound.NONE, 98.0665, 9, False),
    Listed(False, "SHINDOCAM", "b", "", 34.8, 135.6, 7.0, 0.3, Bound.NONE, 900, 90, True),
    Listed(False, "SHINDOCAM", "c", "", 34.8, 135.6, 4.0, 0.3, Bound.AT_LEAST, 50, 5, False),
]


@pytest.fixture(scope="module")
def grid():
    field = condition(Setting(SOURCE), network(excess=0.3))
    return grid_of(field, Extent(*cell_of(34.7, 135.4), rows=70, columns=90))


@pytest.fixture(scope="module")
def written(grid):
    publication = Publication(EventFacts("e", NAME, WHEN, SOURCE, False), 3, WHEN, grid, LISTING)
    return {name: b"".join(product.write(publication)) for name, product in PRODUCTS.items()}


def test_each_row_of_the_table_is_its_cell(grid, written):
    rows = list(csv.DictReader(io.StringIO(written["grid.csv"].decode())))
    assert len(rows) == 70 * 90
    for row in rows[::7]:
        lat, lon = float(row["lat"]), float(row["lon"])
        there = grid.at(lat, lon)
        assert (row["mesh_code"], float(row["intensity"])) == (mesh_code(lat, lon), there.intensity)
        assert row["jma_class"] == jma_class(there.intensity)
        assert float(row["pga_gal"]) == pytest.approx(there.pga_gal, rel=1e-3)


def test_rasterio_finds_each_value_where_it_belongs(grid, written):
    with rasterio.MemoryFile(written["intensity.tif"]) as file, file.open() as raster:
        assert raster.crs.to_epsg() == 4326
        assert tuple(raster.bounds) == pytest.approx(grid.extent.bounds)
        assert raster.descriptions == ("jma_intensity", "jma_intensity_sigma")
        there = grid.at(34.711, 135.611)
        (sampled,) = raster.sample([(135.611, 34.711)])
        assert sampled == pytest.approx([there.intensity, there.intensity_sigma])


def test_the_shakemap_grid_runs_from_the_north_west_and_keeps_the_scales_apart(grid, written):
    root = ElementTree.fromstring(written["grid.xml"])
    tags = [child.tag.partition("}")[2] for child in root]
    assert list(dict.fromkeys(tags)) == [
        "event",
        "grid_specification",
        "event_specific_uncertainty",
        "grid_field",
        "grid_data",
    ]
    assert root[0].get("event_description") == NAME[:-1]
    names = [field.get("name") for field in root.findall("{*}grid_field")]
    data = dict(zip(names, np.loadtxt(io.StringIO(root[-1].text)).T, strict=True))
    stated = {key: float(value) for key, value in root[1].items()}
    assert len(data["LON"]) == stated["nlon"] * stated["nlat"]
    corners = data["LON"][0], data["LAT"][0], data["LON"][-1], data["LAT"][-1]
    expected = [stated[key] for key in ("lon_min", "lat_max", "lon_max", "lat_min")]
    assert corners == pytest.approx(expected, abs=1e-5)
    there = grid.at(data["LAT"], data["LON"])
    assert data["JMA_INTENSITY"] == pytest.approx(there.intensity)
    assert data["PGA"] == pytest.approx(there.pga_gal / 9.80665, rel=1e-3)
    assert data["MMI"] == pytest.approx(2.89 + 3.16 * np.log10(data["PGV"]), abs=0.01)


def test_contours_are_valid_areas_that_hold_their_classes(grid, written):
    lat, lon = np.meshgrid(*(axis[1:-1] for axis in grid.extent.centres))
    classes = np.vectorize(jma_class)(grid.at(lat, lon).intensity)
    drawn = np.full_like(classes, "")
    for feature in json.loads(written["contours.geojson"])["features"]:
        area = shapely.geometry.shape(feature["geometry"])
        assert area.is_valid
        assert all(polygon.exterior.is_ccw for polygon in area.geoms)
        drawn[shapely.contains_xy(area, lon, lat)] = feature["properties"]["jma_class"]
    assert len(set(classes.ravel())) >= 3
    assert np.mean(drawn == classes) > 0.998


def test_the_station_list_has_shakemaps_units_and_no_mercalli_field(written):
    features = json.loads(written["stationlist.json"])["features"]
    station, _, wild, partial = (feature["properties"] for feature in features)
    assert (station["pga"], station["jma_intensity"], station["name"]) == (50, 5.2, NAME)
    assert "intensity" not in station
    assert wild["channels"][0]["amplitudes"][0]["flag"] == "Outlier"
    assert (partial["pga"], partial["jma_intensity_at_least"]) == (None, 4.0)


def test_shakemaps_input_holds_only_the_sound_cameras(written):
    (station,) = ElementTree.fromstring(written["cameras_dat.xml"]).iter("station")
    assert (station.get("code"), station.get("intensity")) == ("a", None)
    assert station.find("comp/pga").attrib == {"value": "10.0", "flag": "0", "ln_stddev": "0.345"}


@pytest.mark.parametrize(
    ("layer", "measure"),
    [
        ("intensity",) * 2,
        ("pga", "pga_gal"),
        ("pgv", "pgv_cm_s"),
        ("uncertainty", "intensity_sigma"),
    ],
)
def test_a_tile_has_the_legends_colour_where_the_map_is_and_none_elsewhere(grid, layer, measure):
    tile = Image.open(io.BytesIO(tile_png(grid, layer, 9, 448, 203))).convert("RGBA")
    half_world_m, seen = 20_037_508.34, set()
    pixels = [(x, y) for x in range(0, 256, 15) for y in range(0, 256, 15)]
    shares = (np.add(pixels, 0.5) / 256 + (448, 203)) / 2**9
    metres = (shares * 2 - 1) * (half_world_m, -half_world_m)
    lons, lats = rasterio.warp.transform("EPSG:3857", "EPSG:4326", *metres.T)
    for pixel, value in zip(pixels, getattr(grid.at(lats, lons), measure), strict=True):
        steps = [step for step in LEGENDS[layer].steps if value >= step.at_least]
        expected = bytes.fromhex(f"{steps[-1].color[1:]}FF") if steps else bytes(4)
        assert bytes(tile.getpixel(pixel)) == expected
        seen.add(expected)
    assert len(seen) > 1
