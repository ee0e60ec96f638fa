"""`shindocam demo`."""

import os
import signal
from contextlib import suppress

import click

from shindocam_cli import parts
from shindocam_cli.demo.accounts import Account, open_accounts, require_no_real_data
from shindocam_cli.embedded.background import running_service
from shindocam_cli.options import data_option, port_option
from shindocam_store.settings import settings, use_data_folder

HOST = "127.0.0.1"


@click.command("demo")
@port_option
@data_option
def command(port: int) -> None:
    """Run the service with a simulated earthquake under Osaka.

    Clips are rendered, uploaded and analysed as a shop's would be. Without --data, the demo keeps
    to a folder of its own, ~/.local/share/shindocam-demo, and picks up there where it left off.
    """
    if "data" not in settings().model_fields_set:
        use_data_folder(settings().data.with_name("shindocam-demo"))
    # Otherwise another service on that port would answer the health check for ours.
    parts.listen(HOST, port).close()
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)

    click.echo("Starting the service...")
    signup = {"SHINDOCAM_ALLOW_SIGNUP": os.environ.get("SHINDOCAM_ALLOW_SIGNUP", "true")}
    with running_service(settings().data, port, signup) as service, suppress(KeyboardInterrupt):
        require_no_real_data()
        address, accounts = f"http://{HOST}:{port}", open_accounts()
        click.echo(_welcome(address, accounts["admin"], list(accounts.values())))
        # It brings FFmpeg and SciPy, which `--help` need not wait for.
        from shindocam_cli.demo.staging import stage

        try:
            stage(address, accounts, click.echo)
        except click.ClickException as refusal:
            # A visitor may delete a shop while it is being staged. That must not end their visit.
            refusal.show()
        raise SystemExit(service.wait())


def _welcome(address: str, admin: Account, accounts: list[Account]) -> str:
    return "\n".join(
        [
            f"\nOpen {address}",
            "The earthquake, its stations, shops and footage are all SIMULATED.\n",
            *(f"  {account.username:14} password {account.password}" for account in accounts),
            f"  {'API token':14} {admin.token}  (try it at {address}/docs)\n",
            f"These change at each start. The data are in {settings().data}. Ctrl-C stops it.\n",
        ]
    )
