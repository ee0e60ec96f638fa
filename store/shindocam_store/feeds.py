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

# Feeds list the whole world's earthquakes, and dozens of small ones a day. Only these open an
# event; any report can still revise one.
AROUND_JAPAN = (118.0, 18.0, 158.0, 52.0)
WEAKEST_MAGNITUDE = 3.5
# Longer than JMA lists a telegram.
REMEMBERED_FOR = timedelta(days=30)


def fetched(session: Session, url: str) -> FetchedDocument | None:
    return session.get(FetchedDocument, _digest(url))


def take_in(session: Session, url: str, etag: str | None, reports: Sequence[Report]) -> None:
    for report in reports:
        events.receive(session, report, may_open=_matters(report))
    said = {"etag": etag, "fetched_at": now()}
    row = insert(session, FetchedDocument).values(url_sha256=_digest(url), **said)
    session.execute(row.on_conflict_do_update(index_elements=["url_sha256"], set_=said))
    old = FetchedDocument.fetched_at < now() - REMEMBERED_FOR
    session.execute(sa.delete(FetchedDocument).where(old))


def _matters(report: Report) -> bool:
    """JMA's first report has neither position nor magnitude, but follows an intensity of 3."""
    west, south, east, north = AROUND_JAPAN
    if report.lat is None or report.lon is None:
        return report.source in ("jma", "p2pquake")
    near = south <= report.lat <= north and west <= report.lon <= east
    return near and (report.magnitude is None or report.magnitude >= WEAKEST_MAGNITUDE)


def _digest(url: str) -> str:
    return hashlib.sha256(url.encode()).hexdigest()
