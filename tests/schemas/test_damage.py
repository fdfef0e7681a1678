"""Whatever is done to a body or a file, it is read or refused. FUZZ_ROUNDS makes the search longer."""

import copy
import json
import os
import random
from contextlib import suppress

import pytest

from schemas.columns.faults import RefusedError
from tests.schemas.test_saved_forms import awkward
from tests.support import files, generate

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 300))
BYTES = [
    *(bytes([b]) for b in b"\0\t\n\r\"',;.-()[]{}=%\xff\xd9"),
    b"1e999",
    b"9" * 400,
    b"\\ud800",
    b"sep=",
    b"null",
]
VALUES = [
    None,
    True,
    "",
    " ",
    "x",
    "all",
    "-inf",
    -1,
    0,
    1e300,
    10**30,
    [],
    {},
    [[]],
    [1, "x"],
    [{}],
    {"x": None},
    "\ud800",
]
WHAT_IF = {
    "scenarios": [
        {"name": "a", "changes": [{"table": "lanes", "where": {"origin": "NA"}, "remove": True}]},
        {"name": "b", "changes": [{"table": "demands", "set": {"tolerance": 1}, "scale": {"quantity": 2}}]},
    ],
    "start_from": {"job": "a"},
    "limits": [{"metric": "co2", "max": 1}],
    "method": {"type": "differential_evolution", "seed": 1},
    "files": {"decimal": "."},
}
SETTINGS = (
    "setting;value\nalpha;0,5;1\nobjectives;cost\nlabels.a;b\nmethod;epsilon_constraint\npoints;all\nstep;1\n"
)


def damaged(content, dice):
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(content) + 1)
        content = (
            content[:at]
            + dice.choice([*BYTES, content[at // 2 : at]])
            + content[at + dice.choice([0, 1, 8]) :]
        )
    return content


def changed(document, dice):
    holder = document = copy.deepcopy(document)
    while True:
        key = dice.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not isinstance(holder[key], dict | list) or not holder[key] or dice.random() < 0.2:
            holder[key] = dice.choice(VALUES)
            return document
        holder = holder[key]


def is_read(parts):
    with suppress(RefusedError):
        return bool(files.upload(parts))
    return False


@pytest.mark.parametrize(
    "document", [awkward() | WHAT_IF, generate.knapsack(1, 2, 3)], ids=["network", "linear"]
)
@pytest.mark.parametrize("way", ["values", "bytes", "tables", "beside tables"])
def test_damage_is_read_or_refused(document, way):
    dice, tables = random.Random(1), files.as_csv(document)
    tables |= (
        {"request": tables["request"].encode(), "settings": SETTINGS.encode()} if way == "tables" else {}
    )
    half = files.beside_problem(document) | {
        "problem": {"storage": [], "metrics": [], "periods": [], "sites": []}
    }

    def parts():
        if way == "tables":
            name = dice.choice(list(tables))
            return tables | {name: damaged(tables[name], dice)}
        if way == "beside tables":
            return dict(dice.sample(list(tables.items()), 3)) | {"request": json.dumps(changed(half, dice))}
        whole = json.dumps(changed(document, dice) if way == "values" else document).encode()
        return {"request": whole if way == "values" else damaged(whole, dice)}

    assert sum(is_read(parts()) for _ in range(ROUNDS)) < ROUNDS
