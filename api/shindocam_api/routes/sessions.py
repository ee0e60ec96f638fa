"""Signing in and out of the web app."""

from datetime import timedelta

from fastapi import Request, Response

from shindocam_api.access import SESSION_COOKIE, Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Given, Name, Password
from shindocam_api.limits import client_address, require_rate
from shindocam_api.problems import RefusalError
from shindocam_api.routes.users import UserOut
from shindocam_api.routing import resource
from shindocam_store import accounts
from shindocam_store.settings import settings
from shindocam_store.tables.accounts import User

SESSION_LIFETIME = timedelta(days=30)
# A mobile carrier puts many phones behind one address, and an agency many desks on one account.
CROWD = 10

router = resource("accounts")


class Credentials(Given):
    username: Name
    password: Password


@router.post("/sessions", status_code=201, response_model=UserOut)
def sign_in(
    caller: Anyone, session: Db, request: Request, response: Response, given: Credentials
) -> User:
    """Sets a cookie, which counts on a changing request only beside `X-Requested-With`."""
    per_minute, address = settings().logins_per_minute, client_address(request)
    username = accounts.folded(given.username)
    require_rate(per_minute * CROWD, "logins", address)
    # Counted by address first, so that one stranger cannot lock an agency out of its account.
    failures = (per_minute, "failed logins", username, address)
    require_rate(*failures, count=False)
    require_rate(per_minute * CROWD, "logins as", username)
    user = accounts.find_user(session, given.username)
    if not accounts.has_password(user, given.password) or user is None:
        require_rate(*failures)
        message = "The username or the password is wrong: type both again."
        raise RefusalError("wrong_credentials", message, status=401)
    _, secret = accounts.issue_token(session, user.id, "web", "session", lifetime=SESSION_LIFETIME)
    response.set_cookie(
        SESSION_COOKIE,
        secret,
        max_age=round(SESSION_LIFETIME.total_seconds()),
        httponly=True,
        samesite="strict",
        secure=request.url.scheme == "https",
    )
    return user


@router.get("/sessions/current", response_model=UserOut | None)
def read_session(caller: Anyone, session: Db) -> User | None:
    """Who is signed in, or null."""
    return accounts.get_user(session, caller.user_id) if caller.role else None


@router.delete("/sessions/current", status_code=204)
def sign_out(caller: Anyone, session: Db, response: Response) -> None:
    if caller.scope == "session":
        accounts.revoke_token(session, caller.token_id, caller)
        response.delete_cookie(SESSION_COOKIE)
