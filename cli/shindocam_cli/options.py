"""Options that several commands share."""

from pathlib import Path

import click

from shindocam_store.settings import use_data_folder

data_option = click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    expose_value=False,
    callback=lambda context, option, folder: use_data_folder(folder) if folder else None,
    help="Where the service keeps its data.  [default: ~/.local/share/shindocam]",
)
port_option = click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)
host_option = click.option(
    "--host", default="127.0.0.1", show_default=True, help="The address to listen on."
)
