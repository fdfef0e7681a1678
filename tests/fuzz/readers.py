"""Our own readers, each from bytes. One must return or refuse: any other exception would be a 500."""

from contextlib import suppress

import orjson

from lanewise.parts import Part
from schemas.columns.faults import RefusedError
from schemas.columns.kinds import COEFFICIENT, BadValueError, Choice, Flag, Id, LinearSum, Number
from schemas.files import json_body
from schemas.files.cells import LONE_POINT, read_cell
from schemas.files.models import lp, mps
from schemas.files.sheets.units import split_unit
from schemas.files.upload import read_upload
from schemas.request.schema import read_request
from schemas.settings import Settings
from service import multipart
from service.errors import ApiError

SETTINGS = Settings(max_rows=2000, max_body_bytes=2**20, max_variables=100_000)
BETWEEN_PARTS = b"\n@"


def json(data):
    read_request(json_body.parse(json_body.as_utf8(json_body.unpacked(data, SETTINGS)), SETTINGS), SETTINGS)


def form(data):
    _upload(multipart.split(data, "b"))


def csv(data):
    """Each part is its name on a line, and then its content."""
    named = (part.partition(b"\n") for part in data.split(BETWEEN_PARTS))
    _upload([Part(name := head.decode(errors="replace"), content, name) for head, _, content in named])


def cells(data):
    text = data.decode(errors="replace")
    split_unit(text)
    for kind in (COEFFICIENT, Number(), Id("site"), Flag(), Choice(("min", "max")), LinearSum()):
        for mark in (None, ".", ",", LONE_POINT):
            with suppress(BadValueError):
                read_cell(text, kind, mark, is_fraction=True, is_money=True)


def archive(data):
    _upload([Part("archive", data, "a.zip")])


def model(data):
    text = data.decode(errors="replace")
    with suppress(BadValueError):
        (mps if mps.is_mps(text) else lp).mend(text)


def _upload(parts):
    try:
        _, _, findings = read_upload(parts, SETTINGS)
    except RefusedError as error:
        findings = error.findings | {"errors": error.faults.listed}
    orjson.dumps(findings)


READERS = {reader.__name__: reader for reader in (json, form, csv, cells, archive, model)}


def feed(name, data):
    with suppress(RefusedError, ApiError):
        READERS[name](data)
