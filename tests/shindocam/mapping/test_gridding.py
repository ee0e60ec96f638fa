import numpy as np
import pytest
import shapely

from shindocam.mapping.areas import shaking_over
from shindocam.mapping.conditioning import condition
from shindocam.mapping.extent import MOST_CELLS, extent_of
from shindocam.mapping.grid import Extent, Grid
from shindocam.mapping.gridding import grid_of
from shindocam.mapping.mesh import cell_of
from shindocam.mapping.observations import Bound
from shindocam.mapping.setting import Setting
from tests.support.maps import SOURCE, camera, network, table

AROUND_HERE = Extent(*cell_of(34.79, 135.55), rows=11, columns=13)


@pytest.fixture(scope="module")
def field():
    return condition(Setting(SOURCE), network(12, extra=[camera(5.8, sigma=0.1)]))


@pytest.fixture(scope="module")
def grid(field):
    return grid_of(field, extent_of(field))


def covers(extent, lat, lon):
    west, south, east, north = extent.bounds
    return south < lat < north and west < lon < east


def test_every_cell_without_a_station_is_close_to_the_field_at_its_middle(field, grid):
    lat, lon = np.meshgrid(*grid.extent.centres, indexing="ij")
    exact = field.at(lat.ravel(), lon.ravel())
    close = np.abs(grid.layer("intensity").ravel() - exact.mean) < 0.02
    close &= np.abs(grid.layer("intensity_sigma").ravel() - exact.variance**0.5) < 0.02
    assert np.sum(~close) == field.observed.is_station.sum()


def test_a_stations_cell_shows_its_record_unless_it_is_set_aside():
    def there(intensity):
        station = camera(intensity, sigma=0.05, is_station=True, pga_gal=700)
        field = condition(Setting(SOURCE), network(extra=[station]))
        return grid_of(field, AROUND_HERE).at(34.8, 135.56)

    assert (there(5.5).intensity, there(5.5).pga_gal) == pytest.approx((5.5, 700), rel=0.002)
    assert there(0.5).intensity > 4.5


def test_a_cell_does_not_depend_on_the_extent(field, grid):
    assert grid_of(field, AROUND_HERE).at(34.8, 135.56) == grid.at(34.8, 135.56)


def test_a_grid_survives_storage_and_is_nan_outside(grid):
    stored = Grid.from_bytes(grid.to_bytes())
    assert stored.extent == grid.extent
    assert (stored.steps == grid.steps).all()
    assert np.isnan(stored.at([34.8, 40], [100, 135.56]).pga_gal).all()


def test_peaks_follow_their_own_records_and_a_narrow_band_gives_no_pga():
    def there(**peaks):
        field = condition(Setting(SOURCE), table([camera(5.0, **peaks)]))
        return grid_of(field, AROUND_HERE).at(34.8, 135.56)

    implied, sharp = there(), there(pga_gal=600, pgv_cm_s=12)
    assert 150 < implied.pga_gal < 350
    assert sharp.pga_gal == pytest.approx(600, rel=0.25)
    assert sharp.pgv_cm_s == pytest.approx(12, rel=0.25)
    assert sharp.pga_log10_sigma < implied.pga_log10_sigma
    assert there(pga_gal=60, band_top_hz=2).pga_gal == implied.pga_gal


@pytest.mark.parametrize("source", [SOURCE, None])
def test_a_map_too_large_is_cut_around_the_strongest_shaking(source):
    rows = [camera(6.0), camera(1.0, lat=45, lon=145), camera(1.0, lat=-40, lon=-70)]
    extent = extent_of(condition(Setting(source), table(rows)))
    assert extent.rows * extent.columns <= MOST_CELLS
    assert covers(extent, 34.8, 135.56)


def test_a_distant_camera_that_saw_nothing_does_not_stretch_the_map():
    rows = [camera(5.0), camera(3.0, lat=36, bound=Bound.AT_MOST)]
    assert not covers(extent_of(condition(Setting(SOURCE), table(rows))), 36, 135.56)


def test_an_area_has_its_strongest_cell_and_its_share_of_the_map(grid):
    whole = shaking_over(grid, shapely.box(130, 30, 140, 40))
    assert whole.max_intensity == grid.layer("intensity").max()
    assert whole.mean_intensity == pytest.approx(grid.layer("intensity").mean())
    assert whole.covered_share == pytest.approx(shapely.box(*grid.extent.bounds).area / 100)
    speck = shaking_over(grid, shapely.Point(135.5601, 34.8001).buffer(1e-5))
    assert speck.max_intensity == grid.at(34.8001, 135.5601).intensity
    assert shaking_over(grid, shapely.box(0, 0, 1, 1)) is None
