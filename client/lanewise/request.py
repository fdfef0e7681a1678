"""What an analyst passes, as the parts of a request."""

import json
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from lanewise.frames import as_json
from lanewise.parts import Part, parts_at
from lanewise.plan import Plan

File = str | PathLike[str]
Problem = Mapping[str, Any] | File | Sequence[File]
"""Tables by name, a whole request, or files and folders."""


def parts_of(problem: Problem, options: Mapping[str, Any]) -> list[Part]:
    parts, request = [], dict[str, Any]()
    if not isinstance(problem, Mapping):
        paths = [problem] if isinstance(problem, str | PathLike) else problem
        parts = [part for path in paths for part in parts_at(Path(path))]
    elif "problem" in problem:
        request = as_json(problem)
    else:
        files = {
            name: Path(table)
            for name, table in problem.items()
            if name != "type" and isinstance(table, str | PathLike)
        }
        parts = [Part(name, path.read_bytes(), path.name) for name, path in files.items()]
        tables = {name: table for name, table in problem.items() if name not in files}
        if tables:
            request["problem"] = {"type": "linear" if "variables" in problem else "network"} | as_json(tables)
    settings = {key: _option(key, value) for key, value in options.items() if value is not None}
    if not any(part.name == "request" for part in parts):
        return [*parts, Part("request", json.dumps(_over(request, settings)).encode(), "request")]
    # A file has the request, and each setting overrides a part of it.
    return parts + [Part(name, value.encode(), "options") for name, value in _as_settings(settings)]


def _option(key: str, value: Any) -> Any:
    """With the short forms that a notebook likes."""
    if isinstance(value, Plan):
        return value.reference
    if key == "objectives":
        listed = [value] if isinstance(value, str) else as_json(value)
        return [{"metric": each} if isinstance(each, str) else each for each in listed]
    if key in ("method", "solver") and isinstance(value, str):
        return {"type" if key == "method" else "name": value}
    if key in ("hedge", "stress_test") and isinstance(value, bool):
        return {} if value else None
    return as_json(value)


def _over(request: dict[str, Any], settings: dict[str, Any]) -> dict[str, Any]:
    both = request | settings
    for key in ("uncertainty", "solver", "files", "labels"):
        if isinstance(request.get(key), dict) and isinstance(settings.get(key), dict):
            both[key] = request[key] | settings[key]
    return both


def _as_settings(settings: dict[str, Any]) -> list[tuple[str, str]]:
    def text(value: Any) -> str:
        return value if isinstance(value, str) else "no" if value is None else json.dumps(value)

    sections = {key: own for key, own in settings.items() if isinstance(own, dict) and own and key != "files"}
    whole = [(key, text(value)) for key, value in settings.items() if key not in sections]
    return whole + [
        (f"{key}.{name}", text(value)) for key, own in sections.items() for name, value in own.items()
    ]
