"""Users, their passwords and their tokens."""

import hashlib
import secrets
import threading
import unicodedata
from datetime import timedelta
from uuid import UUID

import sqlalchemy as sa
from pwdlib import PasswordHash
from sqlalchemy.orm import Session

from shindocam.errors import InputError
from shindocam_store import audit
from shindocam_store.callers import Caller
from shindocam_store.errors import ConflictError, NotFoundError
from shindocam_store.tables.accounts import Role, Scope, Token, User
from shindocam_store.tables.base import now

SHORTEST_PASSWORD = 10
_ARGON2 = PasswordHash.recommended()
# Each hash takes 64 MB, so a crowd at the door must not all be hashed at once.
_HASHING = threading.Semaphore(4)


def create_user(session: Session, username: str, password: str | None, role: Role) -> User:
    password_hash = None if password is None else _hash(password)
    user = User(username=folded(username), password_hash=password_hash, role=role)
    session.add(user)
    try:
        session.flush()
    except sa.exc.IntegrityError:
        raise ConflictError(
            "username_taken", "That username is taken: sign in, or choose another."
        ) from None
    return user


def get_user(session: Session, user_id: UUID | None) -> User:
    if user := session.get(User, user_id):
        return user
    raise NotFoundError("user")


def find_user(session: Session, username: str) -> User | None:
    return session.scalar(sa.select(User).where(User.username == folded(username)))


def folded(username: str) -> str:
    """Phones capitalise and Japanese keyboards type full width; neither makes another user."""
    return unicodedata.normalize("NFKC", username).strip().casefold()


def has_password(user: User | None, password: str) -> bool:
    with _HASHING:
        if user is None or user.password_hash is None:
            # Spend the same time, so that the clock does not tell which usernames exist.
            _ARGON2.hash(password)
            return False
        return _ARGON2.verify(password, user.password_hash)


def set_password(session: Session, user: User, password: str, by: Caller) -> None:
    """Also ends the user's other sessions."""
    user.password_hash = _hash(password)
    session.execute(
        sa.delete(Token).where(
            Token.user_id == user.id, Token.scope == "session", Token.id != by.token_id
        )
    )
    audit.record(session, by.user_id, "user.password_changed", user.id)


def set_role(session: Session, user: User, role: Role, by: Caller) -> None:
    if role != user.role:
        require_another_admin(session, user)
        audit.record(session, by.user_id, "user.role_changed", user.id, old=user.role, new=role)
        user.role = role


def require_another_admin(session: Session, leaving: User) -> None:
    others = sa.exists().where(User.role == "admin", User.id != leaving.id)
    if leaving.role == "admin" and not session.scalar(sa.select(others)):
        raise ConflictError("last_admin", "This is the last administrator: appoint another first.")


def issue_token(
    session: Session,
    user_id: UUID | None,
    name: str,
    scope: Scope = "full",
    *,
    camera_id: UUID | None = None,
    lifetime: timedelta | None = None,
) -> tuple[Token, str]:
    """The row and the secret, which is not stored and cannot be shown again."""
    secret = f"shindo_{secrets.token_urlsafe(32)}"
    token = Token(
        user_id=user_id,
        digest=_digest(secret),
        name=name,
        scope=scope,
        camera_id=camera_id,
        expires_at=now() + lifetime if lifetime else None,
    )
    session.add(token)
    session.flush()
    return token, secret


def revoke_token(session: Session, token_id: UUID | None, by: Caller) -> None:
    token = session.get(Token, token_id)
    if token is None or (token.user_id != by.user_id and by.role != "admin"):
        raise NotFoundError("token")
    session.delete(token)
    if token.scope != "session":
        audit.record(session, by.user_id, "token.revoked", token.id)


def identify(session: Session, secret: str) -> Caller | None:
    token = session.scalar(sa.select(Token).where(Token.digest == _digest(secret)))
    if token is None or (token.expires_at and token.expires_at <= now()):
        return None
    # A camera's token sits on a box in a shop, so it carries none of its owner's rights.
    role = None if token.scope == "camera" else token.user.role
    return Caller(token.user_id, role, token.scope, token.id, token.camera_id)


def delete_expired_tokens(session: Session) -> None:
    session.execute(sa.delete(Token).where(Token.expires_at <= now()))


def _hash(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise InputError(
            "password_too_short", f"Choose a password of at least {SHORTEST_PASSWORD} characters."
        )
    with _HASHING:
        return _ARGON2.hash(password)


def _digest(secret: str) -> str:
    # A token is 256 random bits, so a fast hash protects it as well as a slow one.
    return hashlib.sha256(secret.encode()).hexdigest()
