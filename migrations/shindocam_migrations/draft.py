"""Compares the tables with the migrations, and drafts the migration that is missing.

Run `python -m shindocam_migrations.draft "What it adds"`, then read and format the new file.
"""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any, Literal

import sqlalchemy as sa
from alembic import autogenerate
from alembic.migration import MigrationContext
from alembic.operations.ops import UpgradeOps
from alembic.script import ScriptDirectory

from shindocam_store import database, dialects
from shindocam_store.settings import use_data_folder
from shindocam_store.tables.base import Base

TEMPLATE = '''"""{summary}."""

import sqlalchemy as sa
from alembic import op

from shindocam_store import dialects

revision = "{revision}"
down_revision = {previous!r}


def upgrade() -> None:
    {steps}
'''


def drift(connection: sa.Connection) -> UpgradeOps:
    """The steps that would take the database to the tables as the code declares them."""
    options = {"include_name": lambda name, *_: name != "spatial_ref_sys"}
    context = MigrationContext.configure(connection, opts=options)
    steps = autogenerate.produce_migrations(context, Base.metadata).upgrade_ops
    return steps or UpgradeOps()


def _render(kind: str, item: Any, context: object) -> str | Literal[False]:
    if kind == "type" and type(item).__module__ == dialects.__name__:
        return f"dialects.{type(item).__name__}()"
    if kind == "column" and isinstance(item.type, dialects.Position):
        computed = "sa.Computed(dialects.PositionFromLatLon(), persisted=True)"
        return f"sa.Column('{item.name}', dialects.Position(), {computed})"
    return False


def draft(summary: str) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.pop("SHINDOCAM_DATABASE_URL", None)
        use_data_folder(Path(scratch))
        database.migrate()
        with database.engine().connect() as connection:
            steps = drift(connection)
    code = autogenerate.render_python_code(steps, render_item=_render)
    folder = Path(__file__).parent
    previous = ScriptDirectory(folder).get_current_head()
    revision = f"{int(previous or 0) + 1:04}"
    lines = [line for line in code.splitlines() if "# ###" not in line]
    path = folder / "versions" / f"{revision}_{'_'.join(summary.lower().split())}.py"
    path.write_text(
        TEMPLATE.format(
            summary=summary, revision=revision, previous=previous, steps="\n".join(lines).strip()
        )
    )
    return path


if __name__ == "__main__":
    print(draft(sys.argv[1]))
