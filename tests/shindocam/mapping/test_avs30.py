import numpy as np
import pytest

from shindocam.errors import InputError
from shindocam.mapping.avs30 import read_avs30
from shindocam.mapping.mesh import cell_centre

JSHIS = """#
# VER. = 1.0
#
# CODE, JCODE, AVS, ARV, AVS_EB, AVS_REF
5235146811, 15, 152.4,2.2763,-,0
5235146812,  1, 641.3,0.6689,-,0
5235146813,  0,   0.0,0.0000,-,0
"""


def speeds(grid, *codes):
    return grid.at(*np.transpose([cell_centre(code) for code in codes])).tolist()


def test_jshis_cells_are_read_and_water_is_average_ground():
    grid = read_avs30(JSHIS.encode(), "z.csv")
    assert speeds(grid, "5235146811", "5235146812", "5235146813", "5339359921") == [
        152,
        641,
        350,
        350,
    ]


def test_a_newer_kilometre_square_replaces_only_its_own_cells():
    older = read_avs30(b"code,avs\n5235146811,150\n5235146911,160", "a.csv")
    newer = read_avs30("メッシュコード,AVS30\n５２３５１４６８,200".encode("cp932"), "b.csv")
    grid = older.overlaid(newer)
    assert speeds(grid, "5235146811", "5235146844", "5235146911") == [200, 200, 160]
    assert grid.known_cells == 17


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("5.23515E+09,200", "line 2: .* is not a mesh code"),
        ("5235146811,-5", "line 2: avs"),
        ("\n".join(f"{n}0000,200" for n in range(3000, 3600)), "over 500 first-order squares"),
    ],
    ids=["rounded by a spreadsheet", "negative", "too wide"],
)
def test_a_bad_table_is_refused_with_its_cause(rows, message):
    with pytest.raises(InputError, match=message):
        read_avs30(f"code,avs\n{rows}".encode(), "z.csv")
