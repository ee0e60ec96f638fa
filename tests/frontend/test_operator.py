"""A shopkeeper with a phone."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, press, serious_faults
from tests.support.neighbourhood import HYPOCENTRE, LAT, LON, STATIONS, as_file
from tests.support.service import ok
from tests.support.weak_link import weak_link


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def clip_on(page, service):
    page.wait_for_url(re.compile(r"#/clips/[\w-]+$"))
    return service.finished({"id": page.url.rpartition("/")[2]})


def signed_in(page, account):
    assert page.request.post("/api/v1/sessions", data=account).ok
    return page


def own_camera(page, profile=None):
    def post(path, **given):
        answer = page.request.post(f"/api/v1{path}", data=given, headers={"X-Requested-With": "x"})
        assert answer.ok, answer.text()
        return answer.json()

    site = post("/sites", name="Bakery", lat=LAT, lon=LON)
    return post(f"/sites/{site['id']}/cameras", name="Till", profile=profile)


def test_a_first_visit_ends_in_a_result_though_the_connection_drops_and_the_page_is_closed(
    service, open_page, shaken_clip
):
    # Recent, since the form offers only the newest earthquakes.
    origin_time = (datetime.now(UTC) - timedelta(days=40)).isoformat()
    event = service.event(**HYPOCENTRE, name="高知県中部", origin_time=origin_time)
    ok(service.admin.post(f"/events/{event['id']}/records", files={"file": ("a.csv", STATIONS)}))
    size_bytes = shaken_clip.path.stat().st_size
    with weak_link(service.port, fails_after_bytes=size_bytes // 3) as link:
        here = {"latitude": LAT, "longitude": LON + 0.02}
        page = open_page(
            link.url, viewport=PHONE, locale="ja-JP", geolocation=here, permissions=["geolocation"]
        )
        page.goto("/#/send")

        button(page, "次へ").click()
        expect(page.get_by_role("alert")).to_contain_text("お店の場所を指定してください")
        page.get_by_role("button", name="現在地を使う").click()
        expect(page.get_by_label("緯度, 経度")).to_have_value("33.56000,133.55000")
        expect(page.get_by_label("何階")).to_have_value("1")
        page.get_by_label("何階").select_option(label="2階")
        assert serious_faults(page) == []
        button(page, "次へ").click()

        page.get_by_label("天井から下がっている").check()
        assert serious_faults(page) == []
        button(page, "次へ").click()

        def send():
            page.get_by_label("映像ファイルを選ぶ").set_input_files(shaken_clip.path)
            page.get_by_label("どの地震ですか").select_option(event["id"])
            button(page, "送信する").click()

        def resumes(request):
            return int(request.headers.get("upload-offset", 0)) > 0

        send()
        expect(page.get_by_text("通信が途切れました")).to_be_visible()
        with page.expect_event("requestfailed", resumes):
            link.restore(fails_after_bytes=size_bytes // 3)
        step = page.url
        page.goto("about:blank")
        link.restore()
        page.goto(step)
        with page.expect_request(lambda request: request.method == "PATCH") as carried_on:
            send()
        assert resumes(carried_on.value)

        clip = clip_on(page, service)
        shown_class = clip["measurement"]["jma_class"].replace("-", "弱").replace("+", "強")
        expect(page.get_by_role("heading", name=f"震度{shown_class}")).to_be_visible()
        expect(page.get_by_text(re.compile("推定は、震度.+〜.+です"))).to_be_visible()
        expect(page.get_by_role("region", name="より正確に測るには")).to_contain_text(
            "アームの長さ"
        )
        expect(page.get_by_text("School 観測点（約0.93 km）")).to_be_visible()
        expect(page.get_by_role("img", name="加速度: 左右")).to_be_visible()
        expect(page.locator(".still .tracked path").first).to_have_attribute("d", re.compile("^M"))
        assert serious_faults(page) == []

        site = ok(service.admin.get(f"/sites/{clip['measurement']['site_id']}"))
        assert (site["floor"], site["public"], site["review_state"]) == (2, False, "unverified")
        username, password = page.locator(".secrets code").all_inner_texts()
        answer = service.client_for(None).post(
            "/sessions", json={"username": username, "password": password}
        )
        assert ok(answer)["role"] == "operator"


def test_marks_and_a_measured_arm_are_saved_and_the_clip_is_analysed_again(
    service, open_page, account, shaken_clip
):
    page = signed_in(open_page(viewport=PHONE), account("operator"))
    camera = own_camera(page, {"mount": {"kind": "ceiling"}})
    before = service.finished(service.upload(camera, shaken_clip.path))
    page.goto(f"/#/clips/{before['id']}")
    page.get_by_role("link", name="Add details and analyse again").click()
    surface = page.get_by_role("button", name="Mark the picture")

    def mark(tool, *pixels):
        button(page, tool).click()
        scale = surface.bounding_box()["width"] / 320
        for x, y in pixels:
            surface.click(position={"x": (x + 0.5) * scale, "y": (y + 0.5) * scale})

    page.get_by_label("Length of the arm").fill(str(shaken_clip.profile.mount.arm_m * 100))
    mark("Floor rectangle", (250, 220), (100, 150), (70, 220), (220, 150))
    page.get_by_label("Width (cm)").fill("180")
    page.get_by_label("Depth (cm)").fill("90")
    mark("Hanging weight", (60, 100), (60, 40))
    page.get_by_label("From the fixing").fill("9.1")
    press(page, button(page, "Area to ignore"))
    press(page, surface)
    for key in ("ArrowLeft", "ArrowUp", "Shift+ArrowUp", "Enter"):
        page.keyboard.press(key)
    assert serious_faults(page) == []
    button(page, "Save and analyse again").click()

    after = clip_on(page, service)["measurement"]
    assert after["intensity_sigma"] < before["measurement"]["intensity_sigma"]
    profile = ok(service.admin.get(f"/cameras/{camera['id']}"))["profile"]
    assert profile["mount"]["arm_m"] == shaken_clip.profile.mount.arm_m
    corners = [value for corner in profile["floor"]["corners_px"] for value in corner]
    assert corners == pytest.approx([100, 150, 220, 150, 250, 220, 70, 220], abs=1)
    assert profile["floor"]["size_cm"] == [180, 90]
    (weight,) = profile["pendulum"]
    assert (weight["pivot_px"], weight["length_cm"]) == (pytest.approx([60, 40], abs=1), 9.1)
    assert profile["camera"]["masks_px"] == [[150, 109, 161, 121]]

    button(page, "Delete the footage").click()
    button(page, "Delete").click()
    expect(page.get_by_text("The footage is deleted.")).to_be_visible()
    expect(page.get_by_role("region", name="What was tracked")).to_have_count(0)
    page.get_by_role("link", name="history and settings").click()
    expect(page.get_by_role("region", name="History").get_by_role("listitem")).to_have_count(1)
    assert serious_faults(page) == []


def test_a_file_that_is_no_video_says_what_to_do_and_the_account_can_be_deleted(
    service, open_page, account
):
    page = signed_in(open_page(viewport=PHONE, locale="ja-JP"), account("operator"))
    camera = own_camera(page)
    page.goto("/#/send")
    page.get_by_role("region", name="Bakery").get_by_role("link", name="映像を送る").click()
    page.get_by_label("映像ファイルを選ぶ").set_input_files(as_file("a.mp4", b"A receipt." * 99))
    button(page, "送信する").click()

    expect(page.get_by_role("alert")).to_contain_text("MP4形式で書き出し直してください")
    button(page, "English").click()
    expect(page.get_by_role("alert")).to_have_text(clip_on(page, service)["error"])
    page.reload()
    page.get_by_role("link", name="Account").click()
    button(page, "Delete my account").click()
    assert serious_faults(page) == []
    button(page, "Delete").click()

    expect(page.get_by_role("link", name="Sign in")).to_be_visible()
    assert service.admin.get(f"/cameras/{camera['id']}").status_code == 404
