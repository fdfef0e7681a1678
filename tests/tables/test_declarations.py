"""What a network's table declares, the model and the verification must both use."""

from contextlib import contextmanager
from dataclasses import replace

import pytest

from engine.model.builder import Purpose
from engine.problems import formulate
from engine.problems.network.network_builder import NetworkBuilder
from engine.problems.network.step import all_steps
from engine.verification import verify
from schemas.columns.table import Rows
from schemas.problems.network.tables import TABLES
from tests.support import generate, studies
from tests.support.solving import read, run

SEEDS = range(30)


def declared():
    """A table's own ids are read once, into the problem's names, and its rates into lanes."""
    columns = {
        (table.name, column.name)
        for table in TABLES
        for column in table.columns
        if not column.is_descriptive
        and not table.makes
        and not (column.name == "id" and table.lists == table.id_columns["id"])
    }
    return columns | {
        (table.name, f"{per}_*") for table in TABLES for per in table.charges if not table.makes
    }


def purpose_of(request):
    return Purpose(request, request.runs()[0], (("cost", 1),))


def unread(document):
    """The request, without what its validation has worked out and kept."""
    request = read(document)
    object.__setattr__(request, "problem", replace(request.problem))
    return request


@contextmanager
def noting(reads):
    def spy(name, spelled):
        method = getattr(Rows, name)

        def noted(rows, column):
            reads.add((rows.table.name, spelled.format(column)))
            return method(rows, column)

        patch.setattr(Rows, name, noted)

    with pytest.MonkeyPatch.context() as patch:
        spy("__getitem__", "{}")
        spy("has", "{}")
        spy("charged", "{}_*")
        yield


def test_the_model_reads_every_column():
    reads = set()
    for seed in SEEDS:
        request = unread(studies.network(seed))
        # This looks at every need, whether or not a step then asks for it.
        needs = read(studies.network(seed)).problem.needs(0.5)
        request.problem.needs = lambda alpha, needs=needs: needs
        with noting(reads):
            formulation = formulate(purpose_of(request))
            formulation.tables(formulation.model.lower + 1)
    assert declared() - reads == set()


def test_the_verification_reads_every_column():
    reads = set()
    for document in map(studies.network, SEEDS):
        for plan in run(document)["solutions"]:
            request = unread(document)
            with noting(reads):
                verify(request, request.runs()[0], plan)
    assert declared() - reads == set()


def test_goods_enter_and_leave_the_model_where_the_tables_say():
    request = read(generate.network(0))
    build = NetworkBuilder(request.problem, purpose_of(request))
    for step in all_steps():
        step(build)
    assert build.entering.keys() - {"lanes", "initial"} == {table.name for table in TABLES if table.enters}
    assert build.leaving.keys() - {"lanes"} == {table.name for table in TABLES if table.leaves}


def test_each_table_that_decides_has_words_for_its_rows():
    assert [table.name for table in TABLES if table.decides and not table.subject] == []
