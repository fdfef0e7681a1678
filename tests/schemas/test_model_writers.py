"""A model file means here what it means to the library that wrote it."""

import pytest

from tests.support import model_writers as writers
from tests.support.files import doubts, optimum, upload


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("ending", ["mps", "lp"])
@pytest.mark.parametrize("write", [writers.by_highs, writers.by_pulp, writers.by_mip, writers.by_pyomo])
def test_the_optimum_is_the_writers(write, ending, seed, tmp_path):
    model = writers.draw(seed)
    reference = writers.in_highs(model)
    reference.run()
    expected = reference.getObjectiveValue()
    write(model, tmp_path / f"model.{ending}")
    (file,) = tmp_path.iterdir()
    parts = {"model": file.read_bytes(), "strict": "true", "gap": "0"}
    # python-mip negates a maximized objective in LP files, and says nothing of it in MPS files.
    if write is writers.by_mip and model["maximize"] and ending == "lp":
        expected = -expected
    elif write is writers.by_mip and model["maximize"]:
        assert upload(parts)[0].warnings[0]["code"] == "sense_assumed"
        parts["objectives"] = '[{"metric": "objective", "sense": "max"}]'
    assert optimum(upload(parts)[1]) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["inflow", "Nantes", "e1", "free", "bin", "st", "max", "end", "general_1"])
def test_a_name_in_an_lp_file_may_look_like_a_number_or_a_keyword(name):
    model = f"Maximize\n obj: 3 {name} + y\nSubject To\n c: 2 {name} + y <= 10\n"
    model += f"Bounds\n {name} <= 4\n y free\nEnd\n"
    document = upload({"model": model})[1]
    assert (optimum(document), document["problem"]["variables"][0]["id"]) == (14, name)


def test_an_integer_without_bounds_is_doubted():
    model = (
        "NAME\nROWS\n N o\n L c\nCOLUMNS\n m 'MARKER' 'INTORG'\n x o -1 c 1\n m 'MARKER' 'INTEND'\n"
        "RHS\n r c 5\nENDATA\n"
    )
    assert (optimum(upload({"model": model})[1]), doubts({"model": model})) == (
        -1,
        [("integer_taken_as_binary", None)],
    )
