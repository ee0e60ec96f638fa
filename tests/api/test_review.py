from collections import Counter

import pytest

from tests.support.maps import import_stations, point, reviews, settled
from tests.support.service import ok


@pytest.fixture
def event(service):
    event = service.event(magnitude=5.5)
    import_stations(service, event, 4.7)
    return event


def decide(service, event, observation_id, decision, **more):
    path = f"/events/{event['id']}/review/{observation_id}"
    return service.admin.put(path, json={"decision": decision} | more)


def codes(service, event):
    return Counter(each["reason"]["code"] for each in reviews(service, event))


def test_fifty_false_reports_from_new_accounts_leave_the_map_untouched(service, event):
    before = settled(service, event)
    for number in range(50):
        camera = service.camera(service.client("operator"), lat=34.79 + number / 2000)
        service.measure(camera, event, 6.8)
    assert codes(service, event) == {"site_unverified": 50}
    assert settled(service, event) == before
    assert point(service, event)["jma_class"] == "5-"


def test_one_clip_sent_for_many_verified_sites_changes_no_class(service, event):
    for number in range(12):
        camera = service.camera(lat=34.79 + number / 500)
        service.measure(camera, event, 6.8, row={"fingerprint": "one clip"})
    assert codes(service, event) == {"duplicate_footage": 11, "far_above_neighbours": 1}
    for lat in (34.79, 34.8, 34.81):
        assert point(service, event, lat)["intensity"] == pytest.approx(4.7, abs=0.1)


def test_an_agency_restores_an_outlier_until_its_reading_changes(service, event):
    camera = service.camera(name="Loft")
    service.measure(camera, event, 6.6)
    (entry,) = reviews(service, event)
    assert (entry["name"], entry["state"], entry["kind"]) == ("Loft", "set_aside", "camera")
    assert entry["reason"]["message"].startswith("It reads 6.6 where its neighbours give 4.7")
    without = point(service, event)["intensity"]

    ok(decide(service, event, camera["site_id"], "restore", note="Seen on the spot"))
    assert reviews(service, event)[0]["reason"]["message"] == "Seen on the spot"
    assert point(service, event)["intensity"] > without + 0.3
    actions = [each["action"] for each in ok(service.admin.get("/audit"))["items"]]
    assert "observation.reviewed" in actions

    service.measure(camera, event, 7.2, intensity_sigma=0.1)
    assert codes(service, event) == {"far_above_neighbours": 1}


def test_an_agency_excludes_a_station_and_takes_that_back(service, event):
    before = point(service, event)
    compared = ok(service.public.get(f"/events/{event['id']}/comparison"))["stations"][4]
    ok(decide(service, event, compared["id"], "exclude"))
    assert [(each["name"], each["state"]) for each in reviews(service, event)] == [
        ("S11", "excluded")
    ]
    assert point(service, event)["intensity_sigma"] > before["intensity_sigma"]

    ok(service.admin.delete(f"/events/{event['id']}/review/{compared['id']}"))
    assert point(service, event) == before | {"version": 3}
    assert reviews(service, event) == []
    assert decide(service, event, event["id"], "exclude").status_code == 404


def test_a_site_enters_the_map_once_verified_and_leaves_it_once_excluded(service, event):
    camera = service.camera(service.client("operator"))
    service.measure(camera, event, 5.0)
    for state, cameras in (("verified", 1), ("excluded", 0)):
        ok(service.admin.put(f"/sites/{camera['site_id']}/review", json={"review_state": state}))
        assert settled(service, event)[0]["cameras"] == cameras
    assert decide(service, event, camera["id"], "restore").status_code == 409


def test_a_machines_shaking_stays_off_the_map_however_well_it_fits(service, event):
    flag = {"code": "single_frequency", "message": "It shook at one frequency."}
    service.measure(service.camera(), event, 4.7, flags=[flag])
    assert [each["reason"] for each in reviews(service, event)] == [flag]
    assert settled(service, event)[0]["cameras"] == 0
