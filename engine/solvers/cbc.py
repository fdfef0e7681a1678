"""CBC, through python-mip.

python-mip builds a model one Python object at a time, and cannot stop a search. So the arrays are loaded,
and progress is watched, through the C interface of the library that it has opened.
"""

import time
from typing import Any

import mip
import numpy as np
from mip import cbc as binding
from scipy.sparse import csc_array, csr_array

from engine.solvers.interface import Answer, Manner, Program, SolveOptions, Status
from schemas.columns.fuzzy import Floats, Ints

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
# cffi looks a function up under a lock. A model collected while that lock is held would wait for ever.
_library.Cbc_deleteModel  # noqa: B018

NAME = "cbc"
_HUGE = np.finfo(float).max
_LINEAR_STATUSES = {0: Status.OPTIMAL, 2: Status.INFEASIBLE}
_ALWAYS = {
    # On small random networks, each of these two has cut off the optimum, and the first has crashed.
    "preprocess": "off",
    "boundPropLevel": "off",
    # The default, 1e-5, would hide plans that are better by less.
    "increment": "1e-9",
    "progressInterval": "0.1",
}
_SETTINGS = {
    Manner.QUICK: {"cuts": "off", "heur": "off", "trustPseudocosts": "1", "strongBranching": "2"},
    Manner.USUAL: {},
    Manner.PROVING: {"heur": "off"},
    Manner.CAREFUL: {"cuts": "off"},
}


def solve_linear(program: Program, options: SolveOptions) -> Answer:
    loaded = _Loaded(program)
    model = loaded.model
    # Plans are read from linear solves, so these are held to a finer tolerance.
    model.infeas_tol = 1e-7 if options.manner is Manner.CAREFUL else 1e-9
    began = time.monotonic()
    status = model.optimize(max_seconds=options.seconds)
    if status is mip.OptimizationStatus.OPTIMAL:
        values = _copied(_library.Cbc_getColSolution(loaded.handle), len(program.lower))
        duals = _copied(_library.Cbc_getRowPrice(loaded.handle), len(program.row_lower))
        return Answer(Status.OPTIMAL, values, float(program.objective @ values), duals)
    is_infeasible = status is mip.OptimizationStatus.INFEASIBLE and time.monotonic() - began < options.seconds
    return Answer(Status.INFEASIBLE if is_infeasible else Status.UNKNOWN)


def branch_and_cut(program: Program, options: SolveOptions) -> Answer:
    """CBC tells of no point before it returns, and takes none once it has begun."""
    loaded, whole = _Loaded(program), np.flatnonzero(program.integer)
    model, handle = loaded.model, loaded.handle
    for column in whole.tolist():
        _library.Cbc_setInteger(handle, column)
    if options.start is not None:
        _library.Cbc_setMIPStartI(handle, len(whole), _ints(whole), _doubles(np.round(options.start[whole])))
    model.max_mip_gap = options.gap
    model.integer_tol = 1e-9
    model.round_int_vars = False
    for name, value in (_ALWAYS | _SETTINGS[options.manner]).items():
        _library.Cbc_setParameter(handle, name.encode(), value.encode())
    stopped = False
    root_bound: float | None = None

    def on_progress(_model: Any, progress: Any, _data: Any) -> int:
        nonlocal stopped, root_bound
        if progress.has_bound and _ffi.string(progress.source) == b"rootLP":
            root_bound = progress.dual
        stopped = stopped or options.is_enough(bool(progress.has_incumbent))
        return stopped

    callback = _ffi.callback("int (void *, const Cbc_ProgressInfo *, void *)", on_progress)
    _library.Cbc_setProgressCallback(handle, callback, _ffi.NULL)
    began = time.monotonic()
    status = model.optimize(max_seconds=options.seconds)
    # A search that was cut short can claim a proof, or a bound, that it does not have.
    finished = not stopped and time.monotonic() - began < options.seconds
    if status in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
        values = _copied(_library.Cbc_getColSolution(handle), len(program.lower))
        if finished and status is mip.OptimizationStatus.OPTIMAL:
            return Answer(Status.OPTIMAL, values, _library.Cbc_getBestPossibleObjValue(handle))
        return Answer(Status.FEASIBLE, values, root_bound)
    if finished and status is mip.OptimizationStatus.INFEASIBLE:
        return Answer(Status.INFEASIBLE)
    return Answer(Status.UNKNOWN, bound=root_bound)


class Warm:
    def __init__(self, program: Program) -> None:
        self._loaded = _Loaded(program)
        self._handle = self._loaded.handle
        _library.Cbc_setLogLevel(self._handle, 0)
        _library.Cbc_setLPmethod(self._handle, _library.LPM_Dual)

    def solve(self, seconds: float) -> Status:
        _library.Cbc_setMaximumSeconds(self._handle, seconds)
        return _LINEAR_STATUSES.get(_library.Cbc_resolve(self._handle), Status.UNKNOWN)

    def objective(self) -> float:
        return float(_library.Cbc_getObjValue(self._handle))

    def values(self) -> Floats:
        return _copied(_library.Cbc_getColSolution(self._handle), _library.Cbc_getNumCols(self._handle))

    def duals(self) -> Floats:
        return _copied(_library.Cbc_getRowPrice(self._handle), _library.Cbc_getNumRows(self._handle))

    def reduced_costs(self) -> Floats:
        return _copied(_library.Cbc_getReducedCost(self._handle), _library.Cbc_getNumCols(self._handle))

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        for column, least, most in zip(columns.tolist(), _finite(lower), _finite(upper), strict=True):
            _library.Cbc_setColLower(self._handle, column, least)
            _library.Cbc_setColUpper(self._handle, column, most)

    def set_row_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        for row, least, most in zip(rows.tolist(), _finite(lower), _finite(upper), strict=True):
            _library.Cbc_setRowLower(self._handle, row, least)
            _library.Cbc_setRowUpper(self._handle, row, most)

    def set_objective(self, objective: Floats) -> None:
        present = _copied(_library.Cbc_getObjCoefficients(self._handle), len(objective))
        changed = np.flatnonzero(present != objective)
        for column, value in zip(changed.tolist(), objective[changed].tolist(), strict=True):
            _library.Cbc_setObjCoeff(self._handle, column, value)

    def add_columns(self, matrix: csc_array, objective: Floats, lower: Floats, upper: Floats) -> None:
        rows, values, starts = _ints(matrix.indices), _doubles(matrix.data), matrix.indptr.tolist()
        for at, column in enumerate(zip(_finite(lower), _finite(upper), objective.tolist(), strict=True)):
            start, count = starts[at], starts[at + 1] - starts[at]
            _library.Cbc_addCol(self._handle, b"", *column, b"\0", count, rows + start, values + start)

    def add_rows(self, matrix: csr_array) -> None:
        columns, values, starts = _ints(matrix.indices), _doubles(matrix.data), matrix.indptr.tolist()
        for start, count in zip(starts, np.diff(starts).tolist(), strict=False):
            _library.Cbc_addRow(self._handle, b"", count, columns + start, values + start, b"L", 0)

    def delete_rows(self, rows: Ints) -> None:
        _library.Cbc_deleteRows(self._handle, len(rows), _ints(rows))


warm = Warm


class _Loaded:
    def __init__(self, program: Program) -> None:
        self.model: Any = mip.Model(solver_name=mip.CBC)
        self.handle = self.model.solver._model
        self.model.verbose = 0
        self.model.infeas_tol = self.model.opt_tol = 1e-7
        # Left to choose, CBC takes a primal method that is up to ten times as slow on large networks.
        self.model.lp_method = mip.LP_Method.DUAL
        matrix = program.matrix
        _library.Cbc_loadProblem(
            self.handle,
            len(program.lower),
            len(program.row_lower),
            _ints(matrix.indptr),
            _ints(matrix.indices),
            *map(_doubles, (matrix.data, program.lower, program.upper, program.objective)),
            *map(_doubles, (program.row_lower, program.row_upper)),
        )

    def __del__(self) -> None:
        # A model and its solver refer to each other, and would hold their memory until the next collection.
        self.model.solver = None


def _ints(array: Any) -> Any:
    return _ffi.from_buffer("int[]", np.ascontiguousarray(array, np.intc))


def _doubles(array: Floats) -> Any:
    return _ffi.from_buffer("double[]", np.clip(array, -_HUGE, _HUGE))


def _finite(array: Floats) -> Any:
    return np.clip(array, -_HUGE, _HUGE).tolist()


def _copied(address: Any, count: int) -> Floats:
    return np.frombuffer(_ffi.buffer(address, 8 * count), float).copy()
