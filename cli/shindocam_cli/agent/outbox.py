"""Results that wait for the service. One file each, so they outlast an outage and a restart."""

import os
from dataclasses import dataclass
from pathlib import Path
from uuid import UUID

from shindocam.streams.agent_protocol import Failed, Measured


@dataclass(frozen=True)
class Outbox:
    folder: Path

    def put(self, pull_id: UUID, result: Measured | Failed) -> None:
        draft = self._path(pull_id).with_suffix(".draft")
        with draft.open("w", encoding="utf-8") as file:
            file.write(result.model_dump_json())
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self._path(pull_id))

    def waiting(self) -> list[UUID]:
        return [UUID(path.stem) for path in self.folder.glob("*.json")]

    def read(self, pull_id: UUID) -> bytes:
        return self._path(pull_id).read_bytes()

    def remove(self, pull_id: UUID) -> None:
        self._path(pull_id).unlink()

    def _path(self, pull_id: UUID) -> Path:
        return self.folder / f"{pull_id}.json"
