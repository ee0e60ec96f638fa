"""Where files are kept: a folder, or S3. Keys are made by the service, never by a user."""

import errno
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO, TYPE_CHECKING, Protocol

import obstore
from obstore.store import S3Store

from shindocam.formats.files import MEGABYTE
from shindocam_store.errors import NoRoomError
from shindocam_store.settings import settings

if TYPE_CHECKING:
    from obstore.store import ClientConfig

CHUNK_BYTES = 1 << 20


class Files(Protocol):
    def put(self, key: str, chunks: Iterable[bytes]) -> None:
        """Store a file, whole and durably, or not at all."""

    def read(self, key: str) -> Iterator[bytes]:
        """The file's chunks. Raises FileNotFoundError at once if there is none."""

    def local_path(self, key: str, pulse: Callable[[], None]) -> AbstractContextManager[Path]:
        """The file on this machine's disk while the context lasts. A download calls `pulse`."""

    def delete(self, key: str) -> None:
        """Remove a file, if it is there."""


def files() -> Files:
    url = settings().storage_url
    return _bucket(url, os.getpid()) if url else _Folder(settings().folder("files"))


def chunks_of(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: stream.read(CHUNK_BYTES), b"")


def require_room(size_bytes: int) -> None:
    """Refuse early, so that the database still has room to record what was accepted."""
    free_bytes = shutil.disk_usage(settings().folder("files")).free
    if free_bytes < size_bytes + settings().reserve_disk_mb * MEGABYTE:
        raise NoRoomError


def is_out_of_room(error: BaseException | None) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class _Folder:
    # obstore's local store does not fsync, and a clip must outlast a power failure.
    def __init__(self, root: Path) -> None:
        self._root = root

    def put(self, key: str, chunks: Iterable[bytes]) -> None:
        path, partial = self._root / key, self._root / f"{key}.partial"
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                file.writelines(chunks)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)

    def read(self, key: str) -> Iterator[bytes]:
        def until_closed(file: IO[bytes]) -> Iterator[bytes]:
            with file:
                yield from chunks_of(file)

        return until_closed((self._root / key).open("rb"))

    @contextmanager
    def local_path(self, key: str, pulse: Callable[[], None]) -> Iterator[Path]:
        yield (self._root / key).resolve(strict=True)

    def delete(self, key: str) -> None:
        for name in (key, f"{key}.partial"):
            (self._root / name).unlink(missing_ok=True)


class _Bucket:
    def __init__(self, store: S3Store) -> None:
        self._store = store

    def put(self, key: str, chunks: Iterable[bytes]) -> None:
        # Spooled, since obstore sends an iterator in parts however short it is.
        with tempfile.TemporaryFile() as spool:
            spool.writelines(chunks)
            spool.seek(0)
            obstore.put(self._store, key, spool, max_concurrency=4)

    def read(self, key: str) -> Iterator[bytes]:
        return map(bytes, obstore.get(self._store, key).stream(CHUNK_BYTES))

    @contextmanager
    def local_path(self, key: str, pulse: Callable[[], None]) -> Iterator[Path]:
        # The copy has no name, so a worker that is killed leaves no footage behind.
        with tempfile.TemporaryFile() as copy:
            for chunk in self.read(key):
                copy.write(chunk)
                pulse()
            copy.seek(0)
            yield Path(f"/dev/fd/{copy.fileno()}")

    def delete(self, key: str) -> None:
        with suppress(FileNotFoundError):
            obstore.delete(self._store, key)


@cache
def _bucket(url: str, process_id: int) -> _Bucket:
    # obstore's timeout covers a whole download, so a stalled one is caught by its reads instead.
    options: ClientConfig = {"timeout": "1h", "read_timeout": "30s"}
    # Options given here replace all of those that obstore would read from the environment.
    options["allow_http"] = os.environ.get("AWS_ALLOW_HTTP", "").lower() == "true"
    return _Bucket(S3Store.from_url(url, client_options=options))
