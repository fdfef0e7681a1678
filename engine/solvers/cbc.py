"""CBC, through python-mip.

python-mip builds a model one Python object at a time, and cannot stop a search. So the arrays are loaded,
and progress is watched, through the C interface of the library that it has opened.
"""

import time
from collections.abc import Iterator, Sequence
from typing import Any

import mip
import numpy as np
from mip import cbc as binding

from engine.solvers.interface import Answer, Effort, Program, Shift, Status
from schemas.fuzzy import Floats

_ffi: Any = binding.ffi
_library: Any = binding.cbclib
_ffi.cdef(
    """
    typedef struct {
        int struct_size, kind;
        double seconds, primal, dual, gap;
        int nodes, has_incumbent, has_bound;
        const char *source;
    } Cbc_ProgressInfo;
    void Cbc_setProgressCallback(void *model, int (*)(void *, const Cbc_ProgressInfo *, void *), void *data);
    void Cbc_loadProblem(void *model, int columns, int rows, const int *start, const int *index,
        const double *value, const double *lower, const double *upper, const double *objective,
        const double *row_lower, const double *row_upper);
    void Cbc_setRowLower(void *model, int row, double value);
    void Cbc_setRowUpper(void *model, int row, double value);
    """
)
_HUGE = np.finfo(float).max


def solve(program: Program, effort: Effort) -> Answer:
    model = _loaded(program)
    if not program.integer.any():
        # Plans are read from linear solves, so these are held to a finer tolerance.
        model.infeas_tol = 1e-7 if effort.careful else 1e-9
        status = model.optimize(max_seconds=effort.seconds)
        if status is mip.OptimizationStatus.OPTIMAL:
            values = _copied(_library.Cbc_getColSolution(_handle(model)), len(program.lower))
            return Answer(Status.OPTIMAL, values, float(program.objective @ values))
        return Answer(Status.INFEASIBLE if status is mip.OptimizationStatus.INFEASIBLE else Status.UNKNOWN)
    return _search(model, program, effort)


def _search(model: mip.Model, program: Program, effort: Effort) -> Answer:
    handle = _handle(model)
    whole = np.flatnonzero(program.integer)
    for column in whole.tolist():
        _library.Cbc_setInteger(handle, column)
    if effort.start is not None:
        _library.Cbc_setMIPStartI(handle, len(whole), _ints(whole), _doubles(np.round(effort.start[whole])))
    model.max_mip_gap = effort.gap
    model.integer_tol = 1e-9
    model.round_int_vars = False
    # On small random networks, each of these two has cut off the optimum, and the first has crashed.
    model.preprocess = 0
    _library.Cbc_setParameter(handle, b"boundPropLevel", b"off")
    if effort.careful:
        model.cuts = 0
    # The default increment, 1e-5, would hide plans that are better by less.
    _library.Cbc_setParameter(handle, b"increment", b"1e-9")
    _library.Cbc_setParameter(handle, b"progressInterval", b"0.1")
    stopped = False
    root_bound: float | None = None

    def on_progress(_model: Any, progress: Any, _data: Any) -> int:
        nonlocal stopped, root_bound
        if progress.has_bound and _ffi.string(progress.source) == b"rootLP":
            root_bound = progress.dual
        stopped = stopped or effort.should_stop(bool(progress.has_incumbent))
        return stopped

    callback = _ffi.callback("int (void *, const Cbc_ProgressInfo *, void *)", on_progress)
    _library.Cbc_setProgressCallback(handle, callback, _ffi.NULL)
    began = time.monotonic()
    status = model.optimize(max_seconds=effort.seconds)
    # A search that was cut short can claim a proof, or a bound, that it does not have.
    finished = not stopped and time.monotonic() - began < effort.seconds

    if status in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
        values = _copied(_library.Cbc_getColSolution(handle), len(program.lower))
        if finished and status is mip.OptimizationStatus.OPTIMAL:
            return Answer(Status.OPTIMAL, values, _library.Cbc_getBestPossibleObjValue(handle))
        return Answer(Status.FEASIBLE, values, root_bound)
    if finished and status is mip.OptimizationStatus.INFEASIBLE:
        return Answer(Status.INFEASIBLE)
    return Answer(Status.UNKNOWN, bound=root_bound)


class _Warm:
    def __init__(self, model: mip.Model, program: Program) -> None:
        self._model = model
        self._program = program
        self.objective: float = _library.Cbc_getObjValue(_handle(model))
        self.duals = _copied(_library.Cbc_getRowPrice(_handle(model)), len(program.row_lower))

    def objectives_after(self, shifts: Sequence[Shift]) -> Iterator[float | None]:
        handle = _handle(self._model)
        for shift in shifts:
            self._move(shift)
            yield _library.Cbc_getObjValue(handle) if _library.Cbc_resolve(handle) == 0 else None
            self._move(shift._replace(amounts=0 * shift.amounts))

    def _move(self, shift: Shift) -> None:
        handle, program = _handle(self._model), self._program
        for row, amount in zip(shift.rows.tolist(), shift.amounts.tolist(), strict=True):
            if np.isfinite(program.row_lower[row]):
                _library.Cbc_setRowLower(handle, row, program.row_lower[row] + amount)
            if np.isfinite(program.row_upper[row]):
                _library.Cbc_setRowUpper(handle, row, program.row_upper[row] + amount)


def warm(program: Program, seconds: float) -> _Warm | None:
    model = _loaded(program)
    solved = model.optimize(max_seconds=seconds) is mip.OptimizationStatus.OPTIMAL
    return _Warm(model, program) if solved else None


def _loaded(program: Program) -> mip.Model:
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    model.infeas_tol = model.opt_tol = 1e-7
    matrix = program.matrix
    _library.Cbc_loadProblem(
        _handle(model),
        len(program.lower),
        len(program.row_lower),
        _ints(matrix.indptr),
        _ints(matrix.indices),
        *map(_doubles, (matrix.data, program.lower, program.upper, program.objective)),
        *map(_doubles, (program.row_lower, program.row_upper)),
    )
    return model


def _handle(model: Any) -> Any:
    return model.solver._model


def _ints(array: Any) -> Any:
    return _ffi.from_buffer("int[]", np.ascontiguousarray(array, np.intc))


def _doubles(array: Floats) -> Any:
    return _ffi.from_buffer("double[]", np.clip(array, -_HUGE, _HUGE))


def _copied(address: Any, count: int) -> Floats:
    return np.frombuffer(_ffi.buffer(address, 8 * count), float).copy()
