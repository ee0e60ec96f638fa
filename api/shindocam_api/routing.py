"""What every route does before it reads a body and after it has answered."""

import hashlib
from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import APIRouter, Request, Response, params
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute

from shindocam.formats.files import MEGABYTE
from shindocam_api import limits
from shindocam_api.access import Rule, identify
from shindocam_store.callers import Caller
from shindocam_store.files import require_room
from shindocam_store.settings import settings

TAKES_FOOTAGE = {"x-takes-footage": True}
"""As a route's `openapi_extra`, this gives it the size limit of a clip."""


def resource(tag: str) -> APIRouter:
    return APIRouter(route_class=GuardedRoute, tags=[tag])


class GuardedRoute(APIRoute):
    """FastAPI reads a whole body before its dependencies run, so a stranger is stopped here."""

    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        super().__init__(path, endpoint, **options)
        rules = _rules(self.dependant)
        if len(rules) != 1:
            raise TypeError(f"{path} must take one access rule, such as `caller: Member`.")
        self.rule = rules.pop()
        self.openapi_extra = {**(self.openapi_extra or {}), "x-audience": list(self.rule.audience)}
        if "public" in self.rule.audience:
            self.openapi_extra["security"] = [{}]

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            caller = request.state.caller = await identify(request)
            if not caller.oversees:
                who = str(caller.camera_id or caller.user_id or limits.client_address(request))
                limits.require_rate(settings().requests_per_minute, "requests", who)
            self.rule.enforce(caller, request.method)
            request = limits.capped(request, self._body_limit_bytes(caller))
            if self._takes_footage:
                require_room(limits.declared_bytes(request))
            return _conditional(request, await handle(request))

        return guarded

    @property
    def _takes_footage(self) -> bool:
        return TAKES_FOOTAGE.keys() <= (self.openapi_extra or {}).keys()

    def _body_limit_bytes(self, caller: Caller) -> float:
        if self._takes_footage:
            return settings().max_clip_mb * MEGABYTE
        if caller.scope is None:
            return limits.MAX_PUBLIC_JSON_BYTES
        if self.body_field and isinstance(self.body_field.field_info, params.File):
            return settings().max_import_mb * MEGABYTE
        return limits.MAX_JSON_BYTES


def _rules(dependant: Dependant) -> set[Rule]:
    if isinstance(dependant.call, Rule):
        return {dependant.call}
    return {rule for child in dependant.dependencies for rule in _rules(child)}


def _conditional(request: Request, response: Response) -> Response:
    """Give a GET an ETag, and answer 304 to a client that has it already."""
    response.headers.setdefault("Cache-Control", "private, no-cache")
    if request.method != "GET" or response.status_code != 200 or not hasattr(response, "body"):
        return response
    if "ETag" not in response.headers:
        # Weak, because the body may yet be compressed.
        response.headers["ETag"] = f'W/"{hashlib.sha256(response.body).hexdigest()[:32]}"'
    if response.headers["ETag"] not in request.headers.get("If-None-Match", ""):
        return response
    kept = {name: response.headers[name] for name in ("ETag", "Cache-Control")}
    return Response(status_code=304, headers=kept)
