"""Panning the web app's map with 10,000 cameras in view, beside 100.

A GPU would do the drawing, which headless Chromium does in software. What a faster GPU cannot
hide is the page's main thread, so that is timed apart: a frame at 60 Hz leaves it 16 ms.
"""

import re
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from benchmarks.reads import City
from tests.support.browser import chromium, visit, wait_until_drawn
from tests.support.service import Service

SIZES = (100, 10_000)
ZOOMS = {"whole city, dots": 9.5, "streets, labels": 14}
ROUNDS = 3
# One move of a held mouse in each frame, to and fro. Gives the number of frames.
DRAG = """async () => {
  const canvas = document.querySelector(".map canvas"), frames = 15;
  const mouse = (type, clientX) => canvas.dispatchEvent(
    new MouseEvent(type, {clientX, clientY: 450, buttons: 1, bubbles: true}));
  mouse("mousedown", 900);
  for (let frame = 1; frame <= frames; frame++) {
    mouse("mousemove", 900 + 150 * Math.sin(2 * Math.PI * frame / frames));
    await new Promise(requestAnimationFrame);
  }
  mouse("mouseup", 900);
  return frames;
}"""


def frame_cost_ms(page) -> tuple[float, float]:
    """CPU time of the main thread, and wall time with software drawing."""
    devtools = page.context.new_cdp_session(page)
    devtools.send("Performance.enable")

    def clocks_s():
        metrics = {
            m["name"]: m["value"] for m in devtools.send("Performance.getMetrics")["metrics"]
        }
        return metrics["ThreadTime"], metrics["Timestamp"]

    before, frames, after = clocks_s(), page.evaluate(DRAG), clocks_s()
    return tuple(1000 * (end - start) / frames for start, end in zip(before, after, strict=True))


def main(folder: Path) -> None:
    with ExitStack() as stack:
        cities = [City(stack.enter_context(Service(folder / str(n))), n) for n in SIZES]
        browser = stack.enter_context(chromium())
        pages = [stack.enter_context(visit(browser, city.service.url)) for city in cities]
        print(f"{'ms a frame':38}{SIZES[0]:>8,}{SIZES[1]:>8,}   ratio")
        for view, zoom in ZOOMS.items():
            for page, size in zip(pages, SIZES, strict=True):
                page.goto("about:blank")
                with page.expect_response("**/sites?*") as cameras:
                    page.goto(f"/#/?centre=34.72,135.57&zoom={zoom}")
                assert len(cameras.value.json()["features"]) >= size
                wait_until_drawn(page)
            # Turn and turn about, so that both meet the same machine.
            rounds = [[frame_cost_ms(page) for page in pages] for _ in range(ROUNDS)]
            for page in pages:
                # The app writes the view into its address only if the drag really moved the map.
                page.wait_for_url(re.compile(f"zoom={zoom:.3f}"))
            for clock, name in enumerate(("main thread", "software drawing")):
                few, many = (median(costs[side][clock] for costs in rounds) for side in (0, 1))
                print(f"{f'{view}: {name}':38}{few:8.1f}{many:8.1f}{many / few:8.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
