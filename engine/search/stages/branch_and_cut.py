"""A solver's own search. Its points are checked like any other, and its bound is only reported."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

import numpy as np

from engine.search.board import Board
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.solving import solved
from engine.search.stages.simplex_root import Root
from engine.search.turn import Turn
from engine.solvers.interface import Manner, SolveOptions, Solver, Status, UnsolvedError
from engine.solvers.pair import other_than
from schemas.columns.fuzzy import Floats

_BRISK_COLUMNS = range(200, 20_000)
_LOOK_SECONDS = 0.05
_STOP_SECONDS = 0.5


def quick_branch_and_cut(board: Board, turn: Turn) -> bool:
    """Without cuts and heuristics, which on a small program cost several times what they save."""
    _search(board, turn, turn.solver, Manner.QUICK, turn.gap, turn.seconds_left(), turn.is_over)
    return False


def branch_and_cut(board: Board, turn: Turn) -> bool:
    """One search that rests between its turns, and so keeps its tree."""
    search = board.note(_RestingSearch, lambda: _RestingSearch(board, turn))
    if search.go_on(turn):
        return True
    del board.notes[_RestingSearch]
    # A solver's gap is of the goal without its offset, so without a start it can stop too soon.
    may_be_early = not search.had_start and bool(board.goal.offset) and board.best is not None
    return may_be_early or board.seconds_left <= 0


def second_solver(board: Board, turn: Turn) -> bool:
    """Where the first solver has failed, or the numbers are too hard for its report alone."""
    solver, strain, manner, seconds = other_than(turn.cutter), board.strain, Manner.USUAL, turn.seconds_left()
    has_claim = bool(board.closing_reports())
    if not has_claim:
        board.resources.note_replaced()
        manner = Manner.CAREFUL
    elif strain.is_beyond_solvers:
        return False
    elif not strain.is_wide:
        # Where numbers are only large, it is enough that the second does no better in twice the time.
        seconds = min(seconds / 2, 1 + 2 * (time.monotonic() - board.began))
    end = time.monotonic() + seconds
    _search(
        board,
        turn,
        solver,
        manner,
        board.wanted_gap,
        seconds,
        lambda: turn.is_over() or time.monotonic() > end,
    )
    if has_claim and not strain.is_wide and board.seconds_left > 0:
        board.accept_reports()
    return False


class _RestingSearch:
    """Runs on a thread of its own, and waits in the solver's callback while it is not its turn."""

    def __init__(self, board: Board, turn: Turn) -> None:
        self._board, self.had_start = board, board.best is not None
        self._may_run, self._is_stopped = threading.Event(), False
        is_brisk = len(board.scaled.program.lower) in _BRISK_COLUMNS and board.strain.is_easy
        manner, thread = Manner.BRISK if is_brisk else Manner.USUAL, ThreadPoolExecutor(1)
        self._work = thread.submit(
            _search, board, turn, turn.cutter, manner, board.wanted_gap, board.seconds_left, self._is_over
        )
        thread.shutdown(wait=False)
        board.cleanup.callback(self._stop)

    def go_on(self, turn: Turn) -> bool:
        """False once the search has ended."""
        self._may_run.set()
        while not (wait([self._work], _LOOK_SECONDS).done or turn.is_over()):
            pass
        self._may_run.clear()
        if self._work.done():
            self._work.result()
        return not self._work.done()

    def _is_over(self) -> bool:
        if not self._is_stopped:
            self._may_run.wait()
        return self._is_stopped or self._board.is_proven or self._board.seconds_left <= 0

    def _stop(self) -> None:
        """CBC gives its point only as it ends. HiGHS can be deaf for a minute, and is then left to itself."""
        self._is_stopped = True
        self._board.notes.pop(_RestingSearch, None)
        self._may_run.set()
        if wait([self._work], _STOP_SECONDS).done:
            self._work.result()


def _search(
    board: Board,
    turn: Turn,
    solver: Solver,
    manner: Manner,
    gap: float,
    seconds: float,
    is_over: Callable[[], bool],
) -> None:
    scaled, stage, rough = (
        board.scaled,
        f"{turn.name} by {solver.NAME}",
        board.notes.get(FirstOrderRelaxation),
    )
    program = board.notes[Root].relaxation.tightened() if Root in board.notes else scaled.program
    gathered, unit = scaled.gathered, scaled.goal_unit
    if rough and rough.lot_sizing:
        program, gathered = rough.with_binding_cuts(), rough.lot_sizing.gathered

    def offer(values: Floats) -> float:
        with suppress(UnsolvedError):
            return board.offer(scaled.point(values), stage)
        return np.inf

    def better_point(objective: float) -> Floats | None:
        best = board.best
        is_better = best is not None and board.value + board.resolution < objective * unit
        return gathered(best) if is_better and best is not None else None

    if board.best is not None and board.value:
        # The solver's gap is of the goal without its offset, which may be the larger.
        gap = min(gap, (board.value - board.cutoff(gap)) / abs(board.value))
    options = SolveOptions(
        seconds=max(seconds, 0.01),
        manner=manner,
        gap=gap,
        start=better_point(np.inf),
        is_enough=lambda has_point: is_over() or (has_point and board.is_overdue),
        on_point=offer,
        on_bound=lambda bound: board.take_report(solver.NAME, bound * unit, stage),
        better_point=better_point,
    )
    answer = solved(program, solver.branch_and_cut, options)
    if answer.status is Status.INFEASIBLE:
        board.take_report(solver.NAME, np.inf, stage)
        return
    bound = -np.inf if answer.bound is None else answer.bound * unit
    if answer.values is not None:
        claimed = float(program.objective @ answer.values) * unit
        rise = offer(answer.values) - claimed
        # What a solver's tolerance lets its point save, its bound saves too.
        if 0 < rise <= 1e-8 * abs(claimed) + 1e-7 * unit:
            bound += rise
    board.take_report(solver.NAME, bound, stage)
