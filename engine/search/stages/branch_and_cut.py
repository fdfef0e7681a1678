"""A solver's own search. Its points are checked like any other, and its bound is only its word."""

from contextlib import suppress

import numpy as np

from engine.search.board import Board
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.solving import solved
from engine.search.stages.relaxation import Root
from engine.search.turn import Turn
from engine.solvers.interface import SolveOptions, Status, UnsolvedError
from schemas.columns.fuzzy import Floats


def branch_and_cut(board: Board, turn: Turn) -> None:
    scaled, solver, stage = board.scaled, turn.solver, f"{turn.name} by {turn.solver.NAME}"
    program = board.notes[Root].relaxation.tightened() if Root in board.notes else scaled.program
    gathered, unit = scaled.gathered, scaled.goal_unit
    if lots := board.notes.get(LotRelaxation):
        program, gathered = lots.program, lots.gathered

    def offer(values: Floats) -> float:
        with suppress(UnsolvedError):
            return board.offer(scaled.point(values), stage)
        return np.inf

    def better_point(objective: float) -> Floats | None:
        best = board.best
        is_better = best is not None and board.value + board.resolution < objective * unit
        return gathered(best) if is_better and best is not None else None

    gap = board.wanted_gap if turn.gap is None else turn.gap
    options = SolveOptions(
        seconds=max(turn.seconds_left(), 0.01),
        manner=turn.manner,
        # The solver's gap is of the goal without its offset, which may be the larger.
        gap=gap
        if board.best is None or not board.value
        else min(gap, (board.value - board.cutoff(gap)) / abs(board.value)),
        start=better_point(np.inf),
        is_enough=lambda has_point: turn.is_over() or (has_point and board.is_overdue),
        on_point=offer,
        on_bound=lambda bound: board.take_word(solver.NAME, min(bound * unit, board.value), stage),
        better_point=better_point,
    )
    answer = solved(program, solver.branch_and_cut, options)
    if answer.status is Status.INFEASIBLE:
        board.take_word(solver.NAME, np.inf, stage)
        return
    bound = -np.inf if answer.bound is None else answer.bound * unit
    if answer.values is not None:
        claimed = float(program.objective @ answer.values) * unit
        rise = offer(answer.values) - claimed
        # What a solver's tolerance lets its point save, its bound saves too.
        if 0 < rise <= 1e-8 * abs(claimed) + 1e-7 * unit:
            bound += rise
    board.take_word(solver.NAME, bound, stage)
