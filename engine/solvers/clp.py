"""Linear programs that are solved again and again, on CBC's own simplex solver.

CBC's interface changes one bound at a time, and cannot go back to a basis. Clp's, in the same library, can.
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csc_array, csr_array

from engine.solvers.cbc_library import HUGE, doubles, ffi, ints, library, viewed
from engine.solvers.interface import Program, Status
from schemas.columns.fuzzy import Floats, Ints

ffi.cdef(
    """
    void *Clp_newModel(void);
    void Clp_deleteModel(void *model);
    void Clp_loadProblem(void *model, int columns, int rows, const int *start, const int *index,
        const double *value, const double *lower, const double *upper, const double *objective,
        const double *row_lower, const double *row_upper);
    void Clp_addColumns(void *model, int count, const double *lower, const double *upper,
        const double *objective, const int *start, const int *index, const double *value);
    void Clp_addRows(void *model, int count, const double *lower, const double *upper,
        const int *start, const int *index, const double *value);
    void Clp_deleteRows(void *model, int count, const int *rows);
    void Clp_setLogLevel(void *model, int level);
    void Clp_setMaximumSeconds(void *model, double seconds);
    unsigned char *Clp_statusArray(void *model);
    int Clp_initialDualSolve(void *model);
    int Clp_dual(void *model, int from_values);
    int Clp_primal(void *model, int from_values);
    int Clp_status(void *model);
    int Clp_numberRows(void *model);
    int Clp_numberColumns(void *model);
    double Clp_objectiveValue(void *model);
    double *Clp_objective(void *model);
    double *Clp_columnLower(void *model);
    double *Clp_columnUpper(void *model);
    double *Clp_rowLower(void *model);
    double *Clp_rowUpper(void *model);
    double *Clp_primalColumnSolution(void *model);
    double *Clp_dualColumnSolution(void *model);
    double *Clp_dualRowSolution(void *model);
    """
)
# Looked up now, for the reason given at `Cbc_deleteModel`.
_delete = library.Clp_deleteModel
_STATUSES = {0: Status.OPTIMAL, 1: Status.INFEASIBLE}
_STOPPED = 3
_AT_LOWER, _BASIC = 3, 1


class Warm:
    def __init__(self, program: Program) -> None:
        self._model, matrix = ffi.gc(library.Clp_newModel(), _delete), program.matrix
        library.Clp_setLogLevel(self._model, 0)
        library.Clp_loadProblem(
            self._model,
            *matrix.shape[::-1],
            *_packed(matrix),
            *map(doubles, (program.lower, program.upper, program.objective)),
            *map(doubles, (program.row_lower, program.row_upper)),
        )
        self._is_new = True
        self._stays_feasible = False
        """Only columns and costs have changed since the last optimum, which suits the primal method."""

    def solve(self, seconds: float) -> Status:
        model, deadline = self._model, time.monotonic() + seconds
        # Clp counts the processor time of all threads, which may run faster or slower than the clock.
        while True:
            library.Clp_setMaximumSeconds(model, max((deadline - time.monotonic()) / 2, 0.05))
            if self._is_new:
                library.Clp_initialDualSolve(model)
            else:
                (library.Clp_primal if self._stays_feasible else library.Clp_dual)(model, 0)
            self._is_new, status = False, library.Clp_status(model)
            if status != _STOPPED or time.monotonic() >= deadline:
                self._stays_feasible = status == 0
                return _STATUSES.get(status, Status.UNKNOWN)

    def objective(self) -> float:
        return float(library.Clp_objectiveValue(self._model))

    def values(self) -> Floats:
        return self._by_column(library.Clp_primalColumnSolution).copy()

    def duals(self) -> Floats:
        return self._by_row(library.Clp_dualRowSolution).copy()

    def reduced_costs(self) -> Floats:
        return self._by_column(library.Clp_dualColumnSolution).copy()

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._by_column(library.Clp_columnLower)[columns] = lower.clip(-HUGE, HUGE)
        self._by_column(library.Clp_columnUpper)[columns] = upper.clip(-HUGE, HUGE)
        self._stays_feasible &= not len(columns)

    def raise_upper_bounds(self, columns: Ints, upper: Floats) -> None:
        """Of columns that were held at their lower bounds, and go on from there."""
        self._by_column(library.Clp_columnUpper)[columns] = upper.clip(-HUGE, HUGE)
        if library.Clp_statusArray(self._model):
            statuses = self._statuses()
            statuses[columns[statuses[columns] & 7 != _BASIC]] = _AT_LOWER

    def set_row_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        self._by_row(library.Clp_rowLower)[rows] = lower.clip(-HUGE, HUGE)
        self._by_row(library.Clp_rowUpper)[rows] = upper.clip(-HUGE, HUGE)
        self._stays_feasible = False

    def set_objective(self, objective: Floats) -> None:
        self._by_column(library.Clp_objective)[: len(objective)] = objective

    def add_columns(self, matrix: csc_array, objective: Floats, lower: Floats, upper: Floats) -> None:
        library.Clp_addColumns(
            self._model, len(lower), *map(doubles, (lower, upper, objective)), *_packed(matrix)
        )

    def add_rows(self, matrix: csr_array) -> None:
        count = matrix.shape[0]
        library.Clp_addRows(
            self._model, count, doubles(np.full(count, -np.inf)), doubles(np.zeros(count)), *_packed(matrix)
        )
        self._stays_feasible = False

    def delete_rows(self, rows: Ints) -> None:
        library.Clp_deleteRows(self._model, len(rows), ints(rows))

    def bookmark(self) -> Callable[[], None]:
        statuses, width = self._statuses().copy(), library.Clp_numberColumns(self._model)

        def restore() -> None:
            columns, rows = np.split(self._statuses(), [library.Clp_numberColumns(self._model)])
            columns[:width], columns[width:] = statuses[:width], _AT_LOWER
            rows[: len(statuses) - width], rows[len(statuses) - width :] = statuses[width:], _BASIC
            self._stays_feasible = False

        return restore

    def _statuses(self) -> Any:
        count = library.Clp_numberColumns(self._model) + library.Clp_numberRows(self._model)
        return np.frombuffer(ffi.buffer(library.Clp_statusArray(self._model), count), np.uint8)

    def _by_column(self, array_of: Any) -> Floats:
        return viewed(array_of(self._model), library.Clp_numberColumns(self._model))

    def _by_row(self, array_of: Any) -> Floats:
        return viewed(array_of(self._model), library.Clp_numberRows(self._model))


def _packed(matrix: Any) -> tuple[Any, Any, Any]:
    return ints(matrix.indptr), ints(matrix.indices), doubles(matrix.data)
