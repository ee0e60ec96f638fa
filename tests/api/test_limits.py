import socket

import pytest

from tests.support.service import Service, ok

LOGIN = {"username": "desk", "password": "long enough words"}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    limits = {"requests_per_minute": 40, "logins_per_minute": 3, "max_clip_mb": 0.1}
    with Service(tmp_path_factory.mktemp("limits"), allow_signup="false", **limits) as strict:
        yield strict


def status_after_head_alone(service, path, size_bytes, authorization=None):
    head = f"POST /api/v1{path} HTTP/1.1\r\nHost: x\r\nContent-Length: {size_bytes}\r\n"
    head += "Content-Type: multipart/form-data; boundary=x\r\n"
    head += f"Authorization: {authorization}\r\n" if authorization else ""
    with socket.create_connection(("127.0.0.1", service.port), timeout=60) as connection:
        connection.sendall(f"{head}\r\n".encode())
        return int(connection.recv(99).split()[1])


def test_a_body_that_will_be_refused_is_not_waited_for(service):
    clips, token = (
        f"/cameras/{service.camera()['id']}/clips",
        service.admin.headers["Authorization"],
    )
    assert status_after_head_alone(service, clips, 1000) == 401
    assert status_after_head_alone(service, clips, 200_000, token) == 413
    assert status_after_head_alone(service, "/sites", 10**7, token) == 413
    assert status_after_head_alone(service, "/sessions", 10**5) == 413


def test_a_body_of_unstated_length_is_cut_off_at_the_limit(service):
    part = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n'
    answer = service.admin.post(
        f"/cameras/{service.camera()['id']}/clips",
        content=iter([part, bytes(150_000)]),
        headers={"Content-Type": "multipart/form-data; boundary=x"},
    )
    assert (answer.status_code, "0.1 MB" in answer.json()["detail"]) == (413, True)


def test_a_form_cannot_fill_the_memory_with_fields(service):
    fields = {f"field{number}": "x" for number in range(11)}
    address = f"/cameras/{service.camera()['id']}/clips"
    assert service.admin.post(address, files={"file": b"clip"}, data=fields).status_code == 400


def test_sign_up_is_closed_until_the_administrator_opens_it(service):
    assert service.public.post("/users", json=LOGIN).json()["code"] == "signup_closed"


def test_guessing_a_password_is_cut_short(service):
    ok(service.admin.post("/users", json=LOGIN))
    guesses = [service.public.post("/sessions", json=LOGIN | {"password": "no"}) for _ in range(4)]
    assert [guess.status_code for guess in guesses] == [401, 401, 401, 429]
    assert service.public.post("/sessions", json=LOGIN).status_code == 429
    elsewhere = {"X-Forwarded-For": "127.0.0.2"}
    assert service.client_for(None).post("/sessions", json=LOGIN, headers=elsewhere).is_success


def test_one_account_that_floods_does_not_shut_out_another(service):
    flooder = service.client("operator")
    answers = [flooder.get("/config") for _ in range(41)]
    assert [answer.status_code for answer in answers] == [200] * 40 + [429]
    assert 1 <= int(answers[-1].headers["Retry-After"]) <= 60
    assert service.client("operator").get("/config").status_code == 200


def test_the_last_administrator_cannot_leave(service):
    assert service.admin.delete("/me").json()["code"] == "last_admin"
