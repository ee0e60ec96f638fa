import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shindocam.formats.csv_writer import write_csv
from shindocam.formats.tables import LAT, LON, Column, read_table
from shindocam.formats.text import tidy
from tests.support.formats import refusal, zip_of

COLUMNS = [
    LAT,
    LON,
    Column("name", "名称", required=False),
    Column("pga_gal", "pga", "最大加速度", units={"gal": 1, "m/s2": 100}),
]
CLEAN = "name,lat,lon,pga_gal\n髙槻市①,34.85,135.6,1234.5\n北区,-34.7,135.5,80\n"


def contents(data):
    table = read_table(data if isinstance(data, bytes) else data.encode(), COLUMNS, source="t.csv")
    columns = table.texts("name"), *table.positions(), table.numbers("pga_gal", (0, 5000))
    return list(zip(*columns, strict=True))


SAVED = {
    "clean": CLEAN,
    "shift-jis": CLEAN.encode("cp932"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "title and blank rows": "観測値一覧,,,\n\n" + CLEAN + ",,,\n  \n",
    "commented header": "# made today\n# " + CLEAN + "# the end\n",
    "japanese headers": CLEAN.replace(
        "name,lat,lon,pga_gal", '名称,"緯度\n（度）",経 度,最大加速度'
    ),
    "headers as words": CLEAN.replace("lat,lon,pga_gal", "Latitude, LONGITUDE ,PGA (gal)"),
    "full-width digits": CLEAN.replace("34.85", "３４．８５").replace("-34", "−３４"),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "another unit": CLEAN.replace("_gal", " [m/s²]")
    .replace("1234.5", "12.345")
    .replace("80", ".8"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(form):
    assert contents(SAVED[form]) == [("髙槻市①", 34.85, 135.6, 1234.5), ("北区", -34.7, 135.5, 80)]


@pytest.mark.parametrize(
    ("old", "new", "code", "named"),
    [
        ("34.85", "NaN", "not_a_number", "line 2: lat is nan"),
        ("135.5", "-Infinity", "not_a_number", "line 3: lon"),
        ("80", "1e999", "not_a_number", "line 3: pga_gal"),
        ("80", "8_0", "not_a_number", '"8_0"'),
        ("80", "#DIV/0!", "not_a_number", '"#DIV/0!"'),
        ("80", "", "missing_value", "line 3: pga_gal is empty"),
        ("80", "-1", "out_of_range", "from 0 to 5000"),
        ("34.85,135.6", "135.6,34.85", "swapped_position", "line 2: lat is 135.6 and lon is 34.85"),
        ("1234.5", '"1,234"', "ambiguous_number", '"1,234"'),
        ("34.85", "34,85", "too_many_cells", "line 2"),
        ("北区", '"北区', "broken_quotes", "line 3"),
        ("lon", "east", "missing_column", "no column named lon"),
        ("name", "lat", "repeated_column", "lat"),
        ("_gal", " (furlongs)", "unknown_unit", "gal or m/s2"),
        ("北区", "x" * 501, "text_too_long", "line 3: name"),
        (CLEAN, " \n", "empty_file", "t.csv"),
    ],
)
def test_a_fault_is_named_with_its_line_and_field(old, new, code, named):
    error = refusal(contents, CLEAN.replace(old, new))
    assert error.code == code
    assert named in error.message


@pytest.mark.parametrize("encoding", ["gbk", "euc_jp", "cp1252"])
def test_another_code_page_is_not_mistaken_for_shift_jis(encoding):
    name = "Crèche" if encoding == "cp1252" else "北区"
    error = refusal(contents, f"name,lat,lon,pga\n{name},1,2,3".encode(encoding))
    assert (error.code, "line 2" in error.message) == ("unknown_encoding", True)


def test_a_point_is_ambiguous_among_decimal_commas():
    assert refusal(contents, "lat;lon;pga\n34,8;135,6;1.234").code == "ambiguous_number"


def test_a_workbook_is_told_to_become_csv():
    assert "CSV" in refusal(contents, zip_of({"[Content_Types].xml": b""})).message


def test_a_name_that_begins_like_a_comment_keeps_its_row():
    assert contents(CLEAN.replace("北区", "#2 depot"))[1][0] == "#2 depot"


def test_rows_are_limited():
    assert len(read_table(CLEAN.encode(), COLUMNS, max_rows=2)) == 2
    assert refusal(read_table, CLEAN.encode(), COLUMNS, max_rows=1).code == "too_many_rows"
    assert refusal(contents, CLEAN + "\n" * 2_000_000).code == "too_many_rows"
    assert refusal(contents, CLEAN + "," * 200_000).code == "line_too_long"


def test_defaults_fill_empty_cells_and_absent_columns():
    columns = [LAT, Column("sigma"), Column("kind"), Column("floor", required=False)]
    table = read_table("lat,sigma,kind\n1,,ＣＡＭＥＲＡ\n2,0.5".encode(), columns)
    assert table.numbers("sigma", (0.2, 1), default=0.1).tolist() == [0.1, 0.5]
    assert all(map(math.isnan, table.numbers("floor", default=math.nan)))
    assert table.choices("kind", {"camera": "c"}, default="s") == ["c", "s"]
    assert "line 2: kind" in refusal(table.choices, "kind", {"station": "s"}).message


@pytest.mark.parametrize("name", ["=1+1", "+81", "-2+3", "@SUM(A1)", "\t=1", " =1", "＝1"])
def test_written_text_is_never_a_formula(name):
    written = write_csv(["name", "a", "b", "c"], [[name, -1.5, math.nan, None]])
    assert written == f"\ufeffname,a,b,c\r\n'{name},-1.5,,\r\n".encode()


@settings(derandomize=True, deadline=None, max_examples=100)
@given(
    st.lists(
        st.tuples(
            st.text(max_size=20).map(lambda text: f"a{text}"),
            st.floats(-90, 90),
            st.floats(-180, 180),
            st.floats(0, 5000),
        ),
        max_size=5,
    ),
    st.booleans(),
)
def test_what_is_written_reads_back(rows, for_spreadsheet):
    data = write_csv(["name", "lat", "lon", "pga_gal"], rows, for_spreadsheet=for_spreadsheet)
    assert contents(data) == [(tidy(name.strip()), *numbers) for name, *numbers in rows]
