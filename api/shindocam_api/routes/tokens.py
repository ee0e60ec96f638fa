"""Bearer tokens, for programs and for the agent in a shop."""

from datetime import datetime, timedelta
from typing import Literal, Self
from uuid import UUID

import sqlalchemy as sa
from pydantic import Field, model_validator

from shindocam_api.access import Member
from shindocam_api.database import Db
from shindocam_api.fields import Given, Name, Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store import accounts, sites
from shindocam_store.tables.accounts import Scope, Token

router = resource("accounts")


class NewToken(Given):
    name: Name
    scope: Literal["full", "read", "camera"] = "full"
    camera_id: UUID | None = None
    lifetime_days: float | None = Field(None, gt=0, le=3650)

    @model_validator(mode="after")
    def _camera_goes_with_its_scope(self) -> Self:
        if (self.scope == "camera") != (self.camera_id is not None):
            raise ValueError("Give camera_id with the scope `camera`, and with no other")
        return self


class TokenOut(Shown):
    id: UUID
    name: str
    scope: Scope
    camera_id: UUID | None
    created_at: datetime
    expires_at: datetime | None


class IssuedToken(TokenOut):
    token: str = Field(description="Shown this once.")


@router.post("/tokens", status_code=201)
def create_token(caller: Member, session: Db, new: NewToken) -> IssuedToken:
    if new.camera_id:
        sites.own_camera(session, new.camera_id, caller)
    lifetime = timedelta(days=new.lifetime_days) if new.lifetime_days else None
    row, secret = accounts.issue_token(
        session, caller.user_id, new.name, new.scope, camera_id=new.camera_id, lifetime=lifetime
    )
    return IssuedToken(**dict(TokenOut.model_validate(row)), token=secret)


@router.get("/tokens", response_model=Page[TokenOut])
def list_tokens(caller: Member, session: Db, paging: Paging) -> Rows[Token]:
    """Your own; an administrator sees everybody's."""
    query = sa.select(Token).where(Token.scope != "session")
    if caller.role != "admin":
        query = query.where(Token.user_id == caller.user_id)
    return paging.newest_first(session, query, Token.created_at)


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_token(caller: Member, session: Db, token_id: UUID) -> None:
    accounts.revoke_token(session, token_id, caller)
