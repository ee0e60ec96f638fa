"""Polls the feeds in SHINDOCAM_FEED_URLS. With none, nothing is fetched."""

import logging
import urllib.request

import httpx

from shindocam.errors import InputError
from shindocam.formats.feeds.reader import MAX_FEED_BYTES, Feed, read_feed
from shindocam_store import feeds
from shindocam_store.database import transaction
from shindocam_store.queue import send
from shindocam_store.settings import settings
from shindocam_workers.outgoing import exchange
from shindocam_workers.registry import task

POLL_TASK = "pulls.poll_feed"
# JMA's short list covers ten minutes; a first look at its long one finds a week of telegrams.
MAX_LINKS = 30

log = logging.getLogger(__name__)


@task("upkeep.poll_feeds", every_s=settings().feed_poll_s if settings().feed_urls else None)
def poll_feeds() -> None:
    # By number, since an address may hold a key, and so that a slow feed delays no other.
    for number in range(len(settings().feed_urls)):
        send(POLL_TASK, number)


@task(POLL_TASK)
def poll_feed(number: int) -> None:
    for url in settings().feed_urls[number : number + 1]:
        try:
            _poll(httpx.URL(url))
        except (InputError, httpx.InvalidURL) as error:
            cause = error.message if isinstance(error, InputError) else "Its address is not valid."
            log.warning("Feed %d was not read. %s", number + 1, cause)


def _poll(url: httpx.URL) -> None:
    with transaction() as session:
        known = feeds.fetched(session, str(url))
    if (fetched := _fetch(url, known.etag if known else None)) is None:
        return
    feed, etag = fetched
    links = [url.join(link) for link in feed.links[:MAX_LINKS]]
    # The administrator named this server, and no other that it may point to.
    followed = [_follow(link) for link in links[::-1] if _origin(link) == _origin(url)]
    with transaction() as session:
        feeds.take_in(session, str(url), etag if all(followed) else None, feed.reports)


def _follow(link: httpx.URL) -> bool:
    """Read a telegram once. False if it must be tried again."""
    with transaction() as session:
        if feeds.fetched(session, str(link)):
            return True
    try:
        fetched = _fetch(link, None)
    except InputError as error:
        log.warning("A telegram was not read. %s", error.message)
        return False
    with transaction() as session:
        feeds.take_in(session, str(link), None, fetched[0].reports if fetched else ())
    return True


def _fetch(url: httpx.URL, etag: str | None) -> tuple[Feed, str | None] | None:
    """The feed and its ETag, or None if it has not changed."""
    headers = {"Accept-Encoding": "gzip"} | ({"If-None-Match": etag} if etag else {})
    proxies = {} if urllib.request.proxy_bypass(url.host) else urllib.request.getproxies()
    request = httpx.Request("GET", url, headers=headers)
    answer = exchange(request, MAX_FEED_BYTES, proxies.get(url.scheme))
    # FDSN's event services answer 204 when they have nothing.
    if answer.status in (httpx.codes.NOT_MODIFIED, httpx.codes.NO_CONTENT):
        return None
    if answer.status != httpx.codes.OK:
        raise InputError("feed_unavailable", f"The server answered {answer.status}.")
    feed = read_feed(answer.body, "The answer")
    for problem in feed.problems[:1]:
        log.warning("%d entries were passed over. %s", len(feed.problems), problem.message)
    return feed, answer.etag


def _origin(url: httpx.URL) -> tuple[str, bytes]:
    return url.scheme, url.netloc
