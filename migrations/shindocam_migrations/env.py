"""Alembic's entry point. `shindocam_store.database.migrate` hands it a connection."""

from alembic import context

context.configure(connection=context.config.attributes["connection"])
with context.begin_transaction():
    context.run_migrations()
