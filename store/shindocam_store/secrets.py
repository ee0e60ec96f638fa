"""Encrypts what the service must be able to read again, such as a camera's password."""

import base64
import hashlib
import os
import secrets
import tempfile
from contextlib import suppress

from cryptography.fernet import Fernet, InvalidToken

from shindocam.errors import InputError
from shindocam_store.settings import settings


def encrypt(secret: str) -> str:
    return _cipher().encrypt(secret.encode()).decode()


def decrypt(ciphertext: str) -> str:
    try:
        return _cipher().decrypt(ciphertext).decode()
    except InvalidToken:
        raise InputError(
            "secret_key_changed",
            "This was stored under another secret key: restore that key, or enter it again.",
        ) from None


def _cipher() -> Fernet:
    given = settings().secret_key
    key = given.get_secret_value() if given else _generated_key()
    return Fernet(base64.urlsafe_b64encode(hashlib.sha256(key.encode()).digest()))


def _generated_key() -> str:
    path = settings().folder() / "secret.key"
    if not path.exists():
        # A link appears whole or not at all, so two processes cannot end up with two keys.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(32))
            draft.flush()
            os.fsync(draft.fileno())
            path.hardlink_to(draft.name)
    return path.read_text().strip()
