"""`make fuzz`. A finding is saved under .tools/fuzz, and belongs in tests/schemas/test_damage.py."""

import subprocess
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["schemas", "service"]):
    from tests.fuzz.readers import BETWEEN_PARTS, READERS, feed

from tests.schemas.test_shapes import SHAPES
from tests.support.files import as_parts, zipped

FAULTS = Path("tests/schemas/faults")


def seeds(name):
    uploads = [{part.name: part.content for part in as_parts(shape)} for shape in SHAPES.values()]
    uploads += [
        {file.stem: file.read_bytes() for file in own.glob("*.csv")} for own in FAULTS.glob("tables/*")
    ]
    # A workbook would start a process for each input.
    uploads = [own for own in uploads if own and not any(c.startswith(b"PK") for c in own.values())]
    head = b'--b\r\nContent-Disposition: form-data; name="%s"\r\n\r\n%s\r\n'
    return {
        "json": [text for file in Path("examples").glob("*.json") if len(text := file.read_bytes()) < 8000],
        "form": [b"".join(head % (n.encode(), c) for n, c in own.items()) + b"--b--\r\n" for own in uploads],
        "csv": [BETWEEN_PARTS.join(n.encode() + b"\n" + c for n, c in own.items()) for own in uploads],
        "cells": [text.encode() for text in ("(1; 2,5; 3)", "-$1,200.50", "5%", '{"x": 1}', "Cost (k€/t)")],
        "archive": [zipped({f"{n}.csv": c for n, c in own.items()}) for own in uploads[:5]],
        "model": [file.read_bytes() for file in FAULTS.glob("models/*")],
    }[name]


if len(sys.argv) == 1:
    runs = ([sys.executable, "-m", "tests.fuzz", name, "-max_total_time=60"] for name in READERS)
    sys.exit(max(subprocess.run(run, check=False).returncode for run in runs))
reader, *flags = sys.argv[1:]
(corpus := Path(".tools/fuzz/corpus", reader)).mkdir(parents=True, exist_ok=True)
for at, seed in enumerate(seeds(reader)):
    (corpus / f"seed-{at}").write_bytes(seed)
flags = ["-timeout=10", f"-artifact_prefix=.tools/fuzz/{reader}-", *flags, str(corpus)]
atheris.Setup([sys.argv[0], *flags], lambda data: feed(reader, data))
atheris.Fuzz()
