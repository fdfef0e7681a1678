"""The first-order method."""

import numpy as np
import pytest
from scipy.sparse import csc_array

from engine.solvers.interface import Program
from engine.solvers.pdhg import Iterate, Pdhg


@pytest.mark.parametrize("scale", [1e-6, 1, 2e9])
def test_a_rows_scale_does_not_matter(scale):
    """Cheap goods cover half of a need, and the rest is missed at a price, without an upper bound."""
    count = 200
    upper = np.append(np.full(count, 50.0), np.inf)
    program = Program(
        objective=np.append(np.full(count, 3.0), 400),
        lower=np.zeros(count + 1),
        upper=upper,
        integer=np.zeros(count + 1, bool),
        matrix=csc_array(np.full((1, count + 1), float(scale))),
        row_lower=np.array([100.0 * count * scale]),
        row_upper=np.array([np.inf]),
        implied_upper=upper,
    )
    nothing, groups = np.zeros(count + 1), (np.zeros(count + 1, int), np.zeros(1, int))
    method = Pdhg(program, Iterate.first(program), groups, nothing, nothing)
    method.solve(1e-4, 3000, lambda: False)
    assert program.objective @ method.iterate.values == pytest.approx(50 * count * 403, rel=1e-3)
