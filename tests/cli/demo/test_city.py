import numpy as np
import pytest
import shapely

from shindocam.formats.boundaries import read_boundaries
from shindocam_cli.demo import city
from shindocam_cli.demo.quake import ground_intensity
from shindocam_cli.demo.shops import shops


def test_the_areas_do_not_overlap_and_each_holds_its_district():
    areas = read_boundaries(city.boundaries_geojson(), "demo")
    outlines = [area.outline for area in areas]
    assert shapely.union_all(outlines).area == pytest.approx(sum(shapely.area(outlines)))
    for area, district in zip(areas, city.DISTRICTS, strict=True):
        assert district.name in area.name
        assert area.outline.contains(shapely.Point(district.lon, district.lat))


def test_every_shop_has_a_name_of_its_own_that_says_it_is_simulated():
    names = [shop.name for shop in shops()]
    assert len(set(names)) == len(names)
    assert all("simulated" in name for name in names)


def test_the_shaking_differs_from_block_to_block():
    along_one_street = [ground_intensity(34.70, 135.50 + 0.003 * block) for block in range(20)]
    assert 0.05 < np.abs(np.diff(along_one_street)).mean() < 0.3
