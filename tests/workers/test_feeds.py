import gzip
import logging

import pytest

from shindocam_workers.tasks.feeds import poll_feed
from tests.support import formats as made
from tests.support.events import after, all_events
from tests.support.service import environment_of, using
from tests.support.web_server import Reply, web_server

pytestmark = pytest.mark.usefixtures("store")

TITLE = "震源・震度に関する情報"


def poll(url):
    with using(environment_of(feed_urls=url) | {"no_proxy": "127.0.0.1"}):
        poll_feed(0)


def test_only_earthquakes_that_matter_open_events_and_an_unchanged_feed_is_not_sent_again():
    far = made.usgs_feature("far", after(900), (-117.6, 35.8, 8))
    small = made.usgs_feature("small", after(1800), mag=2.1)
    body = gzip.compress(made.collection(far, small, made.usgs_feature()))
    replies = [Reply(200, body, {"ETag": '"1"', "Content-Encoding": "gzip"}), Reply(304)]
    with web_server({"/all": replies}) as server:
        poll(f"{server.url}/all")
        poll(f"{server.url}/all")
    assert [event.origin_time for event in all_events()] == [made.ORIGIN]
    assert [request.headers["If-None-Match"] for request in server.received] == [None, '"1"']


def test_listed_telegrams_are_fetched_until_read_and_only_from_the_configured_server():
    with web_server() as elsewhere, web_server() as server:
        listing = made.jma_listing({"/1.xml": TITLE, f"{elsewhere.url}/2.xml": TITLE})
        server.replies["/list"] = [Reply(200, listing, {"ETag": '"1"'})]
        server.replies["/1.xml"] = [Reply(503), Reply(200, made.jma_telegram())]
        for _ in range(3):
            poll(f"{server.url}/list")
    assert [event.magnitude for event in all_events()] == [6.1]
    lists = [request for request in server.received if request.path == "/list"]
    assert [request.headers["If-None-Match"] for request in lists] == [None, None, '"1"']
    assert (len(server.received) - len(lists), elsewhere.received) == (2, [])


@pytest.mark.parametrize("database", ["sqlite"])
def test_a_failing_feed_is_logged_without_its_address(caplog):
    caplog.set_level(logging.INFO)
    with web_server({"/?key=hidden": [Reply(500), Reply(200, b"<html>")]}) as server:
        poll(f"{server.url}/?key=hidden")
        poll(f"{server.url}/?key=hidden")
    assert "answered 500" in caplog.text and "not well-formed" in caplog.text
    assert "hidden" not in caplog.text
