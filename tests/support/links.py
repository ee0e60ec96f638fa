"""Things to stand between a camera and its viewer, all on loopback."""

import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

from shindocam.streams.rtsp.messages import Message, Splitter


@contextmanager
def serving(handle, host="127.0.0.1"):
    """Call `handle(socket)` for each connection, and give the port."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                handle(self.request)

    class Server(socketserver.ThreadingTCPServer):
        daemon_threads = True
        request_queue_size = 64

    with Server((host, 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


class Link:
    """A TCP path to a port. Set `up` to False to break it."""

    def __init__(self, to_port, rewrite=None, breaks_at=None):
        """`rewrite` gets each message and media frame from the far end, and may alter it.

        The link breaks by itself when the near end sends something that begins with `breaks_at`.
        """
        self.breaks_at = breaks_at
        self._to_port = to_port
        self._rewrite = rewrite
        self._serving = serving(self._carry)
        self.up = True
        self.sent = bytearray()
        """All that the near end sent."""

    def __enter__(self):
        self.port = self._serving.__enter__()
        return self

    def __exit__(self, *error):
        self.up = False
        self._serving.__exit__(*error)

    def _carry(self, near):
        splitter = Splitter()
        with socket.create_connection(("127.0.0.1", self._to_port)) as far:
            while self.up:
                for source in select.select([near, far], [], [], 0.05)[0]:
                    data = source.recv(65536)
                    if self.breaks_at and data.startswith(self.breaks_at):
                        self.up = False
                    if not data or not self.up:
                        return
                    if source is near:
                        self.sent += data
                    if source is far and self._rewrite:
                        data = b"".join(
                            _encode(self._rewrite(item)) for item in splitter.feed(data)
                        )
                    (far if source is near else near).sendall(data)


def _encode(item):
    if isinstance(item, bytes):
        return item
    headers = tuple(header for header in item.headers if header[0] != "Content-Length")
    return Message(item.first_line, headers, item.body).encode()


def answering(reply):
    """A handler that gives every RTSP request the same reply."""

    def handle(connection):
        while connection.recv(65536):
            connection.sendall(reply.encode())

    return handle


@contextmanager
def tripwire(host="127.0.0.2"):
    """A port that must get no connection."""
    with socket.create_server((host, 0)) as listener:
        yield listener.getsockname()[1]
        assert not select.select([listener], [], [], 0)[0], "something connected"
