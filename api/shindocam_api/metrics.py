"""Figures for Prometheus. They are read from the database, so every API process agrees."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

import redis
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy.orm import Session

from shindocam_api.access import Agency
from shindocam_api.database import Db
from shindocam_api.routing import resource
from shindocam_store import jobs, measurements, queue

RECENT = timedelta(minutes=15)

router = resource("service")


@router.get("/metrics", response_class=PlainTextResponse)
def read_metrics(caller: Agency, session: Db) -> bytes:
    return generate_latest(_Figures(session))


@dataclass(frozen=True)
class _Figures(Collector):
    session: Session

    def collect(self) -> Iterator[Metric]:
        backlog = jobs.backlog(self.session)
        yield GaugeMetricFamily("shindocam_clips_queued", "Clips that wait.", backlog.queued)
        yield GaugeMetricFamily("shindocam_clips_running", "Clips in analysis.", backlog.running)
        yield GaugeMetricFamily(
            "shindocam_oldest_clip_wait_seconds", "The longest wait.", backlog.oldest_wait_s
        )
        with suppress(redis.RedisError):
            yield _messages()
        yield self._upload_to_map()

    def _upload_to_map(self) -> Metric:
        family = GaugeMetricFamily(
            "shindocam_upload_to_map_seconds",
            "From a clip's arrival to the first map that holds it, over the last 15 minutes.",
            labels=["quantile"],
        )
        delays_s = sorted(measurements.map_delays_s(self.session, RECENT))
        for quantile in (0.5, 0.95, 1.0) if delays_s else ():
            family.add_metric([str(quantile)], delays_s[round(quantile * (len(delays_s) - 1))])
        return family


def _messages() -> Metric:
    family = GaugeMetricFamily("shindocam_queue_depth", "Messages in the broker.", labels=["queue"])
    for name in queue.QUEUES:
        family.add_metric([name], queue.depth(name))
    return family
