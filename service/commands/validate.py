"""`lanewise validate`"""

from pathlib import Path

import click
import orjson

from schemas.settings import Settings
from service.commands import inputs
from service.commands.report import print_faults


@click.command()
@inputs.arguments
@click.option("--json", "as_json", is_flag=True, help="Print the warnings and the size as JSON.")
def validate(paths: tuple[Path, ...], chosen: tuple[str, ...], as_json: bool) -> None:
    """Check a request without solving it. Exits with 2 for bad input.

    PATH is a JSON file, a workbook, a folder of CSV files or a model file.
    """
    request = inputs.read(paths, chosen, Settings.from_environment())
    if as_json:
        click.echo(
            orjson.dumps({"warnings": request.warnings, "size": request.size()}, option=orjson.OPT_INDENT_2)
        )
    else:
        print_faults(request.warnings, "Warning")
        click.echo("Valid. " + ", ".join(f"{name}: {count:,}" for name, count in request.size().items()))
