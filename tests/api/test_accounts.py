import secrets

import pytest
import sqlalchemy as sa

from shindocam_store.tables.accounts import Token
from shindocam_store.tables.base import now
from tests.support.service import ok

FROM_OUR_PAGE = {"X-Requested-With": "shindocam"}
SITE = {"name": "Shop", "lat": 34.8, "lon": 135.56}


@pytest.fixture
def credentials(service):
    given = {"username": f"shop-{secrets.token_hex(4)}", "password": "long enough words"}
    ok(service.public.post("/users", json=given))
    return given


def signed_in(service, credentials):
    browser = service.client_for(None)
    ok(browser.post("/sessions", json=credentials))
    return browser


def audited(service, subject_id):
    entries = ok(service.admin.get("/audit", params={"limit": 1000}))["items"]
    return [entry["action"] for entry in reversed(entries) if entry["subject_id"] == subject_id]


def test_a_session_cookie_changes_nothing_without_our_pages_header(service, credentials):
    browser = service.client_for(None)
    cookie = browser.post("/sessions", json=credentials).headers["Set-Cookie"].lower()
    assert "httponly" in cookie and "samesite=strict" in cookie
    assert browser.post("/sites", json=SITE).status_code == 401
    assert browser.post("/sites", json=SITE, headers=FROM_OUR_PAGE).status_code == 201
    preflight = {"Origin": "http://127.0.0.2", "Access-Control-Request-Method": "POST"}
    assert "Access-Control-Allow-Origin" not in browser.options("/sites", headers=preflight).headers


def test_signing_out_ends_the_session_on_the_server(service, credentials):
    browser = signed_in(service, credentials)
    copied = {"Cookie": f"shindocam_session={browser.cookies['shindocam_session']}"}
    assert service.public.get("/me", headers=copied).status_code == 200
    ok(browser.delete("/sessions/current", headers=FROM_OUR_PAGE))
    assert service.public.get("/me", headers=copied).status_code == 401


def test_a_new_password_ends_the_other_sessions(service, credentials):
    phone, desk = signed_in(service, credentials), signed_in(service, credentials)
    change = {"current_password": credentials["password"], "new_password": "other long words"}
    ok(desk.put("/me/password", json=change, headers=FROM_OUR_PAGE))
    assert (phone.get("/me").status_code, desk.get("/me").status_code) == (401, 200)


def test_capitals_and_full_width_letters_name_the_same_user(service, credentials):
    typed = credentials | {"username": credentials["username"].replace("shop", "Ｓhop")}
    assert service.public.post("/users", json=typed).json()["code"] == "username_taken"
    assert ok(signed_in(service, typed).get("/me"))["username"] == credentials["username"]


def test_nobody_signs_up_as_an_agency(service):
    wish = {"username": "desk", "password": "long enough words", "role": "agency"}
    assert service.public.post("/users", json=wish).status_code == 403
    assert service.client("agency").post("/users", json=wish).status_code == 403


def test_a_refused_password_is_not_repeated(service):
    answer = service.public.post("/users", json={"username": "x", "password": "hunter2" * 999})
    assert (answer.status_code, "hunter2" in answer.text) == (422, False)


def test_a_token_keeps_to_its_scope_until_it_is_revoked(service):
    operator = service.client("operator")
    issued = ok(operator.post("/tokens", json={"name": "dashboard", "scope": "read"}))
    program = service.client_for(issued["token"])
    assert program.get("/sites").status_code == 200
    assert program.post("/tokens", json={"name": "wider"}).json()["code"] == "read_only_token"
    assert issued["token"] not in operator.get("/tokens").text
    with service.transaction() as session:
        assert issued["token"] not in str(session.execute(sa.select(Token.__table__)).all())

    ok(operator.delete(f"/tokens/{issued['id']}"))
    assert program.get("/sites").status_code == 401


def test_a_token_expires(service):
    issued = ok(service.admin.post("/tokens", json={"name": "brief", "lifetime_days": 1}))
    program = service.client_for(issued["token"])
    assert program.get("/me").status_code == 200
    with service.transaction() as session:
        session.execute(sa.update(Token).filter_by(name="brief").values(expires_at=now()))
    assert program.get("/me").status_code == 401


def test_a_change_of_role_holds_at_once_and_is_audited(service):
    colleague = service.client("operator")
    user_id = ok(colleague.get("/me"))["id"]
    ok(service.admin.patch(f"/users/{user_id}", json={"role": "agency"}))
    assert colleague.get("/queue").status_code == 200
    assert audited(service, user_id) == ["user.role_changed"]


def test_a_deleted_account_takes_its_sites_and_footage_along(service):
    operator, event = service.client("operator"), service.event()
    user_id, camera = ok(operator.get("/me"))["id"], service.camera(operator)
    content = secrets.token_bytes(64)
    service.finished(service.upload(camera, content, operator))
    service.measure(camera, event)

    def copies():
        return [p for p in (service.data / "files/footage").iterdir() if p.stat().st_size == 64]

    assert [path.read_bytes() for path in copies()] == [content]
    ok(operator.delete("/me"))
    assert copies() == []
    assert operator.get("/me").status_code == 401
    assert ok(service.admin.get(f"/events/{event['id']}/sites"))["features"] == []
    assert audited(service, user_id) == ["user.deleted"]
