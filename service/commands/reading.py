"""Reads the files that `solve` and `validate` are given, under the service's own caps."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from lanewise.commands.inputs import parts_of
from schemas.files.json_body import read_capped
from schemas.files.upload import Upload, read_upload
from schemas.settings import Settings


def read(paths: Sequence[Path], chosen: Sequence[str], settings: Settings) -> Upload:
    return read_upload(parts_of(paths, chosen, partial(read_capped, settings=settings)), settings)
