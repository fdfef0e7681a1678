"""What `solve`, `validate` and `submit` take: JSON, tables in any file or folder, or a model file."""

import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import IO, Any, NoReturn

import click

from lanewise.commands.report import print_faults
from lanewise.parts import Part, parts_at

BAD_INPUT = 2
NO_PLAN = 3


def arguments(command: Callable[..., Any]) -> Callable[..., Any]:
    about = "A setting, over that of the files, such as uncertainty.alpha=0.8 or files.decimal=,"
    command = click.option("--set", "chosen", metavar="KEY=VALUE", multiple=True, help=about)(command)
    path = click.Path(exists=True, allow_dash=True, path_type=Path)
    return click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=path)(command)


def parts_of(
    paths: Sequence[Path],
    chosen: Sequence[str],
    read: Callable[[IO[bytes]], bytes] = lambda stream: stream.read(),
) -> list[Part]:
    def content(file: Path) -> bytes:
        with click.open_file(str(file), "rb") as stream:
            return read(stream)

    try:
        parts = [part for path in paths for part in parts_at(path, content)]
    except OSError as error:
        message = f"Cannot read {error.filename}: {error.strerror}." if error.strerror else str(error)
        raise click.BadParameter(message, param_hint="PATH") from None
    for setting in chosen:
        name, equals, value = setting.partition("=")
        if not equals:
            raise click.BadParameter("Write KEY=VALUE.", param_hint="--set")
        parts.append(Part(name, value.encode(errors="replace"), "--set"))
    return parts


def refuse(faults: Sequence[Mapping[str, Any]], total: int) -> NoReturn:
    print_faults(faults, "Error", total)
    sys.exit(BAD_INPUT)
