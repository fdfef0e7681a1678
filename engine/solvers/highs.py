"""HiGHS, through highspy."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csc_array, csr_array

from engine.solvers.interface import Answer, Manner, Program, SolveOptions, Status
from schemas.columns.fuzzy import Floats, Ints

NAME = "highs"
_OPTIMAL = highspy.HighsModelStatus.kOptimal
# The engine hands over no unbounded objective, so "unbounded or infeasible" is infeasible.
_INFEASIBLE = (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kUnboundedOrInfeasible)
_ORDERLY = (_OPTIMAL, highspy.HighsModelStatus.kTimeLimit, highspy.HighsModelStatus.kInterrupt)
# After each change, HiGHS works out a weight for every row before its first step. Devex needs none.
_MOST_ROWS_FOR_STEEPEST_EDGE, _DEVEX = 20_000, 1
_NO_HEURISTICS = {"mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}
_BRISK = {"mip_pscost_minreliable": 1} | {
    f"mip_{name}": False
    for name in ("allow_restart", "detect_symmetry", "find_analytic_centre", "heuristic_run_feasibility_jump")
}
_SETTINGS: dict[Manner, dict[str, Any]] = {
    Manner.QUICK: _NO_HEURISTICS | _BRISK,
    Manner.BRISK: _BRISK,
    Manner.USUAL: {},
    Manner.CAREFUL: {"presolve": "off"},
}


def solve_linear(program: Program, options: SolveOptions) -> Answer:
    is_fine = options.manner is not Manner.CAREFUL
    highs = _configured(_relaxed(program), options, primal_feasibility_tolerance=1e-9 if is_fine else 1e-7)
    highs.run()
    if (status := _status(highs)) is not Status.OPTIMAL:
        return Answer(status)
    solution = highs.getSolution()
    return Answer(
        status, np.array(solution.col_value), highs.getObjectiveValue(), np.array(solution.row_dual)
    )


def branch_and_cut(program: Program, options: SolveOptions) -> Answer:
    highs = _configured(
        program, options, mip_rel_gap=options.gap, mip_abs_gap=1e-9, mip_feasibility_tolerance=1e-8
    )
    if options.start is not None:
        highs.setSolution(len(options.start), np.arange(len(options.start), dtype=np.int32), options.start)

    def on_progress(event: Any) -> None:
        options.on_bound(event.data_out.mip_dual_bound)
        if options.is_enough(event.data_out.mip_primal_bound < np.inf):
            event.interrupt()

    def on_asking(event: Any) -> None:
        if (values := options.better_point(event.data_out.mip_primal_bound)) is not None:
            event.data_in.setSolution(values)

    highs.cbMipInterrupt.subscribe(on_progress)
    highs.cbMipUserSolution.subscribe(on_asking)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: options.on_point(np.array(event.data_out.mip_solution))
    )
    highs.run()

    status, info = _status(highs), highs.getInfo()
    if status is Status.INFEASIBLE:
        return Answer(status)
    # After an error, or at its memory limit, it leaves a bound of zero that means nothing.
    has_bound = highs.getModelStatus() in _ORDERLY and np.isfinite(info.mip_dual_bound)
    bound = info.mip_dual_bound if has_bound else None
    if status is Status.UNKNOWN and info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(status, bound=bound)
    values = np.array(highs.getSolution().col_value)
    return Answer(Status.OPTIMAL if status is Status.OPTIMAL else Status.FEASIBLE, values, bound)


def _configured(program: Program, options: SolveOptions, **settings: Any) -> Any:
    highs = loaded(program)
    for name, value in ({"time_limit": options.seconds} | _SETTINGS[options.manner] | settings).items():
        highs.setOptionValue(name, value)
    return highs


def _relaxed(program: Program) -> Program:
    return replace(program, integer=np.zeros_like(program.integer))


def _status(highs: Any) -> Status:
    status = highs.getModelStatus()
    if status in _INFEASIBLE:
        return Status.INFEASIBLE
    return Status.OPTIMAL if status == _OPTIMAL else Status.UNKNOWN


class Warm:
    def __init__(self, program: Program, presolves: bool = True) -> None:
        self._highs = loaded(_relaxed(program))
        self._highs.setOptionValue("presolve", "choose" if presolves else "off")
        # After new columns the primal method is up to ten times as fast, and this lets HiGHS choose it.
        self._highs.setOptionValue("simplex_strategy", 0)
        if len(program.row_lower) > _MOST_ROWS_FOR_STEEPEST_EDGE:
            self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)

    def solve(self, seconds: float) -> Status:
        # HiGHS counts the time of all solves together.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        self._highs.run()
        return _status(self._highs)

    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    def reduced_costs(self) -> Floats:
        return np.array(self._highs.getSolution().col_dual)

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def set_row_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        if len(rows):
            self._highs.changeRowsBounds(len(rows), rows, lower, upper)

    def set_entries(self, rows: Ints, columns: Ints, values: Floats) -> None:
        for entry in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
            self._highs.changeCoeff(*entry)

    def set_objective(self, objective: Floats) -> None:
        self._highs.changeColsCost(len(objective), np.arange(len(objective)), objective)

    def add_columns(self, matrix: csc_array, objective: Floats, lower: Floats, upper: Floats) -> None:
        self._highs.addCols(len(lower), objective, lower, upper, *_packed(matrix))

    def add_rows(self, matrix: csr_array) -> None:
        count = matrix.shape[0]
        self._highs.addRows(count, np.full(count, -np.inf), np.zeros(count), *_packed(matrix))

    def delete_rows(self, rows: Ints) -> None:
        self._highs.deleteRows(len(rows), rows)

    def bookmark(self) -> Callable[[], None]:
        basis, shape = self._highs.getBasis(), self._shape()

        def restore() -> None:
            # To lengthen it in Python would cost more than it saves.
            if self._shape() == shape:
                self._highs.setBasis(basis)

        return restore

    def _shape(self) -> tuple[int, int]:
        return self._highs.getNumRow(), self._highs.getNumCol()


warm = Warm


def _packed(matrix: Any) -> tuple[Any, ...]:
    return matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data


def loaded(program: Program, constant: float = 0.0, maximize: bool = False) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("small_matrix_value", 1e-12)
    highs.setOptionValue("large_matrix_value", 1e19)
    matrix = program.matrix
    highs.passModel(
        len(program.lower),
        len(program.row_lower),
        matrix.nnz,
        int(highspy.MatrixFormat.kColwise),
        -1 if maximize else 1,
        constant,
        program.objective,
        program.lower,
        program.upper,
        program.row_lower,
        program.row_upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        program.integer.astype(np.int32),
    )
    return highs
