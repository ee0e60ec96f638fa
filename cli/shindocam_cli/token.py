"""`shindocam token`."""

import secrets
from typing import get_args

import click

from shindocam.errors import InputError
from shindocam_cli.options import data_option
from shindocam_store import accounts, audit
from shindocam_store.database import migrate, transaction
from shindocam_store.tables.accounts import Role, Scope


@click.group("token")
def command() -> None:
    """Create API tokens."""


@command.command()
@click.option("--role", type=click.Choice(get_args(Role)), help="Make a new account in this role.")
@click.option("--user", "username", help="Act as this existing account instead.")
@click.option("--scope", type=click.Choice(["full", "read"]), default="full", show_default=True)
@data_option
def create(role: Role | None, username: str | None, scope: Scope) -> None:
    """Print a new bearer token. It cannot be shown again."""
    if bool(role) == bool(username):
        raise click.UsageError("Give either --role or --user.")
    migrate()
    with transaction() as session:
        if role:
            user = accounts.create_user(session, f"{role}-{secrets.token_hex(4)}", None, role)
            audit.record(session, None, "user.created", user.id, role=role)
        elif found := accounts.find_user(session, str(username)):
            user = found
        else:
            raise InputError("not_found", "There is no such user: run `shindocam user create`.")
        _, secret = accounts.issue_token(session, user.id, "command line", scope)
    click.echo(secret)
