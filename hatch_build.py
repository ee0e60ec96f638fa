"""Builds the web app into the wheel."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WebAppHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # A checkout builds it with make, and should not wait for npm at every install.
        if version == "editable":
            return
        npm = [sys.executable, str(Path(self.root, "frontend", "npm.py"))]
        subprocess.run([*npm, "ci", "--include=dev"], check=True)
        subprocess.run([*npm, "run", "build"], check=True)
