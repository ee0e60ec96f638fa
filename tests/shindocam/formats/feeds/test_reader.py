import io
from datetime import UTC, datetime

import obspy
import pytest

from shindocam.formats.feeds.reader import read_feed
from tests.support import formats as made
from tests.support.formats import ORIGIN, QUAKEML, refusal

MINUTE = ORIGIN.replace(second=0)


def only_report(data):
    (report,) = read_feed(data, "feed").reports
    return report


def facts(data):
    one = only_report(data)
    return one.origin_time, one.lat, one.lon, one.depth_km, one.magnitude, one.magnitude_type


def test_each_source_gives_its_origin_and_its_kind_of_magnitude():
    assert facts(made.jma_telegram()) == (MINUTE, 34.8, 135.6, 10, 6.1, "Mj")
    assert facts(made.as_json([made.p2pquake_message()])) == (MINUTE, 34.8, 135.6, 10, 5.9, "Mj")
    assert facts(made.as_json(made.usgs_feature())) == (ORIGIN, 34.83, 135.64, 10.3, 5.5, "mww")


def test_quakeml_gives_the_origin_and_magnitude_that_obspy_prefers():
    (event,) = obspy.read_events(io.BytesIO(QUAKEML))
    origin, magnitude = event.preferred_origin(), event.preferred_magnitude()
    assert facts(QUAKEML) == (
        origin.time.datetime.replace(tzinfo=UTC),
        origin.latitude,
        origin.longitude,
        origin.depth / 1000,
        magnitude.mag,
        magnitude.magnitude_type,
    )


def test_what_a_first_report_does_not_know_is_none():
    unknown = {"latitude": -200, "longitude": -200, "depth": -1, "magnitude": -1}
    for data in (
        made.jma_telegram(title="震度速報"),
        made.jma_telegram(coordinates='<eb:Coordinate description="不明"/>', magnitude="NaN"),
        made.as_json(made.p2pquake_message(**unknown)),
    ):
        assert facts(data) == (MINUTE, None, None, None, None, None)


def test_an_updated_hypocentre_is_read_in_degrees_and_minutes():
    both = (
        "<eb:Coordinate>-20.3-175.2/</eb:Coordinate>"
        '<eb:Coordinate type="震源位置（度分）">-2019.5-17512.0-13000/</eb:Coordinate>'
    )
    assert facts(made.jma_telegram(coordinates=both))[1:4] == (-20.325, -175.2, 13)


@pytest.mark.parametrize(
    ("data", "standing"),
    [
        (made.jma_telegram(status="訓練"), "drill"),
        (made.jma_telegram(status="試験"), "drill"),
        (made.jma_telegram(status="訓練", kind="取消"), "drill"),
        (made.jma_telegram(kind="取消"), "cancelled"),
        (made.jma_telegram(kind="訂正"), "actual"),
        (made.as_json(made.usgs_feature(status="deleted")), "cancelled"),
        (QUAKEML.replace(b">earthquake<", b">not existing<"), "cancelled"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_drills_and_cancellations_are_told_from_earthquakes(data, standing):
    assert only_report(data).standing == standing


def test_other_messages_are_passed_over_and_a_bad_entry_is_reported():
    blast, swapped = made.usgs_feature(type="quarry blast"), made.usgs_feature(position=(34, 135))
    feed = read_feed(made.collection(blast, swapped, made.usgs_feature(ids=",at1,")), "feed")
    assert [report.ids for report in feed.reports] == [("us7000test", "at1")]
    assert "entry 2: lat is 135" in feed.problems[0].message
    others = [{"code": 555}, made.p2pquake_message(time="0001/01/01 00:00:00")]
    assert not read_feed(made.as_json(others), "feed").reports


def test_a_listing_gives_the_links_of_earthquake_telegrams_alone():
    listing = made.jma_listing({"/a.xml": "震度速報", "/b.xml": "降灰予報（定時）"})
    assert read_feed(listing, "feed").links == ["/a.xml"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "euc-jp"])
def test_a_telegram_saved_again_reads_the_same(encoding):
    report = only_report(made.jma_telegram().decode().replace("UTF-8", encoding).encode(encoding))
    assert (report.place, report.issued_at) == (
        "大阪府北部",
        datetime(2025, 6, 18, 4, 2, tzinfo=UTC),
    )


@pytest.mark.parametrize(
    ("data", "code", "named"),
    [
        (b"", "empty_file", "feed"),
        (b"hello", "unknown_feed_format", "QuakeML"),
        (b"<html/>", "unknown_feed_format", "QuakeML"),
        (made.jma_telegram()[:-10], "broken_xml", "line"),
        (b"[" * 100_000, "broken_json", "JSON"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><Report>&b;</Report>', "xml_entities", "entities"),
        (made.jma_telegram(title="津波情報a"), "not_an_earthquake_report", "津波情報a"),
        (made.jma_telegram(magnitude="61"), "out_of_range", "magnitude"),
        (made.as_json(made.usgs_feature(mag=float("nan"))), "bad_field", "properties.mag"),
        (made.as_json(made.usgs_feature()).replace(b"114000", b"114"), "not_a_time", "millisec"),
        (QUAKEML.replace(b"34.82", b"INF"), "not_a_number", "latitude"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_feed_is_refused_with_its_cause(data, code, named):
    error = refusal(read_feed, data, "feed")
    assert error.code == code
    assert named in error.message
