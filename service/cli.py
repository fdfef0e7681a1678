"""The `lanewise` command."""

from typing import Any

import click

from schemas.settings import SettingError
from service.commands.keys import keys
from service.commands.serve import api, serve, worker
from service.commands.solve import solve
from service.commands.submit import submit
from service.commands.validate import validate
from store.database import UnavailableError
from store.migrate import NewerDatabaseError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (SettingError, NewerDatabaseError) as error:
            raise click.ClickException(str(error)) from None
        except UnavailableError as error:
            raise click.ClickException(f"The database does not answer: {error}") from None


@click.group(cls=_Commands, commands=[serve, api, worker, solve, validate, submit, keys])
@click.version_option(package_name="lanewise")
def main() -> None:
    """Plans supply chains under uncertainty, with cost, CO2 and time in competition."""
