"""CBC, through python-mip.

python-mip builds a model one Python object at a time, and cannot stop a search. So the arrays are loaded,
and progress is watched, through the C interface of the library that it has opened.
"""

import time
from typing import Any

import mip
import numpy as np

from engine.solvers.cbc_library import doubles, ffi, ints, library, viewed
from engine.solvers.clp import Warm
from engine.solvers.interface import Answer, Manner, Program, SolveOptions, Status

ffi.cdef(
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
    """
)
# cffi looks a function up under a lock. A model collected while that lock is held would wait for ever.
library.Cbc_deleteModel  # noqa: B018

NAME = "cbc"
# CBC ignores a wider one.
_WIDEST_GAP = 1e20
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
    Manner.BRISK: {},
    Manner.USUAL: {},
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
        values = viewed(library.Cbc_getColSolution(loaded.handle), len(program.lower)).copy()
        duals = viewed(library.Cbc_getRowPrice(loaded.handle), len(program.row_lower)).copy()
        return Answer(Status.OPTIMAL, values, float(program.objective @ values), duals)
    is_infeasible = status is mip.OptimizationStatus.INFEASIBLE and time.monotonic() - began < options.seconds
    return Answer(Status.INFEASIBLE if is_infeasible else Status.UNKNOWN)


def branch_and_cut(program: Program, options: SolveOptions) -> Answer:
    """CBC tells of no point before it returns, and takes none once it has begun."""
    loaded, whole = _Loaded(program), np.flatnonzero(program.integer)
    model, handle = loaded.model, loaded.handle
    for column in whole.tolist():
        library.Cbc_setInteger(handle, column)
    if options.start is not None:
        library.Cbc_setMIPStartI(handle, len(whole), ints(whole), doubles(np.round(options.start[whole])))
    model.max_mip_gap = min(options.gap, _WIDEST_GAP)
    model.integer_tol = 1e-9
    model.round_int_vars = False
    for name, value in (_ALWAYS | _SETTINGS[options.manner]).items():
        library.Cbc_setParameter(handle, name.encode(), value.encode())
    stopped = False
    root_bound: float | None = None

    def on_progress(_model: Any, progress: Any, _data: Any) -> int:
        nonlocal stopped, root_bound
        if progress.has_bound and ffi.string(progress.source) == b"rootLP":
            root_bound = progress.dual
        stopped = stopped or options.is_enough(bool(progress.has_incumbent))
        return stopped

    callback = ffi.callback("int (void *, const Cbc_ProgressInfo *, void *)", on_progress)
    library.Cbc_setProgressCallback(handle, callback, ffi.NULL)
    began = time.monotonic()
    status = model.optimize(max_seconds=options.seconds)
    # A search that was cut short can claim a proof, or a bound, that it does not have.
    finished = not stopped and time.monotonic() - began < options.seconds
    if status in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
        values = viewed(library.Cbc_getColSolution(handle), len(program.lower)).copy()
        if finished and status is mip.OptimizationStatus.OPTIMAL:
            # After a complete search, the bound that it states can lag behind by its tolerances.
            bound = library.Cbc_getBestPossibleObjValue(handle) if options.gap else program.objective @ values
            return Answer(Status.OPTIMAL, values, float(bound))
        return Answer(Status.FEASIBLE, values, root_bound)
    if finished and status is mip.OptimizationStatus.INFEASIBLE:
        return Answer(Status.INFEASIBLE)
    return Answer(Status.UNKNOWN, bound=root_bound)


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
        library.Cbc_loadProblem(
            self.handle,
            len(program.lower),
            len(program.row_lower),
            ints(matrix.indptr),
            ints(matrix.indices),
            *map(doubles, (matrix.data, program.lower, program.upper, program.objective)),
            *map(doubles, (program.row_lower, program.row_upper)),
        )

    def __del__(self) -> None:
        # A model and its solver refer to each other, and would hold their memory until the next collection.
        self.model.solver = None
