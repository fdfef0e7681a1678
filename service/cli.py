"""The `lanewise` command of the full package."""

from importlib import import_module
from typing import Any

import click

from schemas.settings import SettingError
from store.errors import HarmfulMigrationError, NewerDatabaseError, UnavailableError

_MODULES = {
    "serve": "service.commands.serve",
    "solve": "service.commands.solve",
    "validate": "service.commands.validate",
    "submit": "lanewise.commands.submit",
    "api": "service.commands.serve",
    "worker": "service.commands.serve",
    "keys": "service.commands.keys",
    "tenants": "service.commands.tenants",
}


class _Commands(click.Group):
    """Loads only the command that is called: `submit` has no need of a database or a queue."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = _MODULES.get(cmd_name)
        return getattr(import_module(module), cmd_name) if module else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (SettingError, NewerDatabaseError, HarmfulMigrationError) as error:
            raise click.ClickException(str(error)) from None
        except UnavailableError as error:
            raise click.ClickException(f"The database does not answer: {error}") from None


@click.group(cls=_Commands)
@click.version_option(package_name="lanewise")
def main() -> None:
    """Plans supply chains under uncertainty, with cost, CO2 and time in competition."""
