"""Tenants, and what it takes to share the slots between them."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "tenants",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("weight", sa.Double, nullable=False, server_default="1"),
        sa.Column("max_running", sa.Integer),
        sa.Column("used", sa.Double, nullable=False, server_default="0"),
        sa.Column("used_at", sa.Double, nullable=False, server_default="0"),
        sa.Column("secret", sa.Text),
        sa.Column("old_secret", sa.Text),
        sa.Column("old_secret_until", sa.Double),
    )
    op.execute("INSERT INTO tenants (name) SELECT tenant FROM jobs UNION SELECT tenant FROM keys")

    op.add_column("jobs", sa.Column("express_size", sa.Integer))
    op.create_index("jobs_by_express_size", "jobs", ["tenant", "express_size"])

    op.add_column("runs", sa.Column("tenant", sa.Text))
    op.add_column("runs", sa.Column("since", sa.Double))
    op.execute(
        "UPDATE runs SET (tenant, since) = (SELECT tenant, created_at FROM jobs WHERE jobs.serial = runs.job)"
    )
    op.drop_index("runs_in_line", "runs")
    # Required, so that an API of the release before cannot accept a job that no worker would find.
    with op.batch_alter_table("runs") as runs:
        runs.alter_column("tenant", existing_type=sa.Text, nullable=False)
        runs.alter_column("since", existing_type=sa.Double, nullable=False)
    op.create_index("runs_in_line", "runs", ["status", "tenant", "priority", "position", "job"])
