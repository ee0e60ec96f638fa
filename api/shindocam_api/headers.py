"""Headers that keep a browser from running, framing or leaking what it should not."""

import re

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shindocam_store.settings import settings

DOCS_PATH = "/docs"


class BrowserGuards:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        base_map = re.match(r"https?://[\w.:-]+", settings().base_map_url)
        pictures = f"'self' data: blob: {base_map[0] if base_map else ''}"
        self._policy = (
            f"default-src 'self'; img-src {pictures}; connect-src {pictures}; "
            "style-src 'self' 'unsafe-inline'; worker-src 'self' blob:; "
            "frame-ancestors 'none'; base-uri 'none'; form-action 'self'"
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                # Swagger UI starts from an inline script.
                inline = "; script-src 'self' 'unsafe-inline'" if scope["path"] == DOCS_PATH else ""
                headers["Content-Security-Policy"] = self._policy + inline
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Referrer-Policy"] = "strict-origin-when-cross-origin"
            await send(message)

        await self._app(scope, receive, send_guarded)
