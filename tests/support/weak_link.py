"""A loopback relay to the service that fails as a phone's connection does."""

import socket
import socketserver
import threading
from contextlib import contextmanager, suppress


class WeakLink(socketserver.ThreadingTCPServer):
    """It goes down partway through the body of a PATCH, and stays down until restored."""

    daemon_threads = True

    def __init__(self, port, fails_after_bytes):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.url = f"http://127.0.0.1:{self.server_address[1]}"
        self.service_port, self.fails_after_bytes = port, fails_after_bytes
        self.down = False

    def restore(self, fails_after_bytes=None):
        self.down, self.fails_after_bytes = False, fails_after_bytes


class _Relay(socketserver.BaseRequestHandler):
    def handle(self):
        link, patched_bytes = self.server, None
        with socket.create_connection(("127.0.0.1", link.service_port)) as service:
            threading.Thread(target=_copy, args=(service, self.request), daemon=True).start()
            with suppress(OSError):
                while (chunk := self.request.recv(4096)) and not link.down:
                    service.sendall(chunk)
                    if chunk.startswith(b"PATCH "):
                        patched_bytes = 0
                    if patched_bytes is not None and link.fails_after_bytes:
                        patched_bytes += len(chunk)
                        link.down = patched_bytes > link.fails_after_bytes
                service.shutdown(socket.SHUT_RDWR)


def _copy(source, sink):
    with suppress(OSError):
        while chunk := source.recv(65536):
            sink.sendall(chunk)
        sink.shutdown(socket.SHUT_RDWR)


@contextmanager
def weak_link(port, fails_after_bytes):
    with WeakLink(port, fails_after_bytes) as link:
        threading.Thread(target=link.serve_forever, daemon=True).start()
        try:
            yield link
        finally:
            link.shutdown()
