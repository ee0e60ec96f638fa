"""`shindocam serve`."""

import click

from shindocam_cli import parts
from shindocam_cli.options import data_option, host_option, port_option
from shindocam_store.settings import settings


@click.command("serve")
@host_option
@port_option
@data_option
@click.option(
    "--workers", type=click.IntRange(min=1), help="Clips at a time.  [default: one for each core]"
)
@click.option("--until-stdin-closes", is_flag=True, hidden=True)
def command(host: str, port: int, workers: int | None, until_stdin_closes: bool) -> None:
    """Migrate the database, then run the broker, the workers, the recorder and the API.

    SHINDOCAM_DATABASE_URL and SHINDOCAM_BROKER_URL replace the embedded SQLite and Valkey.
    """
    from shindocam_cli.embedded.service import serve

    def announce() -> None:
        address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        click.echo(f"Shindocam is at {address} and its API at {address}/docs")
        click.echo(f"Its data are in {settings().data}. Ctrl-C stops it.")

    parts.log_to_stderr()
    serve(host, port, workers, announce, until_stdin_closes)
