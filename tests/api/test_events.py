from datetime import UTC, datetime

import pytest

from tests.support import formats as made
from tests.support.service import ok

EVENT = {"origin_time": "1999-02-03T04:05:06+09:00", "lat": 34.8, "lon": 135.6, "magnitude": 6}


def imported(service, data):
    return service.admin.post("/events/imports", files={"file": ("地震.xml", data)})


def test_messages_from_two_sources_make_the_one_event_that_the_public_reads(service):
    first = ok(imported(service, made.jma_telegram(event_id="1", origin="2001-01-01T09:00+09:00")))
    usgs = made.usgs_feature("us2001", datetime(2001, 1, 1, 0, 0, 20, tzinfo=UTC))
    second = ok(imported(service, made.collection(usgs, made.usgs_feature(mag="large"))))
    assert (first["created"], second["created"], second["updated"]) == (1, 0, 1)
    assert "entry 2: properties.mag" in second["problems"][0]["message"]
    event = ok(service.public.get(f"/events/{first['events'][0]['id']}"))
    assert (event["origin_time"], event["sources"]) == ("2001-01-01T00:00:20Z", ["jma", "usgs"])
    assert (event["magnitude"], event["magnitude_type"]) == (6.1, "Mj")


def test_a_cancelled_event_leaves_the_list_and_stays_readable(service):
    event = service.event()
    path = f"/events/{event['id']}"

    def listed(**query):
        items = ok(service.public.get("/events", params={"limit": 1000, **query}))["items"]
        return event["id"] in [item["id"] for item in items]

    assert listed()
    ok(service.admin.patch(path, json={"cancelled": True, "magnitude": 5.5}))
    assert not listed()
    assert listed(include_cancelled=True)
    read = ok(service.public.get(path))
    assert (read["magnitude"], read["lat"]) == (5.5, event["lat"])


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"lat": 135.6, "lon": 34.8}, "swapped"),
        ({"lon": None}, "both lat and lon"),
        ({"magnitude": "NaN"}, "magnitude"),
        ({"depth": 10}, "depth"),
        ({"origin_time": "1999-02-03T04:05:06"}, "origin_time"),
    ],
)
def test_a_faulty_event_is_refused_by_field(service, change, named):
    response = service.admin.post("/events", json=EVENT | change)
    assert response.status_code == 422
    assert named in response.json()["detail"]


def test_a_file_that_is_no_report_is_refused_by_name(service):
    for data, code in (
        (b"lat,lon", "unknown_feed_format"),
        (made.jma_listing({"/a": "震度速報"}), "only_links"),
    ):
        problem = imported(service, data).json()
        assert (problem["code"], problem["detail"][:6]) == (code, "地震.xml")


def test_an_uploaded_clip_waits_for_the_event_that_comes_later(service, shaken_clip):
    camera = service.camera(profile=shaken_clip.profile)
    uploaded = service.upload(camera, shaken_clip.path, recorded_at="2002-02-02T02:06:00Z")
    assert service.finished(uploaded)["event_id"] is None
    event = service.event(origin_time="2002-02-02T02:02:02Z")
    clip = service.finished(uploaded)
    assert clip["event_id"] == clip["measurement"]["event_id"] == event["id"]
