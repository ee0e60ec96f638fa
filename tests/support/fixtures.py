"""Fixtures for every test. Those that take `database` run on SQLite and on PostGIS."""

from contextlib import ExitStack
from functools import cache

import pytest

from shindocam_store.database import engine, migrate
from tests.support.postgis import Cluster
from tests.support.service import Service, environment_of, using


@pytest.fixture(scope="session")
def postgis():
    with Cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def services(postgis, tmp_path_factory):
    """One running service for each database, started when it is first asked for."""

    @cache
    def service_on(database):
        url = postgis.new_database() if database == "postgis" else None
        return stack.enter_context(Service(tmp_path_factory.mktemp(database), database_url=url))

    with ExitStack() as stack:
        yield service_on


@pytest.fixture(params=["sqlite", "postgis"])
def database(request):
    return request.param


@pytest.fixture
def database_url(request, database):
    """Of an empty database, or None for the embedded one."""
    return request.getfixturevalue("postgis").new_database() if database == "postgis" else None


@pytest.fixture
def service(services, database):
    """Shared with other tests: make your own event and sites, and expect to see theirs."""
    return services(database)


@pytest.fixture
def store(database_url, tmp_path):
    """An empty, migrated database that this process's store calls use. No broker runs."""
    with using(environment_of(data=tmp_path / "data", database_url=database_url)):
        migrate()
        yield
        engine().dispose()
