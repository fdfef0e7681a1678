"""A long column is tried as a whole, and must come out as it would cell by cell."""

import math

import numpy as np
import pytest

from schemas.columns import table
from schemas.columns.kinds import COUNT, NEED, POSITIVE, Choice, Flag, Id, Number, Text
from schemas.columns.numbering import distinct
from schemas.columns.reading import Reading
from schemas.columns.table import Column, Table, read_table
from schemas.settings import Settings

KINDS = [Id("site"), Text(), Choice(("a", 1)), Flag(), Number(), COUNT, POSITIVE, NEED]
USUAL = ["a", 1, 2.5, True, None, [1, 2], [1, 2, 4], [1, 2, 3, 4]]
ODD = [*USUAL, " a", "", "7", 0, -1, 1.0, 1e-12, 1e16, 10**400, math.nan, math.inf, {}, [], [3], [2, 1]]
ODD += [[4, 2, 1], [1, 4, 2], [1, None, 2], [1, True], [-1, 2], [[1], [2]]]


def outcome(column, cells):
    reading = Reading(Settings())
    rows = read_table(Table("t", "", (column,)), [{"c": cell} for cell in cells], reading)
    return repr(rows["c"].tolist()), rows.faulty.tolist(), reading.faults, reading.names["site"]


@pytest.mark.parametrize("required", [False, True])
@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: type(kind).__name__)
def test_both_ways_give_the_same_cells_ids_and_faults(kind, required, monkeypatch):
    column = Column("c", kind, "", required=required)
    columns = [[usual, odd, usual] for usual in USUAL for odd in ODD] + [[odd] for odd in ODD]
    by_cell = [outcome(column, cells) for cells in columns]
    monkeypatch.setattr(table, "_MANY_ROWS", 1)
    assert [outcome(column, cells) for cells in columns] == by_cell


@pytest.mark.parametrize("most", [3, 5000, 2**60])
def test_keys_are_numbered_as_numpy_numbers_them(most):
    keys = np.random.default_rng(0).integers(-1, most, 2000)
    for ours, numpys in zip(distinct(keys), np.unique(keys, return_inverse=True), strict=True):
        assert np.array_equal(ours, numpys)
