"""Products are written when they are first asked for, and kept compressed on this host's disk."""

import gzip
import os
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import IO
from uuid import uuid4

import anyio
from fastapi.concurrency import run_in_threadpool

from shindocam.formats.files import MEGABYTE
from shindocam.mapping.products.catalogue import PRODUCTS, ProductName
from shindocam_store import maps
from shindocam_store.settings import settings

MOST_KEPT_BYTES = 1000 * MEGABYTE
_RELEASE = metadata.version("shindocam")

# One is written at a time, and a crowd that wants it waits without holding a thread.
_writing = anyio.Lock()


def product_key(shaking: maps.ShakingMap, name: ProductName) -> str:
    return f"{shaking.id.hex}-{_RELEASE}-{name}"


async def open_gzipped(shaking: maps.ShakingMap, name: ProductName) -> IO[bytes]:
    path = settings().folder("products") / f"{product_key(shaking, name)}.gz"
    with suppress(FileNotFoundError):
        return path.open("rb")
    async with _writing:
        if not path.exists():
            await run_in_threadpool(_write, shaking, name, path)
        return path.open("rb")


def _write(shaking: maps.ShakingMap, name: ProductName, path: Path) -> None:
    _drop_oldest(path.parent)
    partial = path.with_name(uuid4().hex)
    try:
        with partial.open("wb") as file:
            with gzip.GzipFile("", "wb", compresslevel=3, fileobj=file, mtime=0) as packed:
                packed.writelines(PRODUCTS[name].write(maps.publication_of(shaking)))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _drop_oldest(folder: Path) -> None:
    kept_bytes = 0
    # Another process on this host may be dropping the same files.
    with suppress(FileNotFoundError):
        for path in sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime):
            kept_bytes += path.stat().st_size
            if kept_bytes > MOST_KEPT_BYTES:
                path.unlink()
