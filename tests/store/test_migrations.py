import pytest
import sqlalchemy as sa

from shindocam.errors import InputError
from shindocam_migrations.draft import drift
from shindocam_store.database import engine, migrate
from tests.support.service import environment_of, using
from tests.support.waiting import free_port


def test_the_migrations_make_exactly_the_declared_tables(store):
    with engine().connect() as connection:
        assert drift(connection).as_diffs() == []


def test_drift_is_noticed(store):
    with engine().begin() as connection:
        connection.execute(sa.text("ALTER TABLE cameras DROP COLUMN name"))
        assert [step[0] for step in drift(connection).as_diffs()] == ["add_column"]


def test_data_from_a_newer_release_are_left_alone(store):
    with engine().begin() as connection:
        connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(InputError, match="newer Shindocam"):
        migrate()


def test_a_database_that_is_down_is_named_without_its_password(tmp_path):
    url = f"postgresql://me:hunter2secret@127.0.0.1:{free_port()}/none"
    with using(environment_of(data=tmp_path, database_url=url)), pytest.raises(InputError) as error:
        migrate()
    assert error.value.code == "database_unusable"
    assert "hunter2secret" not in str(error.value)
