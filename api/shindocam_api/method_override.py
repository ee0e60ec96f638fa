"""tus lets a client that cannot send PATCH or DELETE name the method in a header of a POST."""

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send


class MethodOverride:
    def __init__(self, app: ASGIApp, under: str) -> None:
        self._app, self._under = app, under

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "POST" and scope["path"].startswith(self._under):
            scope = {**scope, "method": Headers(scope=scope).get("X-HTTP-Method-Override", "POST")}
        await self._app(scope, receive, send)
