"""Which stage gets the next turn. All of the search's strategy is here.

Stages have their first turns in the order of `STAGES`. After that, time goes to those that have been closing
the gap, until there is a proof, the time is up, or no stage has anything left to do. Idle cores take turns of
the same loop, so one core makes the same search as several, only more slowly.
"""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.model.labels import Role
from engine.search.board import Board
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.shares import Share, next_due
from engine.search.stages.aggregation import aggregation, merges_well
from engine.search.stages.benders import benders, decomposes_by_scenario
from engine.search.stages.branch_and_bound import branch_and_bound
from engine.search.stages.branch_and_cut import branch_and_cut, quick_branch_and_cut, second_solver
from engine.search.stages.column_generation import column_generation, master_diving
from engine.search.stages.cutoff_bounds import cutoff_bounds
from engine.search.stages.design_tree import design_tree
from engine.search.stages.diving import diving
from engine.search.stages.enumeration import can_be_enumerated, enumeration
from engine.search.stages.exact_tree import exact_tree
from engine.search.stages.first_order_root import first_order_root
from engine.search.stages.indicator_branching import indicator_branching
from engine.search.stages.linear_program import linear_program
from engine.search.stages.neighbourhood_search import neighbourhood_search
from engine.search.stages.polishing import is_unpolished, polishing
from engine.search.stages.presolve import presolve
from engine.search.stages.simplex_root import has_few_switches, simplex_root
from engine.search.turn import Turn
from engine.solvers.interface import UnsolvedError

Run = Callable[[Board, Turn], bool]
"""A stage takes a turn, and says whether it has more to do."""
Test = Callable[[Board], object]

# By a model's free columns.
_TINY = 200
_SMALL = 4000
_LARGE = 20_000
_HUGE = 400_000
# Of integers other than yes or no, and the design.
_MOST_COUNTS = 300
_FEWEST_FOR_BENDERS = 3000
_MOST_ROWS_FOR_QUICK = 400
_MOST_ENTRIES_FOR_EXACT = 30_000
# A trial that has failed on so many goals in a row is not made on the next.
_MOST_FAILURES = 2
# A small goal has one core for so long, and so gets the same answer on any machine.
_ALONE_SECONDS = 1.0


@dataclass(frozen=True, eq=False)
class Stage:
    run: Run
    applies: Test
    """Whether it can work on the board. Tests force a stage wherever this holds."""
    suits: Test = lambda board: True
    """Whether it is likely to pay there."""
    seconds: float = np.inf
    """Of a turn."""
    least_share: float = 0.1
    is_trial: bool = False
    """It has one turn, and none on later goals if that keeps failing."""
    is_opening: bool = False
    """Its first turn may pass a goal's deadline, so that each goal gets a plan made for it."""
    is_alone: bool = False
    """No other stage runs beside it."""


def _is_bounded(board: Board) -> bool:
    return not board.model.has_endless_gates and board.ray is None


def _is_mixed(board: Board) -> bool:
    return board.model.has_choices and _is_bounded(board)


def _has_rows(board: Board) -> bool:
    return _is_bounded(board) and not board.scaled.is_contradictory and bool(len(board.scaled.row_unit))


def _can_branch(board: Board) -> bool:
    return board.model.has_choices and _has_rows(board)


def _can_cut(board: Board) -> bool:
    return _is_mixed(board) and not board.has_wide_gates


def _has_root(board: Board) -> bool:
    return FirstOrderRelaxation in board.notes


def _is_affordable(board: Board) -> bool:
    """A huge model's program takes gigabytes and minutes, so decomposition goes first where it can."""
    if board.size < _HUGE or not board.orders:
        return True
    if board.best is None:
        return board.has_tried(aggregation) or not merges_well(board)
    return board.is_done(column_generation) and board.seconds_left > board.size / 40_000


def _suits_first_order(board: Board) -> bool:
    if not board.model.has_choices:
        return board.size >= _LARGE and not board.orders
    return board.size >= _TINY and not board.strain.is_exact and _is_affordable(board)


def _suits_simplex_alone(board: Board) -> bool:
    """A large linear program first gets a point near its optimum."""
    return not _suits_first_order(board) or board.is_done(diving) or board.is_done(first_order_root)


def _suits_quick_search(board: Board) -> bool:
    return board.size < _SMALL and board.strain.is_easy and len(board.scaled.row_unit) <= _MOST_ROWS_FOR_QUICK


def _suits_solver_first(board: Board) -> bool:
    """A small program, once it has any cuts for its lots."""
    waits = board.model.lots and _suits_first_order(board) and not board.has_tried(first_order_root)
    return board.size < _SMALL and not waits


def _suits_solver_later(board: Board) -> bool:
    """On a large program, or one with thousands of pieces, a solver's root node takes most of a minute."""
    model = board.model
    counts = np.count_nonzero(model.choices & (model.implied_upper > 1) & (model.labels.role != Role.DESIGN))
    is_stuck = board.best is None and (board.turns_of(diving) > 1 or board.is_done(first_order_root))
    has_time = min(board.age, board.seconds_left) > max(board.size / 1000, 30)
    is_manageable = board.size < _LARGE and int(counts) <= _MOST_COUNTS
    return _SMALL <= board.size < _HUGE and (is_manageable or is_stuck or has_time)


def _solvers_are_done(board: Board) -> bool:
    return board.is_done(second_solver) or (board.size < _LARGE and board.has_wide_gates)


# A stage stands here twice if it suits one kind of model early, and another late.
# fmt: off
STAGES = (
    # Models that only one stage can answer.
    Stage(cutoff_bounds, lambda b: b.model.has_endless_gates and b.ray is None, is_alone=True),
    Stage(indicator_branching, lambda b: not _is_bounded(b), is_alone=True),
    Stage(linear_program, lambda b: not b.model.has_choices and _is_bounded(b), _suits_simplex_alone,
          is_opening=True, is_alone=True),
    # First plans for models that are mostly order lines.
    Stage(master_diving, lambda b: _is_mixed(b) and b.orders, lambda b: not merges_well(b),
          is_opening=True, is_alone=True),
    Stage(aggregation, lambda b: _is_mixed(b) and merges_well(b), lambda b: b.size >= _LARGE,
          seconds=2, is_opening=True),
    # Quick proofs.
    Stage(presolve, lambda b: _is_mixed(b) and not b.strain.is_exact, _is_affordable),
    Stage(benders, lambda b: decomposes_by_scenario(b) and _can_cut(b) and _has_rows(b),
          lambda b: b.size >= _FEWEST_FOR_BENDERS and not b.strain.is_exact,
          seconds=15, least_share=4, is_alone=True),
    Stage(enumeration, lambda b: _can_branch(b) and can_be_enumerated(b.scaled.program),
          lambda b: b.size < _SMALL, is_trial=True, is_alone=True),
    Stage(exact_tree, _is_mixed, lambda b: b.strain.is_exact, seconds=5, is_trial=True, is_alone=True),
    Stage(simplex_root, _can_branch,
          lambda b: b.is_logged and _TINY <= b.size < _LARGE and has_few_switches(b),
          seconds=1, least_share=1),
    Stage(branch_and_bound, lambda b: b.is_done(simplex_root), seconds=2, least_share=0.4),
    Stage(quick_branch_and_cut, _can_cut, _suits_quick_search, seconds=0.5, is_trial=True),
    Stage(branch_and_cut, _can_cut, _suits_solver_first, seconds=2, least_share=4),
    # A plan and a bound for any model, first roughly and then well.
    Stage(diving, _has_root, lambda b: not b.has_tried(diving), is_opening=True),
    Stage(first_order_root, _has_rows, lambda b: not _has_root(b) and _suits_first_order(b), is_opening=True),
    Stage(first_order_root, _has_root, least_share=0.05),
    Stage(diving, _has_root, lambda b: b.has_tried(diving) and b.turns_of(first_order_root) > 1,
          least_share=0.2),
    # Better plans and bounds.
    Stage(column_generation, lambda b: _is_mixed(b) and b.orders, lambda b: b.best is not None,
          seconds=2, least_share=0.3),
    Stage(neighbourhood_search, lambda b: b.best is not None and _can_branch(b),
          lambda b: _has_root(b) or (b.size >= _TINY and b.is_done(first_order_root)),
          seconds=1, least_share=0.4),
    Stage(polishing, lambda b: b.best is not None and _is_mixed(b),
          lambda b: b.has_tried(neighbourhood_search) and is_unpolished(b), seconds=5),
    Stage(design_tree, lambda b: _has_root(b) and b.structure.has_role(Role.DESIGN).any(),
          lambda b: b.size >= _SMALL and b.turns_of(first_order_root) > 2, seconds=2, least_share=0.25),
    Stage(simplex_root, _can_branch, lambda b: b.size < _HUGE and b.has_tried(diving) and has_few_switches(b),
          seconds=2),
    Stage(branch_and_cut, _can_cut, _suits_solver_later, seconds=2),
    # Where a solver has failed, or is not believed.
    Stage(second_solver, lambda b: b.is_done(branch_and_cut)),
    Stage(simplex_root, lambda b: _can_branch(b) and not b.strain.is_exact, _solvers_are_done, seconds=2),
    Stage(exact_tree, _is_mixed,
          lambda b: len(b.model.matrix.row) <= _MOST_ENTRIES_FOR_EXACT and _solvers_are_done(b), seconds=1),
    Stage(indicator_branching, lambda b: b.has_wide_gates and _is_bounded(b), lambda b: b.size < _SMALL,
          seconds=2, least_share=0.5),
)
# fmt: on


class Schedule:
    """One serves all goals of a model, and remembers which trials have not been paying."""

    def __init__(self) -> None:
        self._failures: Counter[Stage] = Counter()

    def answer(self, board: Board) -> None:
        """It may be called again with a later deadline, and then goes on."""
        shares: dict[Stage, Share] = board.note(Schedule, lambda: {s: Share(s.least_share) for s in STAGES})

        def next_turn() -> Callable[[], None] | None:
            running = [stage for stage, share in shares.items() if share.running]
            is_early = board.size < _LARGE and board.age < _ALONE_SECONDS
            if running and (is_early or any(stage.is_alone for stage in running)):
                return None
            ready: dict[Stage, Share] = {}
            for stage, share in shares.items():
                if self._is_ready(stage, share, board, running):
                    ready[stage] = share
                    if not share.turns:
                        break
            if not ready or ((stage := next_due(ready)).is_alone and running):
                return None
            shares[stage].begin()
            return lambda: self._play(stage, shares, board)

        with board.cleanup:
            for _ in board.resources.cores.side_by_side(next_turn):
                pass

    def _is_ready(self, stage: Stage, share: Share, board: Board, running: list[Stage]) -> bool:
        if board.is_proven or board.is_closed or not board.resources.clock.left or board.is_done(stage.run):
            return False
        if board.seconds_left <= 0 and not _may_overrun(stage, board):
            return False
        if stage.is_trial and (share.turns or self._failures[stage] >= _MOST_FAILURES):
            return False
        if stage.run is not neighbourhood_search and any(other.run is stage.run for other in running):
            return False
        return bool(stage.suits(board) and stage.applies(board))

    def _play(self, stage: Stage, shares: dict[Stage, Share], board: Board) -> None:
        """A stage that fails before its time is up gets no further turn."""
        name, number = stage.run.__name__.replace("_", " "), board.turns_of(stage.run)
        cores, may_overrun = board.resources.cores, _may_overrun(stage, board)
        turn = Turn(name, board, cores, Schedule().answer, stage.seconds, number, may_overrun)
        try:
            has_more = stage.run(board, turn)
        except UnsolvedError:
            has_more = turn.seconds_left() <= 0
        except BaseException:
            board.is_closed = True
            raise
        board.count_turn(stage.run, is_done=not (has_more or stage.is_trial))
        if stage.is_trial:
            self._failures[stage] = 0 if board.is_proven else self._failures[stage] + (board.seconds_left > 0)
        shares[stage].end(time.monotonic() - turn.began, board.take_gains(name), shares)


def _may_overrun(stage: Stage, board: Board) -> bool:
    return stage.is_opening and board.is_logged and not board.has_tried(stage.run) and not board.has_own_plan
