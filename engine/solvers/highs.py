"""HiGHS, through highspy."""

import time
from dataclasses import replace
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csc_array, csr_array

from engine.solvers.interface import Answer, Effort, Program, Status
from schemas.columns.fuzzy import Floats, Ints

_OPTIMAL = highspy.HighsModelStatus.kOptimal
# The engine hands over no unbounded objective, so "unbounded or infeasible" is infeasible.
_INFEASIBLE = (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kUnboundedOrInfeasible)


def solve(program: Program, effort: Effort) -> Answer:
    highs = loaded(program)
    is_mip = bool(program.integer.any())
    options = {
        "time_limit": effort.time_limit if is_mip else effort.seconds,
        "mip_rel_gap": effort.gap,
        "mip_abs_gap": 1e-9,
        "mip_feasibility_tolerance": 1e-8,
        "primal_feasibility_tolerance": 1e-7 if effort.careful or is_mip else 1e-9,
        "presolve": "off" if effort.careful else "choose",
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    if is_mip and effort.start is not None:
        highs.setSolution(len(effort.start), np.arange(len(effort.start), dtype=np.int32), effort.start)

    def on_progress(event: Any) -> None:
        gives_way = event.data_out.mip_primal_bound < np.inf and time.monotonic() > began + effort.share
        if gives_way or effort.is_stopped():
            event.interrupt()

    def on_improvement(event: Any) -> None:
        effort.on_progress(Answer(Status.FEASIBLE, np.array(event.data_out.mip_solution)))

    highs.cbMipInterrupt.subscribe(on_progress)
    highs.cbMipImprovingSolution.subscribe(on_improvement)
    began = time.monotonic()
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _INFEASIBLE:
        return Answer(Status.INFEASIBLE)
    bound = info.mip_dual_bound if is_mip and np.isfinite(info.mip_dual_bound) else None
    if status != _OPTIMAL and info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(Status.UNKNOWN, bound=bound)
    values = np.array(highs.getSolution().col_value)
    if status == _OPTIMAL:
        return Answer(Status.OPTIMAL, values, bound if is_mip else info.objective_function_value)
    return Answer(Status.FEASIBLE, values, bound)


class Warm:
    def __init__(self, program: Program) -> None:
        self._highs = loaded(replace(program, integer=np.zeros_like(program.integer)))

    def solve(self, seconds: float) -> Status:
        # HiGHS counts the time of all solves together.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        self._highs.run()
        status = self._highs.getModelStatus()
        return (
            Status.OPTIMAL
            if status == _OPTIMAL
            else Status.INFEASIBLE
            if status in _INFEASIBLE
            else Status.UNKNOWN
        )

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
        for row, least, most in zip(rows.tolist(), lower, upper, strict=True):
            self._highs.changeRowBounds(row, least, most)

    def set_objective(self, objective: Floats) -> None:
        self._highs.changeColsCost(len(objective), np.arange(len(objective)), objective)

    def add_columns(self, matrix: csc_array, objective: Floats, lower: Floats, upper: Floats) -> None:
        self._highs.addCols(len(lower), objective, lower, upper, *_packed(matrix))

    def add_rows(self, matrix: csr_array) -> None:
        count = matrix.shape[0]
        self._highs.addRows(count, np.full(count, -np.inf), np.zeros(count), *_packed(matrix))

    def delete_rows(self, rows: Ints) -> None:
        self._highs.deleteRows(len(rows), rows)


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
