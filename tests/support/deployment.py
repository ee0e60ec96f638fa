"""The services of docker-compose.yml as plain processes, with its commands and environment.

Only the addresses change, to loopback. Each process gets a data folder of its own, so they share
nothing but PostGIS, Redis and an S3 server.
"""

import os
import re
import secrets
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import yaml

from shindocam_cli.embedded.background import wait_until_healthy
from tests.support.service import Service
from tests.support.waiting import free_port, wait_for

COMPOSE_FILE = Path(__file__).parents[2] / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE_FILE.read_text())["services"]
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


class Deployment(Service):
    def __init__(self, folder, postgis, analysis_options=()):
        super().__init__(folder)
        self._analysis_options = analysis_options
        self._s3_port, redis_port = free_port(), free_port()
        self._dotenv = {
            "POSTGRES_PASSWORD": secrets.token_hex(),
            "REDIS_PASSWORD": secrets.token_hex(),
            "SHINDOCAM_SECRET_KEY": secrets.token_hex(),
            "SHINDOCAM_STORAGE_URL": "s3://shindocam",
            "AWS_ENDPOINT": f"http://127.0.0.1:{self._s3_port}",
            "AWS_ALLOW_HTTP": "true",
            "AWS_ACCESS_KEY_ID": secrets.token_hex(8),
            "AWS_SECRET_ACCESS_KEY": secrets.token_hex(),
        }
        self._on_loopback = {
            r"postgis:5432/shindocam": postgis.new_database().split("@")[1],
            r"redis:6379": f"127.0.0.1:{redis_port}",
            r"--appendonly": f"--bind 127.0.0.1 --port {redis_port} --appendonly",
            r"redis-cli": f"redis-cli -p {redis_port}",
            r"^0\.0\.0\.0$": "127.0.0.1",
            r"^8000$": str(self.port),
        }
        self.environment = self._environment("api", self.data / "client")

    def start(self):
        self._start_s3()
        self.run("redis")
        wait_for(lambda: self.healthy("redis"))
        assert self.run("migrations").wait() == 0
        self.run("analysis", *self._analysis_options)
        for name in SERVICES.keys() - {"postgis", "redis", "migrations", "analysis", "api"}:
            self.run(name)
        wait_until_healthy(self.url, self.run("api"))

    def run(self, name, *options):
        folder = self.data / f"{name}-{secrets.token_hex(2)}"
        folder.mkdir(parents=True)
        command = [*map(self._resolved, SERVICES[name]["command"]), *options]
        return self._spawn(command, self._environment(name, folder), folder)

    def healthy(self, name):
        kind, *command = map(self._resolved, SERVICES[name]["healthcheck"]["test"])
        environment = self._environment(name, self.data / "client")
        done = subprocess.run(command, shell=kind == "CMD-SHELL", env=environment)
        return done.returncode == 0

    def _start_s3(self):
        (self.data / "s3" / "shindocam").mkdir(parents=True)
        key = f"{self._dotenv['AWS_ACCESS_KEY_ID']},{self._dotenv['AWS_SECRET_ACCESS_KEY']}"
        command = ["rclone", "serve", "s3", "--quiet", f"--addr=127.0.0.1:{self._s3_port}"]
        environment = {"PATH": PATH, "HOME": str(self.data)}
        self._spawn([*command, f"--auth-key={key}", "s3"], environment, self.data)

        def answers():
            with suppress(httpx.TransportError):
                return httpx.get(self._dotenv["AWS_ENDPOINT"], trust_env=False)
            return None

        wait_for(answers)

    def _spawn(self, command, environment, folder):
        process = subprocess.Popen(
            command, env=environment, cwd=folder, stdout=subprocess.DEVNULL, start_new_session=True
        )
        self._stack.callback(_kill_group, process)
        return process

    def _environment(self, name, folder):
        given = {key: self._resolved(value) for key, value in SERVICES[name]["environment"].items()}
        return {"PATH": PATH} | self._dotenv | given | {"SHINDOCAM_DATA": str(folder)}

    def _resolved(self, text):
        text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda found: self._dotenv[found[1]], text)
        for pattern, address in self._on_loopback.items():
            text = re.sub(pattern, address, text)
        return text.replace("$$", "$")


def _kill_group(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
