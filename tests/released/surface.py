"""All that a client or an operator can name, as lines of text."""

import inspect
from dataclasses import fields

import click
from flask import Flask

import lanewise
from schemas.settings import Settings
from service.cli import main
from service.openapi import add_api, described_routes

_PROSE = ("description", "summary", "info", "tags")


def _paths(value, path):
    if isinstance(value, dict):
        yield path
        for key, inner in value.items():
            if key not in _PROSE or path.endswith("properties"):
                yield from _paths(inner, f"{path} {key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _paths(
                inner, f"{path} {inner['name']}" if isinstance(inner, dict) and "name" in inner else path
            )
    else:
        yield f"{path} = {value}"


def _flags(command, path):
    yield from (
        f"{path} {name}"
        for parameter in command.params
        if isinstance(parameter, click.Option)
        for name in parameter.opts
    )
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from _flags(command.get_command(None, name), f"{path} {name}")


def _python():
    for name in lanewise.__all__:
        own = getattr(lanewise, name)
        members = vars(own).items() if inspect.isclass(own) else [("", own)]
        yield f"python {name}"
        for key, member in members:
            if not key.startswith("_") or key in ("__init__", "__getitem__"):
                yield f"python {name} {key}".strip()
                # The package makes the other objects itself.
                if inspect.isfunction(member) and (key != "__init__" or name == "Client"):
                    yield from (
                        f"python {name} {key}".strip() + f" {p}" for p in inspect.signature(member).parameters
                    )


def surface():
    lines = {*_paths(described_routes(Flask(__name__)), "api"), *_flags(main, "lanewise"), *_python()}
    lines |= {f"api components schemas {name}" for name in add_api(Flask(__name__))["components"]["schemas"]}
    lines |= {f"LANEWISE_{setting.name.upper()}" for setting in fields(Settings)}
    # What has something below it is implied by that.
    implied = {line.rpartition(" ")[0].removesuffix(" =") for line in lines}
    return sorted(
        line.replace("#/components/schemas/", "").replace("api components schemas ", "")
        for line in lines - implied
    )
