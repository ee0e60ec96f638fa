from shindocam.formats.facilities import Facility, read_facilities
from tests.support.formats import refusal


def test_a_list_of_shelters_keeps_its_codes_as_text():
    data = "避難所一覧\nNO,施設・場所名,住所,緯度,経度\n007,中央小学校,本町1,34.7,135.5".encode(
        "cp932"
    )
    assert read_facilities(data, "f.csv") == [Facility("007", "中央小学校", "", 34.7, 135.5)]


def test_a_header_alone_is_refused():
    assert refusal(read_facilities, b"name,lat,lon\n", "f.csv").code == "no_rows"
