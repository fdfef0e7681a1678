"""`lanewise validate`"""

from pathlib import Path
from typing import Any

import click
import orjson

from lanewise.commands import inputs
from lanewise.commands.report import print_faults
from schemas.columns.faults import RefusedError
from schemas.settings import Settings
from service.commands.reading import read


@click.command()
@inputs.arguments
@click.option(
    "--json", "as_json", is_flag=True, help="Print the warnings, the size and the proposed mapping as JSON."
)
def validate(paths: tuple[Path, ...], chosen: tuple[str, ...], as_json: bool) -> None:
    """Check a request without solving it. Exits with 2 for bad input.

    PATH is a JSON file, a workbook, a folder of CSV files or a model file.
    """
    try:
        request, _, findings = read(paths, chosen, Settings.from_environment())
    except RefusedError as error:
        if as_json:
            _print({"errors": error.faults.listed, "total": error.faults.total} | error.findings)
        inputs.refuse(error.faults.listed, error.faults.total)
    if as_json:
        _print(request.validation() | findings)
    else:
        print_faults(request.warnings, "Warning")
        click.echo("Valid. " + ", ".join(f"{name}: {count:,}" for name, count in request.size().items()))
        for at, count in enumerate(request.validation()["lanes_by_rate"]):
            click.echo(f"Rate {at} makes {count:,} lanes.")


def _print(answer: dict[str, Any]) -> None:
    click.echo(orjson.dumps(answer, option=orjson.OPT_INDENT_2))
