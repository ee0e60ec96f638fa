"""An agency at its desk."""

import re

from playwright.sync_api import expect

from tests.support.browser import PHONE, SMALL_DESK, press, serious_faults, tab_to, wait_until_drawn
from tests.support.neighbourhood import (
    HYPOCENTRE,
    LAT,
    LON,
    STATIONS,
    WARDS,
    as_file,
    newest_map,
)
from tests.support.service import ok


def sign_in_by_keyboard(page, username, password):
    tab_to(page, page.get_by_label("Username"))
    for text, key in ((username, "Tab"), (password, "Enter")):
        page.keyboard.insert_text(text)
        page.keyboard.press(key)


def import_file(page, title, name, content):
    card = page.get_by_role("region", name=title)
    card.get_by_label("File").set_input_files(as_file(name, content))
    card.get_by_role("button", name="Import").click()
    return card


def go_to(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()


def test_an_earthquake_goes_from_entry_through_review_to_a_printed_report(
    service, open_page, account
):
    page = open_page(viewport=SMALL_DESK)
    page.goto("/#/data")
    sign_in_by_keyboard(page, **account("agency"))

    form = page.get_by_role("region", name="Add an earthquake")
    form.get_by_label("Origin time").fill("2021-03-04T05:06:07")
    labels = ("Latitude", "Longitude", "Depth", "Magnitude")
    for label, value in zip(labels, HYPOCENTRE.values(), strict=True):
        form.get_by_label(label).fill(str(value))
    form.get_by_role("button", name="Add the earthquake").click()
    page.wait_for_url(re.compile("event="))
    event = ok(service.public.get(f"/events/{page.url.partition('event=')[2]}"))
    assert event["origin_time"] == "2021-03-03T20:06:07Z"
    expect(page.get_by_role("combobox", name="Earthquake")).to_have_value(event["id"])

    swapped = f"name,lat,lon\nClinic,{LON},{LAT}\n".encode()
    expect(import_file(page, "Facilities", "a.csv", swapped)).to_contain_text("swapped")
    clinic = f"name,lat,lon\nClinic,{LAT},{LON}\n".encode()
    expect(import_file(page, "Facilities", "a.csv", clinic)).to_contain_text("Imported: 1")
    expect(import_file(page, "boundaries", "a.geojson", WARDS)).to_contain_text("Imported: 2")
    expect(import_file(page, "Stations' records", "a.csv", STATIONS)).to_contain_text("Added 3")
    assert serious_faults(page) == []

    stranger = service.camera(service.client("operator"), name="Newcomer", lat=LAT, lon=LON + 0.02)
    service.measure(stranger, event, 5.1)
    service.measure(service.camera(name="Loose bracket", lat=LAT, lon=LON - 0.03), event, 7.0)
    service.measure(service.camera(lat=LAT + 0.03, lon=LON), event, 4.9)
    go_to(page, "Review")
    flagged = page.get_by_role("table", name="Flagged observations")
    newcomer, loose = (flagged.get_by_role("row", name=name) for name in ("Newcomer", "Loose"))
    expect(newcomer).to_contain_text("No agency has verified this site yet")
    expect(loose).to_contain_text("Set aside")
    assert serious_faults(page) == []
    assert newest_map(service, event)["cameras"] == 1

    press(page, newcomer.get_by_role("button", name="Verify"))
    expect(newcomer).to_have_count(0)
    loose.get_by_role("button", name="Restore").click()
    expect(loose).to_contain_text("Restored")
    assert newest_map(service, event)["cameras"] == 3
    loose.get_by_role("button", name="Exclude").click()
    expect(loose).to_contain_text("Excluded")
    assert newest_map(service, event)["cameras"] == 2

    go_to(page, "Comparison")
    nearby = ok(service.public.get(f"/events/{event['id']}/comparison"))["nearby"]
    statistics = page.get_by_role("row", name="Cameras within 5 km")
    expect(statistics.get_by_role("cell").nth(3)).to_have_text(f"{nearby['rmse']:.2f}")
    for plot in ("Estimate against record", "Residuals by distance"):
        expect(page.get_by_role("img", name=plot).locator(".dot")).to_have_count(nearby["stations"])
    assert serious_faults(page) == []

    go_to(page, "Network")
    expect(page.get_by_role("region", name="Analysis queue")).to_contain_text("Clips waiting")
    expect(page.get_by_role("region", name="Analysis queue")).to_contain_text("Working")
    assert serious_faults(page) == []

    page.go_back()
    go_to(page, "Report")
    expect(page.get_by_role("article")).to_contain_text(re.compile("West Ward.*Clinic.*RMSE"))
    wait_until_drawn(page)
    assert serious_faults(page) == []
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1


def test_only_an_administrator_reaches_the_users_page_and_changes_a_role(open_page, account):
    operator = account("operator")
    page = open_page(viewport=PHONE)
    page.goto("/#/users")
    sign_in_by_keyboard(page, operator["username"], "a wrong password")
    expect(page.get_by_role("alert")).to_contain_text("The username or the password is wrong")
    page.get_by_label("Password").fill(operator["password"])
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="may not open this page")).to_be_visible()

    admin = open_page(viewport=PHONE)
    admin.goto("/#/users")
    sign_in_by_keyboard(admin, **account("admin"))
    admin.get_by_label("Find").fill(operator["username"])
    admin.get_by_role("button", name="Make agency").click()
    expect(admin.get_by_role("button", name="Make shop operator")).to_be_visible()
    assert serious_faults(admin) == []

    page.reload()
    expect(page.get_by_role("link", name="Review")).to_be_visible()
