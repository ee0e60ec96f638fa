"""The service's processes, as `serve` and `run` both start them."""

import errno
import logging
import socket

from shindocam.errors import InputError

# Longer than the idle limit of common proxies, which would otherwise reuse a closing connection.
KEEP_ALIVE_S = 75
# A container is killed ten seconds after it is asked to stop.
DRAIN_S = 5


def log_to_stderr() -> None:
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = f"Port {port} is in use: stop what holds it, or choose another with --port."
        else:
            message = f"Cannot listen on {host}:{port} ({error.strerror}): check --host and --port."
        raise InputError("cannot_listen", message) from None
    # Connections inherit this. Without it, each answer waits 40 ms between its head and its body.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def run_api(listener: socket.socket) -> None:
    import uvicorn

    from shindocam_api.app import create_app

    config = uvicorn.Config(
        create_app(),
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_keep_alive=KEEP_ALIVE_S,
        timeout_graceful_shutdown=DRAIN_S,
    )
    uvicorn.Server(config).run([listener])
