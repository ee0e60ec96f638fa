"""The demo's accounts. No password is written anywhere: each start makes new ones."""

import secrets
from dataclasses import dataclass
from typing import get_args

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam_store import accounts
from shindocam_store.callers import Caller
from shindocam_store.database import transaction
from shindocam_store.tables.accounts import Role, Token
from shindocam_store.tables.events import Event
from shindocam_store.tables.sites import Site

TOKEN_NAME = "demo"


@dataclass(frozen=True)
class Account:
    username: str
    password: str
    token: str


def require_no_real_data() -> None:
    """Made-up shops and stations must never mingle with a working network's."""
    with transaction() as session:
        in_use = any(session.scalar(sa.select(table.id).limit(1)) for table in (Site, Event))
        if in_use and not accounts.find_user(session, _username("admin")):
            raise InputError(
                "not_demo_data",
                "This database holds sites or earthquakes that are not the demo's: give the demo "
                "its own folder with --data, and leave SHINDOCAM_DATABASE_URL unset.",
            )


def open_accounts() -> dict[Role, Account]:
    with transaction() as session:
        return {role: _open(session, role) for role in get_args(Role)}


def _open(session: Session, role: Role) -> Account:
    username, password = _username(role), secrets.token_hex(6)
    if user := accounts.find_user(session, username):
        user.role = role
        accounts.set_password(session, user, password, Caller())
        session.execute(sa.delete(Token).filter_by(user_id=user.id, name=TOKEN_NAME))
    else:
        user = accounts.create_user(session, username, password, role)
    return Account(username, password, accounts.issue_token(session, user.id, TOKEN_NAME)[1])


def _username(role: Role) -> str:
    return f"demo-{role}"
