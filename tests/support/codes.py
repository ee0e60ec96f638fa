"""Finds the code of every flag and error in the source that can reach a page."""

import ast
import re
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).parents[2]
# The commands speak only to a terminal, but an agent reports its troubles to the service.
SOURCES = ("shindocam", "store", "workers", "api", "cli/shindocam_cli/agent")
MAKES_A_CODE = re.compile(r"(Flag|Problem|Error|__init__)$")
CODE = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)*")


def codes_in(source):
    """Each code, with the source text of its sentence."""
    for call in ast.walk(ast.parse(source)):
        if isinstance(call, ast.Call) and MAKES_A_CODE.search(ast.unparse(call.func)):
            named = {keyword.arg: keyword.value for keyword in call.keywords}
            given = [*call.args, *(named[name] for name in ("code", "message") if name in named)]
            for code, message in pairwise(given):
                if isinstance(code, ast.Constant) and CODE.fullmatch(str(code.value)):
                    yield code.value, ast.unparse(message)
                    break


def service_codes():
    files = (file for folder in SOURCES for file in sorted((ROOT / folder).rglob("*.py")))
    return [(*found, file) for file in files for found in codes_in(file.read_text())]


def page_codes():
    """Of the problems that the web app raises by itself."""
    scripts = (file.read_text() for file in (ROOT / "frontend/src").rglob("*.ts*"))
    return {code for script in scripts for code in re.findall(r'new Problem\(\s*"(\w+)"', script)}
