import json

import pytest

from tests.support.service import ok
from tests.support.waiting import wait_for

SITE = {"name": "Shop", "lat": 34.8, "lon": 135.56}


def readings(client, event, **query):
    features = ok(client.get(f"/events/{event['id']}/sites", params=query))["features"]
    return [{**f["properties"], "at": f["geometry"]["coordinates"]} for f in features]


def test_the_public_sees_a_hidden_site_only_as_its_mesh_cell(service):
    event = service.event()
    hidden = service.camera(name="Hidden", lat=34.80011, lon=135.56011)
    measurement_id = service.measure(hidden, event, 5.0)
    service.measure(service.camera(name="Shown", lat=34.9, lon=135.7, public=True), event, 4.0)

    shown, masked = sorted(readings(service.public, event), key=lambda r: r["intensity"])

    assert (shown["name"], shown["at"]) == ("Shown", [135.7, 34.9])
    assert (masked["name"], masked["site_id"], masked["measurement_id"]) == (None, None, None)
    assert masked["at"] == pytest.approx([135.5609375, 34.8010417])
    assert service.public.get(f"/sites/{hidden['site_id']}").status_code == 404
    assert service.public.get(f"/measurements/{measurement_id}").status_code == 404
    for search in (
        {"lat": 34.80011, "lon": 135.56011, "radius_km": 0.01},
        {"bbox": "135.5601,34.8001,135.5602,34.8002"},
    ):
        assert len(readings(service.admin, event, **search)) == 1
        assert readings(service.public, event, **search) == []


def test_an_operators_site_is_published_once_verified_and_until_it_moves(service):
    operator, agency, event = service.client("operator"), service.client("agency"), service.event()
    camera = service.camera(operator, public=True)
    address = f"/sites/{camera['site_id']}"
    service.measure(camera, event)
    assert readings(service.public, event) == []
    assert [r["review_state"] for r in readings(agency, event)] == ["unverified"]
    assert [r["name"] for r in readings(operator, event)] == ["Shop"]

    ok(agency.put(f"{address}/review", json={"review_state": "verified"}))
    ok(operator.patch(address, json={"name": "<b>店</b>", "lat": 34.8}))
    assert [r["name"] for r in readings(service.public, event)] == ["<b>店</b>"]

    assert ok(operator.patch(address, json={"lat": 35.0}))["review_state"] == "unverified"
    assert readings(service.public, event) == []


def test_a_reading_that_the_map_does_not_use_says_so(service):
    event, doubted = service.event(), service.camera(name="Doubted")
    service.measure(doubted, event)
    service.measure(service.camera(name="Trusted", lat=34.9), event)
    decision = f"/events/{event['id']}/review/{doubted['id']}"
    ok(service.admin.put(decision, json={"decision": "exclude"}))
    wait_for(lambda: not ok(service.public.get(f"/events/{event['id']}/maps"))["pending"])
    found = {reading["name"]: reading["left_out"] for reading in readings(service.admin, event)}
    assert found == {"Doubted": True, "Trusted": False}


def test_a_sites_surest_measurement_speaks_for_it(service):
    event, camera = service.event(), service.camera()
    service.measure(camera, event, None, status="below_threshold", intensity_at_most=3.0)
    service.measure(camera, event, 4.0, intensity_sigma=0.05, lower_bound=True)
    service.measure(camera, event, 5.0, intensity_sigma=0.1)
    service.measure(camera, event, 6.0, intensity_sigma=0.7)
    assert [reading["intensity"] for reading in readings(service.admin, event)] == [5.0]


def test_readings_are_filtered_and_paged(service):
    event = service.event()
    for intensity in (3, 4, 5, 6):
        service.measure(service.camera(), event, intensity)
    address, query = f"/events/{event['id']}/sites", {"min_intensity": 4, "limit": 2}
    first = ok(service.public.get(address, params=query))
    last = ok(service.public.get(address, params=query | {"cursor": first["next_cursor"]}))
    features = first["features"] + last["features"]
    assert sorted(feature["properties"]["intensity"] for feature in features) == [4, 5, 6]
    assert last["next_cursor"] is None


def test_an_operator_lists_only_their_own_sites_page_by_page(service):
    operator = service.client("operator")
    service.camera(public=True)
    made = [ok(operator.post("/sites", json=SITE))["id"] for _ in range(3)]
    first = ok(operator.get("/sites", params={"limit": 2}))
    last = ok(operator.get("/sites", params={"limit": 2, "cursor": first["next_cursor"]}))
    assert [site["id"] for site in first["items"] + last["items"]] == made[::-1]


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"lat": float("nan")}, "lat"),
        ({"lon": float("inf")}, "lon"),
        ({"lat": 135.56, "lon": 34.8}, "swap"),
        ({"floor": 0}, "floor"),
        ({"name": "a\x00b"}, "name"),
        ({"latitude": 34.8}, "latitude"),
    ],
)
def test_a_wrong_field_is_named(service, wrong, named):
    headers = {"Content-Type": "application/json"}
    answer = service.admin.post("/sites", content=json.dumps(SITE | wrong), headers=headers)
    assert (answer.status_code, named in answer.json()["detail"]) == (422, True)


def test_a_mistyped_profile_key_is_named(service):
    change = {"profile": {"mount": {"arm_cm": 25}}}
    answer = service.admin.patch(f"/cameras/{service.camera()['id']}", json=change)
    assert (answer.status_code, "arm_cm" in answer.json()["detail"]) == (422, True)
