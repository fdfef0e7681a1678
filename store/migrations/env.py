"""Alembic's entry point. `store.migrate` hands it a connection with a transaction open."""

from alembic import context

connection = context.config.attributes["connection"]
if connection.dialect.name == "sqlite" and connection.exec_driver_sql("PRAGMA foreign_keys").scalar():
    raise RuntimeError("With foreign keys on, altering a table would delete all that refers to it.")
context.configure(connection=connection, transactional_ddl=True)
with context.begin_transaction():
    context.run_migrations()
