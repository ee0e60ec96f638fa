import subprocess
import sys

import pytest
from click.testing import CliRunner

from shindocam_cli.main import COMMANDS, cli


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "shindocam_cli", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "pydantic", "sqlalchemy", "av"}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_listed_command_has_help(name):
    done = CliRunner().invoke(cli, [name, "--help"])
    assert (done.exit_code, done.output.startswith("Usage:")) == (0, True)
