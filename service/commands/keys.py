"""`lanewise keys`"""

import re
from pathlib import Path

import click

from schemas.answers.job import timestamp
from service.access import ANONYMOUS_TENANT
from service.commands import options
from store import keys as stored


@click.group()
def keys() -> None:
    """Manage API keys. Once one exists, every request under /v1 needs one."""


@keys.command()
@click.argument("name", metavar="[TENANT]", required=False)
@click.option("--tenant", help="The same as TENANT.")
@options.data_dir
def create(name: str | None, tenant: str | None, data_dir: Path) -> None:
    """Make a key for a tenant, and print it. It cannot be shown again.

    Without a TENANT, the key is for `default`, which owns the jobs that were posted without keys.
    """
    tenant = tenant or name or ANONYMOUS_TENANT
    if not re.fullmatch(r"[\w.@-]{1,64}", tenant):
        raise click.BadParameter("Use up to 64 letters, digits and the signs _ . @ -", param_hint="TENANT")
    click.echo(stored.create(options.database(data_dir), tenant))


@keys.command("list")
@options.data_dir
def show(data_dir: Path) -> None:
    """List the keys' ids, tenants and dates."""
    for key in stored.listed(options.database(data_dir)):
        state = f"revoked {timestamp(key.revoked_at)}" if key.revoked_at else "active"
        click.echo(f"{key.id}  {key.tenant}  created {timestamp(key.created_at)}  {state}")


@keys.command()
@click.argument("key")
@options.data_dir
def revoke(key: str, data_dir: Path) -> None:
    """Revoke a key at once. KEY is its id from the list, or the key itself."""
    key_id = key.removeprefix("lw_").partition("_")[0]
    if not stored.revoke(options.database(data_dir), key_id):
        raise click.ClickException("There is no such key. See `lanewise keys list`.")
    click.echo(f"Revoked {key_id}.")
