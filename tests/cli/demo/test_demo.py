import re
import signal
import subprocess
import sys
from contextlib import contextmanager

import httpx
import psutil
import pytest

from shindocam_cli.demo.shops import shops
from tests.support.waiting import free_port, wait_for


def demo_command(data, port):
    return [sys.executable, "-m", "shindocam_cli", "demo", f"--data={data}", f"--port={port}"]


@contextmanager
def visiting(data):
    """Starts the demo, and uses nothing but what it prints. Leaving is a Ctrl-C."""
    with subprocess.Popen(
        demo_command(data, free_port()), stdout=subprocess.PIPE, text=True
    ) as demo:
        try:
            welcome = ""
            while "Ctrl-C" not in welcome:
                welcome += demo.stdout.readline() or pytest.fail(f"The demo ended: {welcome}")
            with httpx.Client(
                base_url=re.search(r"Open (\S+)", welcome)[1] + "/api/v1",
                headers={"Authorization": "Bearer " + re.search(r"token +(\S+)", welcome)[1]},
                timeout=120,
                trust_env=False,
            ) as admin:
                yield welcome, admin
            parts = psutil.Process(demo.pid).children(recursive=True)
            demo.send_signal(signal.SIGINT)
            assert demo.wait(timeout=120) == 0
            wait_for(lambda: not any(map(is_running, parts)))
        finally:
            demo.kill()


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def measured_sites(admin, at_least):
    def read():
        events = admin.get("/events").json()["items"]
        found = events and admin.get(f"/events/{events[0]['id']}/sites").json()["features"]
        return [site["properties"] for site in found] if len(found) >= at_least else None

    return wait_for(read, timeout_s=300, every_s=1)


def signs_in(admin, welcome):
    username, password = re.search(r"(demo-agency) +password (\S+)", welcome).groups()
    credentials = {"username": username, "password": password}
    headers = {"X-Requested-With": "shindocam"}
    url = admin.base_url.join("sessions")
    return httpx.post(
        url, json=credentials, headers=headers, timeout=120, trust_env=False
    ).is_success


def test_the_demo_measures_its_shops_and_carries_on_after_ctrl_c(tmp_path):
    truth = {shop.name: shop.true_intensity for shop in shops()}
    with visiting(tmp_path) as (welcome, admin):
        assert "SIMULATED" in welcome
        assert signs_in(admin, welcome)
        for site in measured_sites(admin, at_least=1):
            assert site["intensity"] == pytest.approx(truth[site["name"]], abs=0.3)
        [event] = admin.get("/events").json()["items"]
        assert event["simulated"]

        def get(resource):
            return admin.get(f"/events/{event['id']}/{resource}").json()

        assert len(get("stations")["features"]) == 14
        wait_for(lambda: (get("comparison").get("nearby") or {}).get("stations"), every_s=1)
        assert all("schematic" in area["name"] for area in get("municipalities")["items"])
        assert get("facilities")["total"] == 48

        rival = subprocess.run(demo_command(tmp_path, admin.base_url.port), capture_output=True)
        assert rival.returncode == 2
        assert b"is in use" in rival.stderr
        registered = len(admin.get("/sites").json()["items"])
        old_token = admin.headers["Authorization"]

    with visiting(tmp_path) as (new_welcome, admin):
        assert signs_in(admin, new_welcome)
        assert not signs_in(admin, welcome)
        assert admin.get("/me", headers={"Authorization": old_token}).status_code == 401
        measured_sites(admin, at_least=registered + 1)
        assert [found["id"] for found in admin.get("/events").json()["items"]] == [event["id"]]
        sites = admin.get("/sites").json()["items"]
        assert len({site["name"] for site in sites}) == len(sites)
        [camera] = admin.get(f"/sites/{sites[-1]['id']}/cameras").json()["items"]
        assert len(admin.get(f"/cameras/{camera['id']}/clips").json()["items"]) == 1
