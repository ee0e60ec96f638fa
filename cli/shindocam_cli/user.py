"""`shindocam user`."""

import sys
from typing import get_args

import click

from shindocam.errors import InputError
from shindocam_cli.options import data_option
from shindocam_store import accounts, audit
from shindocam_store.callers import Caller
from shindocam_store.database import migrate, transaction
from shindocam_store.tables.accounts import Role


@click.group("user")
def command() -> None:
    """Create accounts and reset passwords."""


@command.command()
@click.argument("username")
@click.option("--role", type=click.Choice(get_args(Role)), default="operator", show_default=True)
@data_option
def create(username: str, role: Role) -> None:
    """Add an account for the web app. It asks for the password."""
    password = _ask_password()
    migrate()
    with transaction() as session:
        user = accounts.create_user(session, username, password, role)
        audit.record(session, None, "user.created", user.id, role=role)
    click.echo(f"Created {user.username} ({role}).")


@command.command()
@click.argument("username")
@data_option
def reset_password(username: str) -> None:
    """Set a new password, and sign the account out everywhere."""
    migrate()
    with transaction() as session:
        user = accounts.find_user(session, username)
        if user is None:
            raise InputError("not_found", "There is no such user: check the username and --data.")
        accounts.set_password(session, user, _ask_password(), Caller())
    click.echo(f"Changed the password of {user.username}.")


def _ask_password() -> str:
    # Never an option, which other users could read in the list of processes.
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return str(click.prompt("Password", hide_input=True, confirmation_prompt=True))
