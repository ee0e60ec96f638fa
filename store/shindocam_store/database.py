"""Connections, transactions and migrations."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.orm import Session, SessionTransaction

from shindocam.errors import InputError
from shindocam_store import dialects
from shindocam_store.settings import settings

log = logging.getLogger(__name__)


def engine() -> sa.Engine:
    given = settings().database_url
    url = given.get_secret_value() if given else settings().folder() / "shindocam.sqlite"
    # A forked process must not share its parent's connections.
    return _engine(url, os.getpid())


@cache
def _engine(url: str | Path, process_id: int) -> sa.Engine:
    if not isinstance(url, str):
        # SQLite would make it readable by everyone, and its journals take after it.
        if not url.exists():
            url.touch(mode=0o600)
        return dialects.create_engine(sa.URL.create("sqlite", database=str(url)))
    if not url.startswith(("postgres", "sqlite")) or "://" not in url:
        raise InputError(
            "bad_setting", "Set SHINDOCAM_DATABASE_URL to postgresql://USER:PASSWORD@HOST/DATABASE."
        )
    return dialects.create_engine(sa.make_url(url))


def new_session() -> Session:
    return Session(engine(), expire_on_commit=False)


@contextmanager
def transaction() -> Iterator[Session]:
    """Commit on leaving, or roll back on an error. Keep it short: SQLite has one writer."""
    with new_session() as session:
        yield session
        session.commit()


def after_commit(session: Session, action: Callable[[], object]) -> None:
    """Run `action` once the transaction is durable. Whatever fails here, a sweep repeats."""
    if not session.in_transaction():
        session.begin()
    session.info.setdefault("after_commit", []).append(action)


@sa.event.listens_for(Session, "after_commit")
def _run_actions(session: Session) -> None:
    if session.in_nested_transaction():
        return
    for action in session.info.pop("after_commit", []):
        try:
            action()
        except Exception as error:
            log.warning("Work after a commit is left to the next sweep: %s", type(error).__name__)


@sa.event.listens_for(Session, "after_transaction_end")
def _forget_actions(session: Session, ended: SessionTransaction) -> None:
    if ended.parent is None:
        session.info.pop("after_commit", None)


def migrate(revision: str = "head") -> None:
    """Bring the database up to `revision`, whole or not at all."""
    from alembic import command, config, util

    alembic = config.Config()
    alembic.set_main_option("script_location", "shindocam_migrations:.")
    try:
        with dialects.migrating(engine()) as connection:
            alembic.attributes["connection"] = connection
            command.upgrade(alembic, revision)
    except util.CommandError:
        raise InputError(
            "newer_data", "These data come from a newer Shindocam: upgrade it to open them."
        ) from None
    except (sa.exc.OperationalError, sa.exc.NotSupportedError, sa.exc.ProgrammingError) as error:
        cause = str(error.orig).splitlines()[0]
        raise InputError(
            "database_unusable",
            f"The database cannot be prepared ({cause}): check that it runs and has PostGIS.",
        ) from None
