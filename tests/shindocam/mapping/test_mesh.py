import pytest
from hypothesis import given
from hypothesis import strategies as st

from shindocam.errors import InputError
from shindocam.mapping.grid import cells_of
from shindocam.mapping.mesh import cell_centre, cell_of, mesh_code, square_of


@pytest.mark.parametrize(
    ("lat", "lon", "code"),
    [
        (35.658581, 139.745433, "5339359921"),  # Tokyo Tower
        (36, 140, "5440000011"),
        (35.999999, 139.999999, "5339779944"),
        # On an edge that binary fractions cannot hold.
        (34.8, 135.6, "5235146811"),
    ],
)
def test_known_places_have_their_codes(lat, lon, code):
    assert mesh_code(lat, lon) == code


@given(st.floats(0, 66.6), st.floats(100, 179.99))
def test_a_point_lies_in_its_cell_and_in_the_squares_around_that(lat, lon):
    code = mesh_code(lat, lon)
    for digits, cells in ((10, 1), (9, 2), (8, 4)):
        centre_lat, centre_lon = cell_centre(code[:digits])
        assert abs(centre_lat - lat) * 3600 <= cells * 7.5 / 2 + 1e-5
        assert abs(centre_lon - lon) * 3600 <= cells * 11.25 / 2 + 1e-5
    assert mesh_code(*cell_centre(code)) == code
    assert cells_of(lat, lon) == cell_of(lat, lon)


@pytest.mark.parametrize("code", ["", "533935", "5339859921", "5339359925", "5.33936E+09"])
def test_what_is_no_code_is_refused(code):
    with pytest.raises(InputError, match="not a mesh code"):
        square_of(code)


def test_a_place_beyond_the_mesh_has_no_code():
    with pytest.raises(InputError, match="outside Japan's mesh"):
        mesh_code(37.8, -122.4)
