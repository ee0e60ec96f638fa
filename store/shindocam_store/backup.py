"""Everything that the service holds, as one zip file that either database can take in.

`manifest.json` gives the format, the migration revision and each table's columns. The rows are in
`tables/NAME.jsonl` and the stored files under `files/`. An older backup is loaded at its own
revision and then migrated, so it needs no reader of its own.
"""

import base64
import json
import os
import re
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Any
from uuid import UUID
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

import sqlalchemy as sa

from shindocam.errors import InputError
from shindocam_store import dialects, footage
from shindocam_store.database import engine, migrate
from shindocam_store.files import chunks_of, files
from shindocam_store.tables.base import Base

FORMAT = 1
BATCH_ROWS = 500
FILE_ENTRY = re.compile(r"files/((?:[\w-][\w.-]*/)*[\w-][\w.-]*)")
REVISIONS = sa.table("alembic_version", sa.column("version_num"))


@dataclass(frozen=True)
class _Kind:
    """How the values of one type of column stand in JSON."""

    type: sa.types.TypeEngine[Any]
    write: Callable[[Any], Any] = lambda value: value
    read: Callable[[Any], Any] = lambda value: value


_KINDS = {
    "uuid": _Kind(sa.Uuid(), str, UUID),
    "time": _Kind(dialects.UtcDateTime(), datetime.isoformat, datetime.fromisoformat),
    "bytes": _Kind(sa.LargeBinary(), lambda b: base64.b64encode(b).decode(), base64.b64decode),
    "json": _Kind(sa.JSON(none_as_null=True)),
    "boolean": _Kind(sa.Boolean()),
    "float": _Kind(sa.Double()),
    "big integer": _Kind(sa.BigInteger()),
    "integer": _Kind(sa.Integer()),
    "text": _Kind(sa.String()),
}


def export_backup(path: Path) -> None:
    """Safe while the service runs. The file appears whole or not at all, for its owner alone."""
    if not sa.inspect(engine()).has_table(REVISIONS.name):
        raise InputError("no_data", "There is nothing to export: check --data.")
    migrate()
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft:
        with ZipFile(draft, "w", ZIP_DEFLATED) as archive:
            with dialects.snapshot(engine()) as connection:
                _export_tables(connection, archive)
                keys = footage.cited_keys(connection)
            _export_files(keys, archive)
        draft.flush()
        os.fsync(draft.fileno())
        os.link(draft.name, f"{draft.name}.whole")
        Path(f"{draft.name}.whole").replace(path)


def _export_tables(connection: sa.Connection, archive: ZipFile) -> None:
    tables = {}
    revision = connection.scalar(sa.select(REVISIONS))
    for table in Base.metadata.sorted_tables:
        columns = {c.name: _kind_of(c) for c in table.columns if c.computed is None}
        tables[table.name] = columns
        # A row that cites its own table, as a merged event does, follows the rows it may cite.
        citing = [k.parent.is_not(None) for k in table.foreign_keys if k.references(table)]
        query = sa.select(*table.c[tuple(columns)]).order_by(*citing, *table.primary_key)
        writers = [_KINDS[kind].write for kind in columns.values()]
        with archive.open(f"tables/{table.name}.jsonl", "w", force_zip64=True) as entry:
            for row in connection.execute(query.execution_options(yield_per=BATCH_ROWS)):
                entry.write(json.dumps(_converted(row, writers)).encode() + b"\n")
    manifest = {"format": FORMAT, "revision": revision, "tables": tables}
    archive.writestr("manifest.json", json.dumps(manifest, indent=1))


def _export_files(keys: list[str], archive: ZipFile) -> None:
    for key in keys:
        # Footage can expire while the export runs.
        with suppress(FileNotFoundError):
            chunks = files().read(key)
            # A ZipInfo is stored as it is: video does not compress.
            with archive.open(ZipInfo(f"files/{key}"), "w", force_zip64=True) as entry:
                entry.writelines(chunks)


def _kind_of(column: sa.Column[Any]) -> str:
    return next(name for name, kind in _KINDS.items() if isinstance(column.type, type(kind.type)))


def _converted(values: Any, converters: list[Callable[[Any], Any]]) -> list[Any]:
    pairs = zip(values, converters, strict=True)
    return [None if value is None else convert(value) for value, convert in pairs]


def import_backup(path: Path) -> None:
    """Load a backup into a service that holds nothing yet."""
    try:
        with ZipFile(path) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["format"] > FORMAT:
                raise InputError(
                    "newer_data", "These data come from a newer Shindocam: upgrade it to open them."
                )
            _drop_empty_tables()
            migrate(manifest["revision"])
            _import_files(archive)
            with engine().begin() as connection:
                for name, columns in manifest["tables"].items():
                    _import_table(connection, archive, name, columns)
    except (BadZipFile, KeyError, TypeError, json.JSONDecodeError, zlib.error):
        raise InputError(
            "bad_backup", "This is not a whole Shindocam backup: copy or export it again."
        ) from None
    migrate()


def _drop_empty_tables() -> None:
    with dialects.migrating(engine()) as connection:
        present = sa.inspect(connection).get_table_names()
        for table in Base.metadata.sorted_tables:
            if table.name in present and connection.scalar(
                sa.select(1).select_from(table).limit(1)
            ):
                raise InputError(
                    "not_empty", "This service already holds data: import into a new, empty one."
                )
        Base.metadata.drop_all(connection)
        sa.Table(REVISIONS.name, sa.MetaData()).drop(connection, checkfirst=True)


def _import_files(archive: ZipFile) -> None:
    for name in archive.namelist():
        if found := FILE_ENTRY.fullmatch(name):
            with archive.open(name) as entry:
                files().put(found[1], chunks_of(entry))


def _import_table(
    connection: sa.Connection, archive: ZipFile, name: str, columns: dict[str, str]
) -> None:
    table = sa.table(name, *(sa.column(c, _KINDS[kind].type) for c, kind in columns.items()))
    readers = [_KINDS[kind].read for kind in columns.values()]
    with archive.open(f"tables/{name}.jsonl") as entry:
        rows: Iterator[dict[str, Any]] = (
            dict(zip(columns, _converted(json.loads(line), readers), strict=True)) for line in entry
        )
        while batch := list(islice(rows, BATCH_ROWS)):
            connection.execute(sa.insert(table), batch)
