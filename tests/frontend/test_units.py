import subprocess
import sys

from tests.support.browser import ROOT


def test_the_web_apps_own_unit_tests_pass():
    command = [sys.executable, ROOT / "frontend/npm.py", "test"]
    run = subprocess.run(command, capture_output=True, text=True)

    assert run.returncode == 0, run.stdout + run.stderr
    assert "pass 0" not in run.stdout
