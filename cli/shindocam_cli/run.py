"""`shindocam run`: one part of the service, for a deployment that supervises them itself."""

import socket

import click
import httpx

from shindocam_cli import parts
from shindocam_cli.options import data_option, host_option, port_option
from shindocam_store import database, health
from shindocam_store.queue import QUEUES


@click.group("run")
def command() -> None:
    """Run one process of a production deployment. `serve` runs them all."""
    parts.log_to_stderr()


@command.command()
@data_option
def migrations() -> None:
    """Bring the database up to date, and exit."""
    database.migrate()


@command.command()
@host_option
@port_option
@data_option
def api(host: str, port: int) -> None:
    """Serve the API and the web app."""
    parts.run_api(parts.listen(host, port))


@command.command()
@click.argument("queues", nargs=-1, required=True, type=click.Choice(QUEUES))
@click.option("--concurrency", type=click.IntRange(min=1), help="[default: one for each core]")
@data_option
def worker(queues: tuple[str, ...], concurrency: int | None) -> None:
    """Do the tasks of the given queues."""
    from shindocam_workers.processes import run_worker

    run_worker(queues, concurrency)


@command.command()
@data_option
def scheduler() -> None:
    """Send the periodic tasks. Run exactly one."""
    from shindocam_workers.processes import run_scheduler

    run_scheduler()


@command.command()
@data_option
def recorder() -> None:
    """Buffer live cameras. Several recorders share them."""
    from shindocam_workers.live.recorder import run

    run()


@command.command()
@click.argument("part", type=click.Choice(["api", "worker"]))
@port_option
@data_option
def check(part: str, port: int) -> None:
    """Exit with 0 if this host's API or worker answers, as a container's health check."""
    if part == "api":
        try:
            httpx.get(f"http://127.0.0.1:{port}/api/v1/health", trust_env=False).raise_for_status()
        except httpx.HTTPError as error:
            raise click.ClickException(str(error)) from None
    elif silent := health.silent_part_with(f"*@{socket.gethostname()}"):
        raise click.ClickException(f"The {silent} does not answer.")
