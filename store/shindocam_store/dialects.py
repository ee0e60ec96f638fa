"""The one module that knows SQLite and PostGIS apart."""

import math
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from geoalchemy2 import Geography
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.orm import Session
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

# SQLite has one writer at a time, and the others wait this long for their turn.
SQLITE_BUSY_S = 60
CONNECT_TIMEOUT_S = 5
POOL_SIZE = 10
POOL_OVERFLOW = 20
MIGRATION_LOCK_ID = 0x5348494E


def create_engine(url: sa.URL) -> sa.Engine:
    # Parameters hold names, positions and password hashes, so they stay out of error texts.
    options = {"hide_parameters": True, "pool_size": POOL_SIZE, "max_overflow": POOL_OVERFLOW}
    if url.get_backend_name() == "sqlite":
        engine = sa.create_engine(url, connect_args={"timeout": SQLITE_BUSY_S}, **options)
        sa.event.listen(engine, "connect", _prepare_sqlite)
        return engine
    return sa.create_engine(
        url.set(drivername="postgresql+psycopg"),
        pool_pre_ping=True,
        connect_args={"connect_timeout": CONNECT_TIMEOUT_S},
        **options,
    )


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    # FULL, since a commit has to outlast the power failure that an earthquake brings.
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")
    for function in (math.sin, math.cos):
        connection.create_function(function.__name__, 1, function, deterministic=True)


@contextmanager
def migrating(engine: sa.Engine) -> Iterator[sa.Connection]:
    """A transaction that holds off other migrators and undoes half-made tables."""
    with engine.begin() as connection:
        if engine.dialect.name == "sqlite":
            # Altering a table copies and drops it, which would cascade to the rows that cite it.
            connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(MIGRATION_LOCK_ID)))
            connection.exec_driver_sql("CREATE EXTENSION IF NOT EXISTS postgis")
        yield connection
    engine.dispose()


@contextmanager
def snapshot(engine: sa.Engine) -> Iterator[sa.Connection]:
    """A connection whose reads all see the database at one moment."""
    with engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


def is_disk_full(error: sa.exc.DBAPIError) -> bool:
    return (
        getattr(error.orig, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        or getattr(error.orig, "sqlstate", None) == "53100"
    )


def insert(session: Session, table: Any) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that offers `on_conflict_do_nothing` and `on_conflict_do_update`."""
    if session.get_bind().dialect.name == "sqlite":
        return sqlite.insert(table)
    return postgresql.insert(table)


class UtcDateTime(sa.TypeDecorator[datetime]):
    """An instant. SQLite drops time zones, so it goes in and comes out as UTC."""

    impl = sa.DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


class Position(sa.TypeDecorator[Any]):
    """A geography point in PostGIS. SQLite searches by `lat` and `lon`, and leaves it null."""

    impl = sa.Text
    spatial_index = False  # GeoAlchemy2 asks; `position_index` declares it instead.
    cache_ok = True

    def load_dialect_impl(self, dialect: sa.Dialect) -> sa.types.TypeEngine[Any]:
        if dialect.name == "sqlite":
            return sa.Text()
        return Geography("POINT", srid=4326, spatial_index=False)


class PositionFromLatLon(FunctionElement[Any]):
    """The expression that generates a `Position` column."""

    inherit_cache = True


@compiles(PositionFromLatLon)
def _position(element: PositionFromLatLon, compiler: SQLCompiler, **_: Any) -> str:
    if compiler.dialect.name == "sqlite":
        return "NULL"
    return "ST_SetSRID(ST_MakePoint(lon, lat), 4326)::geography"


def indexed_near(
    session: Session, table: Any, lat: float, lon: float, radius_km: float
) -> sa.ColumnElement[bool]:
    """A condition that an index can answer, true of at least the rows within the radius."""
    if session.get_bind().dialect.name == "sqlite":
        # A degree of latitude is never shorter than 110 km.
        return sa.between(table.lat, lat - radius_km / 110, lat + radius_km / 110)
    centre = sa.cast(sa.func.ST_MakePoint(lon, lat), Geography("POINT", srid=4326))
    return sa.func.ST_DWithin(table.position, centre, radius_km * 1001, False)
