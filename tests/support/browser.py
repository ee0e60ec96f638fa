"""Headless Chromium that can reach nothing but loopback."""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
AXE = ROOT / "frontend/node_modules/axe-core/axe.min.js"
PHONE, DESK = {"width": 390, "height": 844}, {"width": 1440, "height": 900}
# The least that has the desk's layout: every pixel costs.
SMALL_DESK = {"width": 920, "height": 560}
# Drawing is done in software, perhaps beside other tests.
PATIENCE_MS = 120_000
OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")
BASE_TILE = re.compile(r"^https://cyberjapandata\.gsi\.go\.jp/xyz/pale/\d+/\d+/\d+\.png$")
# Chromium itself reports every refused or blocked request on the console.
FAILED_REQUEST = "Failed to load resource"


@contextmanager
def chromium():
    assert (ROOT / "api/shindocam_api/static/index.html").exists(), "build the web app first"
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    assert program, "install Chromium"
    flags = [
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=flags)


@contextmanager
def visit(browser, url, viewport=DESK, locale="en-GB", **options):
    """A new visitor's page. It must throw no error, and ask outside for base tiles alone."""
    faults = []

    def block(route):
        if not BASE_TILE.match(route.request.url):
            faults.append(f"asked for {route.request.url}")
        route.abort()

    def hear(message):
        if message.type == "error" and not message.text.startswith(FAILED_REQUEST):
            faults.append(message.text)

    with browser.new_context(
        base_url=url, viewport=viewport, locale=locale, reduced_motion="reduce", **options
    ) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.route(OUTSIDE, block)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", hear)
        yield page
    assert faults == []


def serious_faults(page):
    """What axe rates serious or critical, and any sideways scrolling."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text())
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    faults = [
        (fault["id"], [node["html"] for node in fault["nodes"]])
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append(("wider than the screen", []))
    return faults


def tab_to(page, target):
    """Fails if the keyboard cannot reach it."""
    expect(target).to_be_visible()
    for _ in range(60):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}")


def press(page, target, key="Enter"):
    tab_to(page, target)
    page.keyboard.press(key)


def wait_until_drawn(page):
    expect(page.locator(".map")).to_have_attribute("data-drawn", "true")
