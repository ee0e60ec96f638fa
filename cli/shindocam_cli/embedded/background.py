"""Runs `shindocam serve` beside a program that wants to talk to it."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

START_S = 180


@contextmanager
def running_service(
    data: Path, port: int, environment: Mapping[str, str] | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    """Enters once the service is healthy. If it cannot start, it says why, and this exits alike."""
    command = [sys.executable, "-m", "shindocam_cli", "serve", f"--data={data}", f"--port={port}"]
    # The service stops when this pipe closes, so it cannot outlive a parent that is killed.
    service = subprocess.Popen(
        [*command, "--until-stdin-closes"],
        env={**os.environ, **(environment or {})},
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
    )
    with service:
        wait_until_healthy(f"http://127.0.0.1:{port}", service)
        yield service


def wait_until_healthy(address: str, service: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + START_S
    with httpx.Client(trust_env=False, timeout=10) as client:
        while service.poll() is None:
            with suppress(httpx.TransportError):
                if client.get(f"{address}/api/v1/health").is_success:
                    return
            if time.monotonic() > deadline:
                raise TimeoutError(f"The service was not healthy within {START_S} s.")
            time.sleep(0.2)
    raise SystemExit(service.returncode)
