from dataclasses import replace

import numpy as np
import pytest

from shindocam.mapping.agreement import EstimateAtStation, agreement
from shindocam.mapping.comparison import Station, compare
from shindocam.mapping.conditioning import condition
from shindocam.mapping.setting import Setting
from shindocam.measures.intensity import jma_class
from tests.support.maps import SOURCE, camera, network, table


def compared(observed, **station):
    recorded = observed.intensity[observed.is_station]
    stations = [Station(str(n), f"S{n}", "", i, None, **station) for n, i in enumerate(recorded)]
    return compare(condition(Setting(SOURCE), observed), stations)


def test_agreement_counts_errors_and_classes():
    pairs = ((4.6, 0.0), (5.1, 0.2), (5.6, 1.0), (3.0, None))
    found = agreement(
        EstimateAtStation(intensity=i, intensity_sigma=0.3, jma_class=jma_class(i), residual=r)
        for i, r in pairs
    )
    assert (found.stations, found.bias) == (3, pytest.approx(0.4))
    assert found.rmse == pytest.approx((1.04 / 3) ** 0.5)
    assert (found.same_class_share, found.within_one_class_share) == (1 / 3, 2 / 3)
    assert found.within_90_percent_share == 2 / 3


def test_a_cameras_pga_is_compared_in_its_own_band():
    station = {"lat": 34.81, "lon": 135.56, "intensity": 5.0}
    observed = table([station, camera(5.2, pga_gal=110, band_top_hz=4.5)])
    (row,) = compared(observed, pga_by_band=[(2, 50), (4.5, 100), (11.5, 300)]).stations
    (near,) = row.cameras
    assert (near.residual, near.station_pga_gal) == pytest.approx((0.2, 100))
    assert near.distance_km == pytest.approx(1.11, abs=0.01)
    assert row.nearby.pga_log10_residual == pytest.approx(np.log10(1.1))
    assert row.camera_map.station_pga_gal == pytest.approx(300)


def test_cameras_beside_the_stations_lower_the_cross_validated_error():
    stations = network(20)
    columns = zip(stations.intensity, stations.lat, stations.lon, strict=True)
    beside = [camera(intensity + 0.05, lat + 0.001, lon) for intensity, lat, lon in columns]
    found = compared(network(20, extra=beside))
    assert found.with_cameras.rmse < 0.85 * found.without_cameras.rmse
    assert found.camera_map.bias == pytest.approx(0.05, abs=0.03)


def test_the_cameras_map_owes_nothing_to_the_stations():
    observed = network(10, extra=[camera(5.0), camera(5.3, lat=34.85), camera(4.8, lon=135.6)])
    louder = replace(observed, intensity=observed.intensity + 2 * observed.is_station)
    first, second = (compared(each).camera_map for each in (observed, louder))
    assert second.bias == pytest.approx(first.bias - 2)


def test_what_is_missing_is_null():
    assert compared(table([camera(5.0)])).model_dump(exclude_none=True) == {"stations": ()}
    alone = compared(network(3))
    assert (alone.nearby, alone.camera_map, alone.with_cameras.stations) == (None, None, 3)
