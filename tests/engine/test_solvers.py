"""The three ways of solving a linear program agree, also after changes."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csc_array, csr_array

from engine.solvers import cbc, highs
from engine.solvers.exact import ExactSimplex
from engine.solvers.interface import Program, SolveOptions, Status


def program_of(objective, matrix, row_lower, row_upper, upper):
    width, upper = len(objective), np.array(upper, float)
    bounds = np.array(row_lower, float), np.array(row_upper, float)
    matrix = csc_array(np.array(matrix, float))
    return Program(
        np.array(objective, float), np.zeros(width), upper, np.zeros(width, bool), matrix, *bounds, upper
    )


def random_program(seed):
    dice = np.random.default_rng(seed)
    matrix = dice.integers(-3, 6, (5, 8)) * (dice.random((5, 8)) < 0.6)
    least = dice.integers(-10, 12, 5)
    return program_of(
        dice.integers(-5, 9, 8), matrix, least, least + dice.integers(0, 9, 5), dice.integers(1, 7, 8)
    )


def optimum(program):
    return highs.solve_linear(program, SolveOptions(10)).bound


@pytest.mark.parametrize("seed", range(40))
def test_exact_arithmetic_agrees_with_highs(seed):
    simplex, expected = ExactSimplex(program := random_program(seed)), optimum(program)
    assert simplex.solve(10) is (Status.INFEASIBLE if expected is None else Status.OPTIMAL)
    assert expected is None or simplex.objective() == pytest.approx(expected)


@pytest.mark.parametrize(("room", "status"), [(0.3, Status.OPTIMAL), (0.3 - 1e-14, Status.INFEASIBLE)])
def test_exact_arithmetic_forgives_only_the_rounding_of_its_numbers(room, status):
    program = program_of([1, 1], [[1, 0], [0, 1], [1, 1]], [0.1, 0.2, 0], [1, 1, room], [1, 1])
    assert ExactSimplex(program).solve(10) is status


@pytest.mark.parametrize("solver", [cbc, highs], ids=["cbc", "highs"])
@pytest.mark.parametrize(
    "seed", [seed for seed in range(30) if optimum(random_program(seed).selected(np.arange(7))) is not None]
)
def test_a_warm_program_follows_its_changes_from_an_earlier_basis(seed, solver):
    whole = random_program(seed)
    warm = solver.warm(whole.selected(np.arange(7)))
    assert warm.solve(10) is Status.OPTIMAL
    go_back, row = warm.bookmark(), np.array([[1.0, -2, 0, 0, 0, 0, 0, 1]])
    warm.add_columns(whole.matrix[:, [7]], whole.objective[7:], whole.lower[7:], whole.upper[7:])
    assert (warm.solve(10), warm.objective()) == (Status.OPTIMAL, pytest.approx(optimum(whole)))

    warm.add_rows(csr_array(row))
    warm.set_bounds(np.array([2]), np.ones(1), whole.upper[2:3])
    go_back()
    matrix = np.vstack([whole.matrix.toarray(), row])
    changed = program_of(
        whole.objective, matrix, [*whole.row_lower, -np.inf], [*whole.row_upper, 0], whole.upper
    )
    expected = optimum(replace(changed, lower=np.eye(8)[2]))
    assert warm.solve(10) is (Status.INFEASIBLE if expected is None else Status.OPTIMAL)
    assert expected is None or warm.objective() == pytest.approx(expected)
