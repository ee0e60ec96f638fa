"""Anyone who opens the map."""

import csv
import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from shindocam.mapping.legends import LEGENDS
from shindocam.measures.intensity import displayed_intensity
from tests.support.browser import PHONE, SMALL_DESK, press, serious_faults, wait_until_drawn
from tests.support.neighbourhood import HYPOCENTRE, LAT, LON, STATIONS, WARDS, newest_map
from tests.support.service import ok
from tests.support.waiting import wait_for

SEA_RGB = (0xD3, 0xE2, 0xEE)


@pytest.fixture(scope="module")
def event(service):
    event = service.event(**HYPOCENTRE, name="Under the town", simulated=True)
    ok(service.admin.post("/boundaries", files={"file": ("wards.geojson", WARDS)}))
    ok(service.admin.post(f"/events/{event['id']}/records", files={"file": ("a.csv", STATIONS)}))
    newest_map(service, event)
    return event


def shows_sea_and_shaking(page):
    wait_until_drawn(page)
    picture = Image.open(io.BytesIO(page.locator(".map canvas").screenshot())).convert("RGB")
    # More than the legend and the stations cover.
    colours = {colour for count, colour in picture.getcolors(1 << 24) if count > 5000}
    return SEA_RGB in colours and any(red > 240 and blue < 100 for red, _, blue in colours)


def test_the_map_is_read_by_keyboard_updates_by_itself_and_can_be_shared(service, open_page, event):
    page = open_page(viewport=SMALL_DESK)
    tiles = "**/tiles/intensity/**"
    page.route(tiles, lambda request: request.abort())
    with page.expect_event("requestfailed", lambda request: "/tiles/" in request.url):
        page.goto(f"/#/?event={event['id']}")

    expect(page.get_by_role("heading", name="Under the town")).to_be_visible()
    expect(page.get_by_text("Simulated: not a real earthquake")).to_be_visible()
    expect(page.get_by_text("not JMA's official values")).to_be_visible()
    expect(page.get_by_role("img", name="Epicentre")).to_be_in_viewport()
    expect(page.get_by_role("region", name="Legend")).to_contain_text("12345−5+6−6+7")
    wards = page.get_by_role("button", name="Ward")
    expect(wards).to_contain_text(["<b>East Ward</b>", "West Ward"])
    strong = LEGENDS["intensity"].steps[4].color
    expect(wards.last.get_by_role("img")).to_have_css("background-color", as_css(strong))
    assert not shows_sea_and_shaking(page)
    page.unroute(tiles)
    wait_for(lambda: shows_sea_and_shaking(page))

    press(page, page.locator(".map canvas"))
    place = page.get_by_role("region", name="The chosen place")
    expect(place).to_contain_text("Very likely")
    lat, lon = re.search(r"at=([\d.]+),([\d.]+)", page.url).groups()
    point = ok(service.public.get(f"/events/{event['id']}/point", params={"lat": lat, "lon": lon}))
    expect(place).to_contain_text(f"Intensity{displayed_intensity(point['intensity'])}")
    expect(place).to_contain_text(point["mesh_code"])
    assert serious_faults(page) == []

    service.measure(service.camera(lat=LAT, lon=LON, name="Private shop"), event, 5.0)
    expect(page.get_by_text("Cameras 1, stations 3")).to_be_visible()

    press(page, page.get_by_role("button", name="PGA"))
    expect(page.get_by_role("region", name="Legend")).to_contain_text("gal")
    press(page, page.get_by_role("button", name="Downloads"))
    with page.expect_download() as download:
        press(page, page.get_by_role("link", name="Table by municipality"))
    rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert "West Ward" in [row["name"] for row in rows]

    shared = page.url
    page.close()
    other = open_page(viewport=PHONE, locale="ja-JP")
    other.goto(shared)
    expect(other.get_by_role("button", name="加速度")).to_have_attribute("aria-pressed", "true")
    expect(other.get_by_role("region", name="選択した地点")).to_contain_text(point["mesh_code"])
    assert serious_faults(other) == []


def test_a_click_on_a_station_gives_its_record_and_a_lost_connection_is_admitted(open_page, event):
    page = open_page(viewport=PHONE)
    page.goto(f"/#/?event={event['id']}&centre={LAT},{LON + 0.03:.2f}&zoom=12")
    place = page.get_by_role("region", name="The chosen place")
    expect(page.get_by_role("button", name="West Ward")).to_be_visible()

    def picks_the_station():
        wait_until_drawn(page)
        page.locator(".map canvas").click(position=middle)
        return f"at={LAT:.5f},{LON + 0.03:.5f}" in page.evaluate("location.hash")

    box = page.locator(".map canvas").bounding_box()
    middle = {"x": box["width"] / 2 + 4, "y": box["height"] / 2 - 4}
    wait_for(picks_the_station, every_s=1)
    expect(place).to_contain_text(re.compile(r"Very likely.*School.*WEB002.*Intensity5\.2"))

    page.context.set_offline(True)
    expect(page.get_by_text("may be out of date")).to_be_visible()
    expect(place).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_role("alert")).to_have_count(0)


def as_css(color):
    return f"rgb({', '.join(map(str, bytes.fromhex(color[1:])))})"
