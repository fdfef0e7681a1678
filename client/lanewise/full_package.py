"""Finds the solver and the server, whose top-level names a user's own modules may have too."""

import os
import sys
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

NAMES = ("engine", "schemas", "service", "store", "workers")


@cache
def root() -> Path | None:
    """The folder that holds them: beside this package in a wheel, and one higher in a checkout."""
    try:
        metadata.distribution("lanewise")
    except metadata.PackageNotFoundError:
        return None
    folders = Path(__file__).parents[1:3]
    return next((folder for folder in folders if (folder / "service" / "local.py").is_file()), None)


def are_names_ours(folder: Path) -> bool:
    """Whether a plain import gives ours, here and in any process that is started from here."""

    def is_ours(name: str) -> bool:
        file = (
            getattr(sys.modules[name], "__file__", None)
            if name in sys.modules
            else getattr(find_spec(name), "origin", None)
        )
        return bool(file) and Path(str(file)).resolve().parent == (folder / name).resolve()

    return all(map(is_ours, NAMES)) and not any(
        _has_a_namesake(Path(path), folder) for path in _python_path()
    )


def environment(folder: Path) -> dict[str, str]:
    """For a process of ours, which needs nothing from a folder that has such a module."""
    kept = [path for path in _python_path() if not _has_a_namesake(Path(path), folder)]
    return {"PYTHONPATH": os.pathsep.join(kept)}


def take_over(folder: Path) -> None:
    """For the command, whose process is ours alone."""
    os.environ.update(environment(folder))
    sys.path[:] = [path for path in sys.path if not _has_a_namesake(Path(path), folder) or _is_needed(path)]


def _is_needed(path: str) -> bool:
    return Path(path).name in ("site-packages", "dist-packages")


def _python_path() -> list[str]:
    return list(filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)))


def _has_a_namesake(path: Path, folder: Path) -> bool:
    files = (file for name in NAMES for file in (path / f"{name}.py", path / name / "__init__.py"))
    return path.resolve() != folder.resolve() and any(file.is_file() for file in files)
