"""Walks every route in the OpenAPI schema with every role."""

import base64
import re
from uuid import uuid4

import pytest

from shindocam_api.routing import resource
from tests.support.service import ok

# The least role for each route, stated here apart from the code. A new route must be added.
RULES = {
    "public": """
        GET /health /config /legends /avs30 /boundaries /sessions/current /events /events/{}
        GET /events/{}/sites /events/{}/stations /events/{}/maps /events/{}/point
        GET /events/{}/comparison /events/{}/municipalities /events/{}/products/{}
        GET /events/{}/tiles/{}/{}/{}/{}.png /sites/{} /sites/{}/measurements
        GET /measurements/{} /measurements/{}/waveform /measurements/{}/spectrum
        POST /users /sessions
        DELETE /sessions/current
        OPTIONS /uploads
    """,
    "operator": """
        GET /me /tokens /sites /sites/{}/cameras /sites/{}/history /camera-health /cameras/{}
        GET /cameras/{}/clips /cameras/{}/pulls /cameras/{}/pulls/{} /cameras/{}/source
        GET /cameras/{}/source/tests/{} /cameras/{}/source/tests/{}/still
        GET /clips/{} /clips/{}/still /uploads/{}
        POST /tokens /sites /sites/{}/cameras /cameras/{}/clips /cameras/{}/calibrations /uploads
        POST /cameras/{}/pulls /cameras/{}/source/tests /clips/{}/analyses /events/{}/facilities
        PUT /me/password /cameras/{}/source
        PATCH /sites/{} /cameras/{} /clips/{} /uploads/{}
        DELETE /me /tokens/{} /sites/{} /cameras/{} /cameras/{}/source /clips/{}/footage /uploads/{}
        HEAD /uploads/{}
    """,
    "agency": """
        GET /metrics /queue /webhooks /webhooks/{}/deliveries
        GET /events/{}/review /events/{}/facilities
        POST /events /events/imports /events/{}/records /avs30 /boundaries /facilities
        POST /webhooks /webhooks/{}/tests
        PUT /sites/{}/review /events/{}/review/{}
        PATCH /events/{}
        DELETE /avs30 /boundaries /facilities /webhooks/{} /events/{}/records /events/{}/review/{}
    """,
    "admin": """
        GET /users /audit
        PATCH /users/{}
        DELETE /users/{}
    """,
    "camera": """
        POST /agent/check-ins
        PUT /agent/pulls/{}/result
    """,
}
LEAST_ROLE = {
    (method, path): role
    for role, lines in RULES.items()
    for method, *paths in map(str.split, lines.strip().splitlines())
    for path in paths
}
ADMITTED = {
    "public": {"public", "camera", "operator", "agency", "admin"},
    "operator": {"operator", "agency", "admin"},
    "agency": {"agency", "admin"},
    "admin": {"admin"},
    "camera": {"camera"},
}
TUS = {"Tus-Resumable": "1.0.0", "Upload-Offset": "0"}


def operations(service):
    paths = ok(service.public.get(f"{service.url}/openapi.json"))["paths"]
    return [(method.upper(), path) for path in paths for method in paths[path]]


def shape(path):
    return re.sub(r"\{\w+\}", "{}", path.removeprefix("/api/v1"))


def address(service, path, ids):
    return service.url + re.sub(r"\{(\w+)\}", lambda name: ids.get(name[1], str(uuid4())), path)


def client_in(service, role):
    if role != "camera":
        return service.public if role == "public" else service.client(role)
    token = {"name": "agent", "scope": "camera", "camera_id": service.camera()["id"]}
    return service.client_for(ok(service.admin.post("/tokens", json=token))["token"])


@pytest.mark.parametrize("role", ADMITTED)
def test_each_route_admits_exactly_the_roles_stated(service, role):
    routes = operations(service)
    assert {(method, shape(path)) for method, path in routes} == LEAST_ROLE.keys()
    client = client_in(service, role)
    for method, path in sorted(routes, key=lambda route: route == ("DELETE", "/api/v1/me")):
        status = client.request(method, address(service, path, {})).status_code
        if role in ADMITTED[LEAST_ROLE[method, shape(path)]]:
            assert status not in (401, 403, 500), (method, path)
        else:
            assert status == (401 if role == "public" else 403), (method, path)


def test_a_read_only_token_changes_nothing(service):
    issued = ok(service.admin.post("/tokens", json={"name": "dashboard", "scope": "read"}))
    reader = service.client_for(issued["token"])
    for method, path in operations(service):
        if method not in ("GET", "HEAD") and LEAST_ROLE[method, shape(path)] != "public":
            assert reader.request(method, address(service, path, {})).status_code == 403, path


def test_one_operator_finds_nothing_of_anothers(service, shaken_clip):
    owner, stranger = service.client("operator"), service.client("operator")
    camera = service.camera(owner)
    clip = service.finished(service.upload(camera, shaken_clip.path, owner))
    metadata = f"camera_id {base64.b64encode(camera['id'].encode()).decode()}"
    headers = TUS | {"Upload-Length": "9", "Upload-Metadata": metadata}
    ids = {
        "site_id": camera["site_id"],
        "camera_id": camera["id"],
        "clip_id": clip["id"],
        "measurement_id": clip["measurement"]["id"],
        "upload_id": owner.post("/uploads", headers=headers).headers["Location"].split("/")[-1],
        "token_id": ok(owner.post("/tokens", json={"name": "mine"}))["id"],
    }
    walked = [(m, path) for m, path in operations(service) if any(name in path for name in ids)]
    assert len(walked) > 30
    for method, path in walked:
        url, takes_file = address(service, path, ids), path.endswith(("/clips", "/calibrations"))
        body = {"files": {"file": b"clip"}} if takes_file else {"json": {"name": "Theirs"}}
        assert stranger.request(method, url, headers=TUS, **body).status_code in (403, 404), path
        # The same address does lead somewhere for the owner.
        if method == "GET" and path.count("{") == 1 and not path.endswith("/source"):
            assert owner.get(url).status_code == 200, path

    assert stranger.post("/uploads", headers=headers).status_code == 404
    token = {"name": "agent", "scope": "camera", "camera_id": camera["id"]}
    assert stranger.post("/tokens", json=token).status_code == 404


def test_a_route_without_a_rule_cannot_be_declared():
    with pytest.raises(TypeError, match="access rule"):
        resource("careless").get("/careless")(lambda: None)
