"""`shindocam agent`: buffers a shop's cameras in the shop, and sends only what it measures."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import click
import cv2

from shindocam_cli import parts
from shindocam_cli.agent.attendant import Attendant
from shindocam_cli.agent.config import read_config


@click.command("agent")
@click.argument("config_file", metavar="CONFIG.toml", type=click.Path(path_type=Path))
@click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path("~/.local/share/shindocam-agent"),
    show_default=True,
    metavar="DIR",
    help="Where the buffers and the unsent results are kept.",
)
def command(config_file: Path, data: Path) -> None:
    """Analyse a shop's cameras in the shop, and send only the results.

    Secrets stay off the command line, in a file like this one:

    \b
      service = "https://shindocam.example.org"
      [[camera]]
      token = "…"      # made by POST /tokens with the scope "camera"
      address = "rtsp://192.168.1.64:554/Streaming/Channels/101"
      username = "viewer"
      password = "…"   # or SHINDOCAM_RTSP_PASSWORD
    """
    config = read_config(config_file)
    parts.log_to_stderr()
    cv2.setNumThreads(1)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # A shop's computer is small, so its cameras take turns to be analysed.
    analyst = ThreadPoolExecutor(max_workers=1)
    attendants = [Attendant(config, camera, data.expanduser(), analyst) for camera in config.camera]
    click.echo(f"Watching {len(attendants)} camera(s) for {config.service.host}. Ctrl-C stops it.")
    with suppress(KeyboardInterrupt):
        threading.Event().wait()
    for attendant in attendants:
        attendant.stop()
    analyst.shutdown(cancel_futures=True)
