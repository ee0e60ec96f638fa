"""Attends one camera: keeps it buffered, asks the service what is wanted, and sends the results."""

import hashlib
import logging
import shutil
import threading
import time
from collections import deque
from concurrent.futures import Executor, Future
from datetime import UTC, datetime, timedelta
from pathlib import Path
from uuid import UUID

import httpx

from shindocam.errors import InputError
from shindocam.formats.files import MEGABYTE
from shindocam.measurement import Flag
from shindocam.streams.agent_protocol import MAX_TRIGGERS, CheckIn, Failed, Orders
from shindocam.streams.buffer import Buffer
from shindocam.streams.watch import Watch
from shindocam_cli.agent import measuring
from shindocam_cli.agent.config import CameraConfig, Config
from shindocam_cli.agent.outbox import Outbox

TICK_S = 0.5
RETRY_S = 5.0
TIMEOUT_S = 30.0
# A window's last frames must have arrived.
SETTLE_S = 3.0
# A slower exchange says too little about the service's clock to replace an earlier reading.
PROMPT_S = 2.0

_log = logging.getLogger(__name__)


class Attendant:
    def __init__(self, config: Config, camera: CameraConfig, data: Path, analyst: Executor) -> None:
        self._name = f"{config.camera.index(camera) + 1}"
        folder = data / hashlib.sha256(camera.token.encode()).hexdigest()[:16]
        self._outbox = Outbox(_made(folder / "outbox"))
        shutil.rmtree(folder / "scratch", ignore_errors=True)
        self._scratch = _made(folder / "scratch")
        self._service = httpx.Client(
            base_url=f"{str(config.service).rstrip('/').removesuffix('/api/v1')}/api/v1/agent",
            headers={"Authorization": f"Bearer {camera.token}", "Content-Type": "application/json"},
            timeout=TIMEOUT_S,
        )
        self._analyst = analyst
        self._jobs: dict[UUID, measuring.Job] = {}
        self._started: dict[UUID, Future[None]] = {}
        self._triggers_s: deque[float] = deque(maxlen=MAX_TRIGGERS)
        self._clock_lag: timedelta | None = None
        self._reported_state = ""
        self._check_in_at_s = self._retry_at_s = 0.0
        self._trouble = ""
        self._stop = threading.Event()
        buffer = Buffer(
            folder / "buffer", 60 * config.buffer_minutes, int(config.buffer_mb * MEGABYTE)
        )
        self._watch = Watch(self._name, camera.stream, buffer, self._triggers_s.append)
        threading.Thread(target=self._run, daemon=True).start()

    def stop(self) -> None:
        self._stop.set()
        self._watch.stop()

    def _run(self) -> None:
        while not self._stop.wait(TICK_S):
            self._start_due_jobs()
            if time.monotonic() < self._retry_at_s:
                continue
            try:
                self._send_results()
                if self._has_news() or time.monotonic() >= self._check_in_at_s:
                    self._check_in()
            except (httpx.HTTPError, OSError, ValueError) as error:
                self._retry_at_s = time.monotonic() + RETRY_S
                self._note(f"{_explain(error)} Results are kept until it works again.")

    def _start_due_jobs(self) -> None:
        for pull_id, job in self._jobs.items():
            due = time.time() >= job.window_s[1] + SETTLE_S
            if due and pull_id not in self._started and pull_id not in self._outbox.waiting():
                self._started[pull_id] = self._analyst.submit(measuring.run, job, self._stop)

    def _send_results(self) -> None:
        for pull_id, analysis in list(self._started.items()):
            if analysis.done():
                del self._started[pull_id]
                analysis.result()
        for pull_id in set(self._outbox.waiting()) - self._started.keys():
            path = f"/pulls/{pull_id}/result"
            answer = self._service.put(path, content=self._outbox.read(pull_id))
            if answer.status_code in (413, 422):
                # Sending it again cannot help, so the operator is told why there is no result.
                refusal = Flag(code="agent_result_refused", message=_detail(answer)[:500])
                _log.warning("Camera %s: %s", self._name, refusal.message)
                answer = self._service.put(path, content=Failed(problem=refusal).model_dump_json())
            # Only the service's own word that the pull is gone counts, not a proxy's 404.
            if not (answer.status_code == 204 or _problem(answer).get("code") == "not_found"):
                raise httpx.HTTPStatusError("", request=answer.request, response=answer)
            self._outbox.remove(pull_id)
            self._jobs.pop(pull_id, None)

    def _has_news(self) -> bool:
        return bool(self._triggers_s) or self._watch.health.state != self._reported_state

    def _check_in(self) -> None:
        lag, health = self._clock_lag or timedelta(), self._watch.health
        # Triggers are compared to the second, so they wait until the clock has been set.
        triggers_s = [] if self._clock_lag is None else list(self._triggers_s)
        offset_s = health.clock_offset_s and health.clock_offset_s - lag.total_seconds()
        seen_at = health.last_seen_at and health.last_seen_at + lag
        news = CheckIn(
            health=health.model_copy(update={"last_seen_at": seen_at, "clock_offset_s": offset_s}),
            triggers=[datetime.fromtimestamp(time_s, UTC) + lag for time_s in triggers_s],
        )
        answer = self._service.post("/check-ins", content=news.model_dump_json()).raise_for_status()
        orders = Orders.model_validate_json(answer.content)
        if self._clock_lag is None or answer.elapsed.total_seconds() < PROMPT_S:
            self._clock_lag = lag = orders.now - datetime.now(UTC)
        for _ in triggers_s:
            self._triggers_s.popleft()
        self._reported_state = health.state
        self._check_in_at_s = time.monotonic() + orders.next_check_in_s
        self._take(orders, lag)
        self._note("")

    def _take(self, orders: Orders, lag: timedelta) -> None:
        known, buffer = self._jobs, self._watch.buffer
        self._jobs = {
            order.id: measuring.Job(order, orders.profile, lag, buffer, self._outbox, self._scratch)
            for order in orders.pulls
        }
        for pull_id in self._jobs.keys() - known.keys():
            buffer.hold(*self._jobs[pull_id].window_s)

    def _note(self, trouble: str) -> None:
        if trouble != self._trouble:
            _log.warning("Camera %s: %s", self._name, trouble or "The service answers again.")
        self._trouble = trouble


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        folder.parent.chmod(0o700)
    except OSError as error:
        raise InputError(
            "data_folder_unusable",
            f"The data folder cannot be made ({error.strerror}): choose another with --data.",
        ) from None
    return folder


def _explain(error: Exception) -> str:
    match error:
        case httpx.HTTPStatusError() if error.response.status_code in (401, 403):
            return 'The service refuses the token: make one with the scope "camera".'
        case httpx.HTTPStatusError():
            return _detail(error.response)
        case httpx.HTTPError():
            return f"The service cannot be reached ({type(error).__name__})."
        case OSError():
            return f"The data folder cannot be used ({error.strerror})."
    return "What answers is not a Shindocam service."


def _problem(answer: httpx.Response) -> dict[str, str]:
    is_problem = answer.headers.get("Content-Type") == "application/problem+json"
    return answer.json() if is_problem else {}


def _detail(answer: httpx.Response) -> str:
    return _problem(answer).get("detail", f"The service answers with status {answer.status_code}.")
