"""HiGHS, through highspy."""

from collections.abc import Iterator, Sequence
from typing import Any

import highspy
import numpy as np

from engine.solvers.interface import Answer, Effort, Program, Shift, Status

_OPTIMAL = highspy.HighsModelStatus.kOptimal
# The engine hands over no unbounded objective, so "unbounded or infeasible" is infeasible.
_INFEASIBLE = (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kUnboundedOrInfeasible)


def solve(program: Program, effort: Effort) -> Answer:
    highs = loaded(program)
    is_mip = bool(program.integer.any())
    options = {
        "time_limit": effort.seconds,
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
        if effort.should_stop(event.data_out.mip_primal_bound < np.inf):
            event.interrupt()

    highs.cbMipInterrupt.subscribe(on_progress)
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


class _Warm:
    def __init__(self, highs: Any, program: Program) -> None:
        self._highs = highs
        self._program = program
        self.objective: float = highs.getObjectiveValue()
        self.duals = np.array(highs.getSolution().row_dual)

    def objectives_after(self, shifts: Sequence[Shift]) -> Iterator[float | None]:
        for shift in shifts:
            self._move(shift)
            self._highs.run()
            yield self._highs.getObjectiveValue() if self._highs.getModelStatus() == _OPTIMAL else None
            self._move(shift._replace(amounts=0 * shift.amounts))

    def _move(self, shift: Shift) -> None:
        for row, amount in zip(shift.rows.tolist(), shift.amounts.tolist(), strict=True):
            lower, upper = self._program.row_lower[row], self._program.row_upper[row]
            self._highs.changeRowBounds(row, lower + amount, upper + amount)


def warm(program: Program, seconds: float) -> _Warm | None:
    highs = loaded(program)
    highs.setOptionValue("time_limit", seconds)
    highs.run()
    return _Warm(highs, program) if highs.getModelStatus() == _OPTIMAL else None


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
