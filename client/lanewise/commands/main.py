"""The command's entry: all of it where the full package is installed, and else `submit` alone."""

from importlib import import_module

import click

from lanewise import full_package
from lanewise.commands.submit import submit


@click.group(commands=[submit])
@click.version_option(package_name="lanewise-client")
def _light() -> None:
    """Posts planning jobs to a Lanewise service. The full package, `lanewise`, has the other commands."""


def main() -> None:
    if not (folder := full_package.root()):
        _light()
        return
    full_package.take_over(folder)
    import_module("service.cli").main()
