"""The `shindocam` command. Each subcommand is a module, imported only when it is run."""

import os
from importlib import import_module
from typing import Any

import click

from shindocam.errors import InputError

# The summaries stand here so that `--help` need not import NumPy or the web stack.
COMMANDS = {
    "analyze": "Measure the shaking in a clip or an RTSP stream.",
    "calibrate": "Make a camera's profile from a tap or a reference record.",
    "record": "Measure seismometer records.",
    "map": "Estimate intensity at points from observations.",
    "demo": "Run the service with a simulated earthquake.",
    "serve": "Run the whole service on this machine.",
    "agent": "Analyse a shop's cameras in the shop, and send only the results.",
    "token": "Create API tokens.",
    "user": "Create accounts and reset passwords.",
    "backup": "Export or import everything that the service holds.",
    "run": "Run one process of a production deployment.",
}


class _Refusal(click.ClickException):
    exit_code = 2


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"shindocam_cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _Refusal(error.message) from None


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="shindocam")
def cli() -> None:
    """Measure earthquake shaking with security cameras."""


def main() -> None:
    # Work is spread over processes. Libraries' threads only spin, and can hang a fork.
    for threads in ("OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"):
        os.environ.setdefault(threads, "1")
    cli(prog_name="shindocam")
