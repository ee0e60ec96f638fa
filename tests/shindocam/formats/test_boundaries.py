import pytest
from hypothesis import given
from hypothesis import strategies as st

from shindocam.formats.boundaries import read_boundaries
from tests.support.formats import collection, refusal, square


def read(*features):
    return read_boundaries(collection(*features), "b.geojson")


def with_ring(ring):
    return square(0, 0, name="a") | {"geometry": {"type": "Polygon", "coordinates": [ring]}}


def test_mlit_wards_carry_their_city_and_towns_drop_their_district():
    areas = read(
        square(135, 34, N03_001="大阪府", N03_003="大阪市", N03_004="北区", N03_007="27127"),
        square(136, 34, N03_001="大阪府", N03_004="堺市", N03_005="北区", N03_007="27146"),
        square(137, 34, N03_001="大阪府", N03_003="三島郡", N03_004="島本町", N03_007="27301"),
        square(138, 34, Name="Harbour", code=7),
    )
    assert [(area.code, area.prefecture, area.name) for area in areas] == [
        ("27127", "大阪府", "大阪市北区"),
        ("27146", "大阪府", "堺市北区"),
        ("27301", "大阪府", "島本町"),
        ("7", "", "Harbour"),
    ]


def test_islands_join_their_municipality():
    vanished = square(0, 0, name="a") | {"geometry": None}
    (area,) = read(square(135, 34, 0.1, name="a"), vanished, square(136, 34, 0.2, name="a"))
    assert area.outline.area == pytest.approx(0.05)


def test_a_ring_that_crosses_itself_is_mended():
    (area,) = read(with_ring([[135, 34], [136, 35], [136, 34], [135, 35], [135, 34]]))
    assert area.outline.is_valid
    assert area.outline.area == pytest.approx(0.5)


RINGS = st.lists(st.tuples(st.floats(135, 135.01), st.floats(34, 34.01)), min_size=4, max_size=9)


@given(st.lists(RINGS, max_size=3))
def test_any_tangle_of_rings_joins_into_a_valid_outline(rings):
    (area,) = read(square(136, 35, 1, name="a"), *map(with_ring, rings))
    assert area.outline.is_valid
    assert area.outline.area == pytest.approx(1, abs=1.1e-4)


@pytest.mark.parametrize(
    ("feature", "code"),
    [
        (square(34, 135, name="a"), "swapped_position"),
        (square(-45_000, -145_000, name="a"), "projected_coordinates"),
        (square(float("nan"), 34, name="a"), "not_a_number"),
        (square(135, 34), "unnamed_area"),
        (with_ring([[135, 34], [136]]), "bad_ring"),
        ({"geometry": {"type": "Point", "coordinates": [135, 34]}}, "bad_field"),
    ],
)
def test_a_faulty_feature_is_named(feature, code):
    error = refusal(read, square(135, 34, name="b"), feature)
    assert (error.code, "feature 2" in error.message) == (code, True)
