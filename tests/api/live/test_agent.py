from datetime import UTC, datetime, timedelta

import pytest

from tests.support.live import agent_result
from tests.support.service import ok

START = datetime(2024, 1, 1, 7, 10, 9, tzinfo=UTC)
STREAMING = {"state": "streaming", "frame_hz": 21.0, "clock_drift_ppm": 80.0}


@pytest.fixture
def new_agent(service):
    """Makes an operator, their camera, and a client with the camera's token that has checked in."""
    made = []

    def make():
        operator = service.client("operator")
        camera = service.camera(operator)
        token = {"name": "agent", "scope": "camera", "camera_id": camera["id"]}
        agent = service.client_for(ok(operator.post("/tokens", json=token))["token"])
        ok(agent.post("/agent/check-ins", json={"health": STREAMING}))
        made.append(camera)
        return operator, camera, agent

    yield make
    for camera in made:
        ok(service.admin.delete(f"/cameras/{camera['id']}"))


def test_a_result_is_checked_and_then_stored_once(service, new_agent):
    (operator, camera, agent), (_, _, stranger) = new_agent(), new_agent()
    window = {"start": START.isoformat(), "end": (START + timedelta(seconds=30)).isoformat()}
    pull = ok(operator.post(f"/cameras/{camera['id']}/pulls", json=window))
    orders = ok(agent.post("/agent/check-ins", json={"health": STREAMING}))
    assert [order["id"] for order in orders["pulls"]] == [pull["id"]]

    path = f"/agent/pulls/{pull['id']}/result"
    assert stranger.put(path, json=agent_result(START)).status_code == 404
    inflated = agent.put(path, json=agent_result(START, {"pga_gal": 2000}))
    assert inflated.json()["code"] == "agent_result_refused"
    for _ in range(2):
        ok(agent.put(path, json=agent_result(START)))

    assert len(ok(operator.get(f"/sites/{camera['site_id']}/measurements"))["items"]) == 1
    assert ok(agent.post("/agent/check-ins", json={"health": STREAMING}))["pulls"] == []


def test_health_is_shown_to_the_owner_and_the_agency_only(service, new_agent):
    operator, camera, _ = new_agent()
    query = {"camera_id": camera["id"], "state": "streaming"}
    for client in (operator, service.client("agency")):
        [health] = ok(client.get("/camera-health", params=query))["items"]
        assert STREAMING.items() <= health.items()
    assert ok(service.client("operator").get("/camera-health"))["items"] == []
