"""`lanewise tenants`"""

import math
from pathlib import Path

import click

from schemas.answers.job import timestamp
from service.commands import options
from store import tenants as stored

_UNKNOWN = "There is no such tenant. See `lanewise tenants list`, or make it a key first."


@click.group()
def tenants() -> None:
    """Set each tenant's share of the slots, and its secret for callbacks."""


@tenants.command("list")
@options.data_dir
def show(data_dir: Path) -> None:
    """List the tenants and what is set for them."""
    for tenant in stored.listed(options.database(data_dir)):
        secret = "own secret" if tenant.secret else "shared secret"
        if tenant.old_secret and tenant.old_secret_until > tenant.now:
            secret += f", and the one before until {timestamp(tenant.old_secret_until)}"
        click.echo(
            f"{tenant.name}  weight {tenant.weight:g}  max-running {tenant.max_running or 'any'}  {secret}"
        )


@tenants.command("set")
@click.argument("tenant")
@click.option("--weight", type=click.FloatRange(0.001, 1000), help="Its share beside the others. 1 at first.")
@click.option("--max-running", type=click.IntRange(0, 10**6), help="The most runs at once. 0 lifts the cap.")
@options.data_dir
def change(tenant: str, weight: float | None, max_running: int | None, data_dir: Path) -> None:
    """Change a tenant's share. It holds from the next run that starts."""
    values: dict[str, float | None] = {} if weight is None else {"weight": _number(weight)}
    values |= {} if max_running is None else {"max_running": max_running or None}
    if not values:
        raise click.UsageError("Give --weight or --max-running.")
    if not stored.change(options.database(data_dir), tenant, **values):
        raise click.ClickException(_UNKNOWN)


@tenants.command("rotate-secret")
@click.argument("tenant")
@click.option(
    "--overlap-hours",
    type=click.FloatRange(0, 8760),
    default=24,
    show_default=True,
    help="For so long, callbacks are signed with the tenant's secret before this one too.",
)
@options.data_dir
def rotate_secret(tenant: str, overlap_hours: float, data_dir: Path) -> None:
    """Give a tenant a new secret for its callbacks, and print it."""
    if not (
        secret := stored.rotate_secret(options.database(data_dir), tenant, 3600 * _number(overlap_hours))
    ):
        raise click.ClickException(_UNKNOWN)
    click.echo(secret)


def _number(given: float) -> float:
    """click lets NaN through any range."""
    if math.isnan(given):
        raise click.BadParameter("NaN is no number.")
    return given
