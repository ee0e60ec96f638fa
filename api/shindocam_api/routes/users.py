"""Accounts."""

from datetime import datetime
from uuid import UUID

import sqlalchemy as sa
from fastapi import Request

from shindocam.errors import InputError
from shindocam_api.access import Admin, Anyone, Member
from shindocam_api.database import Db
from shindocam_api.fields import Given, Name, Password, Shown
from shindocam_api.limits import client_address, require_rate
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.problems import RefusalError
from shindocam_api.routing import resource
from shindocam_store import accounts, audit, deletion
from shindocam_store.settings import settings
from shindocam_store.tables.accounts import Role, User

router = resource("accounts")


class NewUser(Given):
    username: Name
    password: Password
    role: Role = "operator"


class RoleChange(Given):
    role: Role


class PasswordChange(Given):
    current_password: Password
    new_password: Password


class UserOut(Shown):
    id: UUID
    username: str
    role: Role
    created_at: datetime


@router.post("/users", status_code=201, response_model=UserOut)
def create_user(caller: Anyone, session: Db, request: Request, new: NewUser) -> User:
    """An administrator adds any account. Anyone may become an operator, where sign-up is open."""
    if caller.role != "admin" or caller.scope == "read":
        if new.role != "operator" or not settings().allow_signup:
            message = "This account cannot be opened here: ask an administrator for one."
            raise RefusalError("signup_closed", message, status=403)
        require_rate(settings().logins_per_minute, "signups", client_address(request))
    user = accounts.create_user(session, new.username, new.password, new.role)
    audit.record(session, caller.user_id or user.id, "user.created", user.id, role=user.role)
    return user


@router.get("/users", response_model=Page[UserOut])
def list_users(caller: Admin, session: Db, paging: Paging) -> Rows[User]:
    return paging.newest_first(session, sa.select(User), User.created_at)


@router.patch("/users/{user_id}", response_model=UserOut)
def change_role(caller: Admin, session: Db, user_id: UUID, change: RoleChange) -> User:
    user = accounts.get_user(session, user_id)
    accounts.set_role(session, user, change.role, caller)
    return user


@router.delete("/users/{user_id}", status_code=204)
def delete_user(caller: Admin, session: Db, user_id: UUID) -> None:
    deletion.delete_user(session, accounts.get_user(session, user_id), caller)


@router.get("/me", response_model=UserOut)
def read_me(caller: Member, session: Db) -> User:
    return accounts.get_user(session, caller.user_id)


@router.put("/me/password", status_code=204)
def change_password(caller: Member, session: Db, change: PasswordChange) -> None:
    require_rate(settings().logins_per_minute, "password changes", str(caller.user_id))
    user = accounts.get_user(session, caller.user_id)
    if not accounts.has_password(user, change.current_password):
        raise InputError("wrong_password", "current_password is wrong: type it again.")
    accounts.set_password(session, user, change.new_password, caller)


@router.delete("/me", status_code=204)
def delete_me(caller: Member, session: Db) -> None:
    """Deletes the account with its sites, footage and measurements."""
    deletion.delete_user(session, accounts.get_user(session, caller.user_id), caller)
