"""`shindocam backup`."""

from collections.abc import Callable
from pathlib import Path

import click

from shindocam.errors import InputError
from shindocam_cli.options import data_option
from shindocam_store.backup import export_backup, import_backup


@click.group("backup")
def command() -> None:
    """Export or import everything that the service holds, except its secret key."""


@command.command("export")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@data_option
def export_command(file: Path) -> None:
    """Write a backup to FILE. The service may be running."""
    _on_file(export_backup, file)
    click.echo(f"Wrote {file}. It holds footage, so keep it private.")


@command.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@data_option
def import_command(file: Path) -> None:
    """Load the backup in FILE into an empty service that is stopped, on either database."""
    _on_file(import_backup, file)
    click.echo(f"Imported {file}.")


def _on_file(action: Callable[[Path], None], file: Path) -> None:
    try:
        action(file)
    except OSError as error:
        raise InputError(
            "backup_failed", f"The backup failed ({error.strerror}): check {file} and its disk."
        ) from None
