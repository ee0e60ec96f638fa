"""What polling brings in, and what it has read already."""

import hashlib
from collections.abc import Sequence
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.formats.feeds.report import Report
from shindocam_store import events
from shindocam_store.dialects import insert
from shindocam_store.tables.base import now
from shindocam_store.tables.events import FetchedDocument

# Feeds list the whole world's earthquakes. West, south, east and north.
AROUND_JAPAN = (118.0, 18.0, 158.0, 52.0)
# There are dozens of smaller ones a day. A report of one can revise an event, but opens none.
WEAKEST_MAGNITUDE = 3.5
# Longer than JMA lists a telegram.
REMEMBERED_FOR = timedelta(days=30)


def fetched(session: Session, url: str) -> FetchedDocument | None:
    return session.get(FetchedDocument, _digest(url))


def take_in(session: Session, url: str, etag: str | None, reports: Sequence[Report]) -> None:
    for report in filter(_concerns_japan, reports):
        strong = report.magnitude is None or report.magnitude >= WEAKEST_MAGNITUDE
        events.receive(session, report, may_open=strong)
    said = {"etag": etag, "fetched_at": now()}
    row = insert(session, FetchedDocument).values(url_sha256=_digest(url), **said)
    session.execute(row.on_conflict_do_update(index_elements=["url_sha256"], set_=said))
    old = FetchedDocument.fetched_at < now() - REMEMBERED_FOR
    session.execute(sa.delete(FetchedDocument).where(old))


def _concerns_japan(report: Report) -> bool:
    if report.lat is None or report.lon is None:
        # JMA's first report has no position yet, but follows an intensity of 3 or more.
        return report.source in ("jma", "p2pquake") or report.standing == "cancelled"
    west, south, east, north = AROUND_JAPAN
    return south <= report.lat <= north and west <= report.lon <= east


def _digest(url: str) -> str:
    return hashlib.sha256(url.encode()).hexdigest()
