import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import httpx
import psutil

from shindocam_cli.embedded.background import wait_until_healthy
from tests.support.waiting import free_port, wait_for

SHINDOCAM = Path(sys.executable).with_name("shindocam")


def run(*arguments, **options):
    return subprocess.run([SHINDOCAM, *arguments], capture_output=True, text=True, **options)


@contextmanager
def serving(data, port):
    command = [SHINDOCAM, "serve", "--data", data, "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as service:
        try:
            wait_until_healthy(f"http://127.0.0.1:{port}", service)
            yield service, psutil.Process(service.pid).children(recursive=True)
        finally:
            service.kill()


def all_ended(processes):
    _, alive = psutil.wait_procs(processes, timeout=0.1)
    return all(process.status() == psutil.STATUS_ZOMBIE for process in alive)


def test_survives_a_hard_kill_and_stops_whole_on_ctrl_c(tmp_path):
    # A folder too deep for a socket's path, with characters that a URL would mangle.
    data, port = tmp_path / ("データ 100% #?" * 8), free_port()
    with serving(data, port) as (service, parts):
        listening = [c.laddr for p in parts for c in p.net_connections() if c.status == "LISTEN"]
        assert set(listening) == {("127.0.0.1", port)}
        token = run("token", "create", "--role", "admin", "--data", data).stdout
        second = run("serve", "--data", data, "--port", str(free_port()))
        assert (second.returncode, "already runs" in second.stderr) == (2, True)
        service.kill()
        wait_for(lambda: all_ended(parts))

    with serving(data, port) as (service, parts):
        headers = {"Authorization": f"Bearer {token.removesuffix(chr(10))}"}
        me = httpx.get(f"http://127.0.0.1:{port}/api/v1/me", headers=headers, trust_env=False)
        assert me.json()["role"] == "admin"
        service.send_signal(signal.SIGINT)
        assert service.wait(60) == 0
        assert f"http://127.0.0.1:{port}" in service.stdout.read()
        wait_for(lambda: all_ended(parts))


def test_a_port_in_use_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", "--data", tmp_path, "--port", str(taken.getsockname()[1]))
    assert done.returncode == 2
    (line,) = done.stderr.splitlines()
    assert "choose another with --port" in line
