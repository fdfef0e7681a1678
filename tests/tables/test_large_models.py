"""What is done differently for a large model changes nothing in it."""

import numpy as np
import pytest

from engine.model import propagation
from engine.model.builder import Purpose
from engine.problems import formulate
from tests.support import generate
from tests.support.solving import read


@pytest.mark.parametrize("seed", range(10))
def test_bounds_do_not_depend_on_how_rows_are_cut_into_blocks(seed, monkeypatch):
    request = read(generate.network(seed))
    purpose = Purpose(request, request.runs()[0], (("cost", 1),))
    whole = formulate(purpose).model
    monkeypatch.setattr(propagation, "_BLOCK_ENTRIES", 5)
    cut = formulate(purpose).model
    assert np.array_equal(cut.implied_upper, whole.implied_upper)
    assert np.array_equal(cut.gates.needed, whole.gates.needed)
