"""Who may call a route. Its signature says so, as in `def verify(caller: Agency)`."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.security import HTTPBearer

from shindocam_api.problems import RefusalError
from shindocam_store import accounts
from shindocam_store.callers import Caller
from shindocam_store.database import transaction

SESSION_COOKIE = "shindocam_session"
# Another site's page cannot add a header without a CORS preflight, and we answer none.
CSRF_HEADER = "X-Requested-With"
SAFE_METHODS = ("GET", "HEAD", "OPTIONS")

_bearer = HTTPBearer(auto_error=False, scheme_name="token")


@dataclass(frozen=True)
class Rule:
    audience: tuple[str, ...]
    """Of `public`, `camera`, `operator`, `agency` and `admin`."""

    async def __call__(self, request: Request, _: Annotated[object, Depends(_bearer)]) -> Caller:
        caller: Caller = request.state.caller
        return caller

    def enforce(self, caller: Caller, method: str) -> None:
        if "public" in self.audience:
            return
        if caller.scope is None:
            raise _unauthenticated()
        if (caller.role or "camera") not in self.audience:
            message = "Your account or token may not do this: ask an administrator."
            raise RefusalError("forbidden", message, status=403)
        if caller.scope == "read" and method not in SAFE_METHODS:
            message = "This token may only read: use one with the scope `full`."
            raise RefusalError("read_only_token", message, status=403)


Anyone = Annotated[Caller, Depends(Rule(("public", "camera", "operator", "agency", "admin")))]
Member = Annotated[Caller, Depends(Rule(("operator", "agency", "admin")))]
Agency = Annotated[Caller, Depends(Rule(("agency", "admin")))]
Admin = Annotated[Caller, Depends(Rule(("admin",)))]
CameraAgent = Annotated[Caller, Depends(Rule(("camera",)))]


async def identify(request: Request) -> Caller:
    if "Authorization" in request.headers:
        bearer = await _bearer(request)
        caller = await run_in_threadpool(_holder, bearer.credentials) if bearer else None
        if caller is None:
            raise _unauthenticated()
        return caller
    cookie = request.cookies.get(SESSION_COOKIE)
    if cookie and (request.method in SAFE_METHODS or CSRF_HEADER in request.headers):
        # A session that has ended leaves a member of the public, who can still read the map.
        return await run_in_threadpool(_holder, cookie) or Caller()
    return Caller()


def _holder(secret: str) -> Caller | None:
    with transaction() as session:
        return accounts.identify(session, secret)


def _unauthenticated() -> RefusalError:
    message = "Sign in, or send a valid token as `Authorization: Bearer TOKEN`."
    return RefusalError(
        "unauthenticated", message, status=401, headers={"WWW-Authenticate": "Bearer"}
    )
