"""The manual's examples run, and its links lead somewhere."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from shindocam.formats.profile import profile_toml
from tests.support.deployment import PATH

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def example(heading, language):
    section = (ROOT / "README.md").read_text().split(f"## {heading}\n")[1]
    return re.search(rf"```{language}\n(.*?)```", section, re.DOTALL)[1]


@pytest.fixture
def run(tmp_path, shaken_clip):
    shutil.copy(shaken_clip.path, tmp_path / "clip.mp4")
    (tmp_path / "camera.toml").write_text(profile_toml(shaken_clip.profile))

    def in_folder(*command, **environment):
        environment = os.environ | {"PATH": PATH, "no_proxy": "*"} | environment
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    return in_folder


def test_the_readme_measures_a_clip(run):
    assert "gal" in run("sh", "-ec", example("Measure a clip", "sh"))
    status, intensity, *_ = run(sys.executable, "-c", example("Measure a clip", "python")).split()
    assert (status, float(intensity)) == ("measured", pytest.approx(5.0, abs=0.2))


def test_the_readme_takes_a_clip_through_the_service(run, services, shaken_clip):
    service = services("sqlite")
    script = example("Measure a clip through the service", "sh")
    printed = run("sh", "-ec", script.replace(":8000", f":{service.port}"), **service.environment)
    sites, point = map(json.loads, printed.splitlines())
    pga_gal = sites["features"][0]["properties"]["pga_gal"]
    assert pga_gal == pytest.approx(shaken_clip.pga_gal, rel=0.3)
    assert point["intensity"] == pytest.approx(shaken_clip.intensity, abs=0.5)


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
