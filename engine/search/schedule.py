"""Which stage gets a turn, on which solver and for how long. All of the search's strategy is here."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from engine.search.board import Board
from engine.search.cores import Cores
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.stages.blended_rounding import blended_rounding
from engine.search.stages.blended_tree import blended_tree
from engine.search.stages.branch_and_cut import branch_and_cut
from engine.search.stages.coarse_model import (
    coarse_model,
    coarse_part,
    suits_coarse_model,
)
from engine.search.stages.design_tree import design_tree
from engine.search.stages.enumeration import enumeration, suits_enumeration
from engine.search.stages.exact_tree import exact_tree
from engine.search.stages.gate_cases import gate_cases, wide_gates
from engine.search.stages.linear_program import linear_program
from engine.search.stages.lot_neighbourhoods import lot_neighbourhoods, setup_neighbourhoods
from engine.search.stages.lot_relaxation import lot_relaxation
from engine.search.stages.lot_rounding import lot_rounding
from engine.search.stages.lot_slopes import lot_slopes
from engine.search.stages.neighbourhoods import neighbourhoods
from engine.search.stages.priced_orders import priced_orders
from engine.search.stages.product_bounds import product_bounds
from engine.search.stages.relaxation import Root, links_of, relaxation
from engine.search.stages.rough_lots import rough_lots
from engine.search.stages.rounding import rounding
from engine.search.stages.sampled_orders import draw_sample, sampled_orders
from engine.search.stages.scenario_tree import scenario_tree, suits_scenario_tree
from engine.search.turn import Turn
from engine.search.unbounded import improving_ray
from engine.solvers import highs
from engine.solvers.interface import Manner, Solver, UnsolvedError
from engine.solvers.pair import other_than

Turns = Iterator[Turn | tuple[Turn, Turn]]
"""The second of a pair runs beside the first, if a core is idle."""

# By a program's columns.
_SMALL = 200
_MEDIUM = 4000
_LARGE = 20_000
_HUGE = 400_000
_FEWEST_FOR_SCENARIOS = 3000
_COLUMNS_PER_SWITCH = 12
_MANY_LOTS = 50
_MOST_ROWS_FOR_QUICK = 400
_MOST_ENTRIES_FOR_EXACT = 30_000
# A way of searching that has failed on so many goals in a row is not tried on the next.
_MOST_FAILURES = 2
# A tree that needs more nodes, or is this far from its bound after a trial, is better served by cuts.
_MOST_NODES = 3000
_TRIAL_NODES = 150
_LOT_FAILURES = 300
_SAMPLE_FAILURES = 20
_WIDEST_GAP = 0.15
_BRISK_SECONDS = 20
_LIGHT_SECONDS = 2


class Schedule:
    """One serves all goals of a model, and remembers what has not been paying."""

    def __init__(self) -> None:
        self._failures: Counter[str] = Counter()

    def answer(self, board: Board) -> None:
        _play(board, self._turns(board))

    def _turns(self, board: Board) -> Turns:
        model, strain = board.model, board.strain
        is_endless = np.isinf(model.gates.needed[wide_gates(model)]).any()
        if is_endless or improving_ray(model, board.goal, board.caps, strain, board.resources) is not None:
            yield _turn(gate_cases, board, delegate=self.answer)
            return
        if not model.has_choices:
            yield _turn(linear_program, board, may_overrun=board.best is not None)
            return
        if model.width >= _FEWEST_FOR_SCENARIOS and suits_scenario_tree(board) and _is_plain(board):
            yield _turn(scenario_tree, board)
        if _has_many_lots(board):
            yield from self._for_lots(board)
        elif model.orders and not model.orders.suit_blends:
            yield from self._for_studies(board)
            if model.width > _HUGE and board.best is not None:
                return
        elif model.orders:
            yield from self._for_orders(board)
            if model.width > _HUGE and board.best is not None:
                return
        if board.scaled.is_contradictory and not strain.is_exact:
            board.raise_bound(np.inf, "bounds")
            return
        if suits_enumeration(board.scaled.program):
            yield from self._trial(_turn(enumeration, board, gap=_quick_gap(board)))
        if strain.is_exact:
            yield from self._trial(_turn(exact_tree, board, seconds=5, gap=_quick_gap(board)))
        if LotRelaxation not in board.notes and _is_governed(board):
            yield from self._for_designs(board)
        elif strain.is_easy and len(board.scaled.program.row_lower) <= _MOST_ROWS_FOR_QUICK:
            yield from self._trial(
                _turn(branch_and_cut, board, seconds=0.5, manner=Manner.QUICK, gap=_quick_gap(board))
            )
        if wide_gates(model).any():
            yield from self._last_resorts(board, seconds=board.seconds_left / 10)
            yield _turn(gate_cases, board, delegate=self.answer)
        else:
            yield from self._by_cuts(board)
            yield from self._last_resorts(board)

    def _trial(self, turn: Turn) -> Turns:
        if self._failures[turn.name] < _MOST_FAILURES:
            yield turn
            self._note(turn.name, turn.board)

    def _note(self, way: str, board: Board) -> None:
        self._failures[way] = 0 if board.is_proven else self._failures[way] + (board.seconds_left > 0)

    def _for_orders(self, board: Board) -> Turns:
        """The plan from a coarse model, and the bound from blends: neither grows with each order line."""
        bound = partial(_turn, blended_tree, board)
        if board.model.labels.period.max() > 0 and coarse_part(board)[0].model.width >= _MEDIUM:
            yield _turn(blended_rounding, board, most_steps=40, may_overrun=True)
        if not suits_coarse_model(board.model):
            yield bound(seconds=board.seconds_left / 5)
            return
        plan = partial(_turn, coarse_model, board, delegate=self._roughly)
        yield plan(most_steps=min(1 + board.model.width / 1e5, board.seconds_left / 8), may_overrun=True)
        yield bound(seconds=board.seconds_left * 0.7), plan(most_steps=min(20, board.seconds_left / 4))

    def _for_studies(self, board: Board) -> Turns:
        """Thousands of customers, with dozens of sites to each: ever finer samples, and a bound by prices."""

        def in_sample(turns: Callable[[Board], Turns], seconds: float, may_overrun: bool = False) -> Turn:
            turn = _turn(sampled_orders, board, most_steps=seconds, may_overrun=may_overrun)
            return replace(turn, delegate=lambda part: _play(part, turns(part)))

        def begin(part: Board) -> Turns:
            yield _turn(relaxation, part, most_steps=2, may_overrun=True)
            if Root in part.notes:
                yield _turn(rounding, part, most_steps=3, may_overrun=True)

        def tighten(part: Board) -> Turns:
            yield _turn(relaxation, part, most_steps=40)

        def improve(part: Board) -> Turns:
            yield _turn(rounding, part, most_steps=7)
            yield _turn(neighbourhoods, part, most_steps=_SAMPLE_FAILURES, delegate=self._briefly)

        for depth in (1, 2, 3):
            # The first sample is too coarse for a good bound, and serves only a first plan.
            if (depth == 1 and board.best is not None) or (depth > 1 and board.seconds_left <= 0):
                continue
            part = draw_sample(board, depth)
            if board.best is None:
                yield in_sample(begin, 5, may_overrun=True)
            if depth > 1:
                yield in_sample(tighten, board.seconds_left / 2)
                if Root in part.notes:
                    yield _turn(priced_orders, board, most_steps=2000, seconds=board.seconds_left / 2)
                    yield in_sample(improve, board.seconds_left * 0.25 * depth)

    def _for_lots(self, board: Board) -> Turns:
        """Set-ups in each period: a bound by inequalities, a plan by rounding, and then better ones."""
        turn = partial(_turn, board=board, solver=_cutter(board))
        had_plan, allowed = board.best is not None, max(board.deadline - time.monotonic(), 0.01)
        yield turn(lot_relaxation, most_steps=0, may_overrun=had_plan)
        if LotRelaxation not in board.notes:
            return
        if len(board.scaled.program.lower) < _MEDIUM:
            yield turn(lot_relaxation, most_steps=30, seconds=allowed / 5)
            yield turn(lot_rounding, seconds=allowed / 5)
            yield turn(branch_and_cut), turn(lot_neighbourhoods, cores=Cores(), is_filler=True)
            return
        if board.best is None:
            yield turn(rough_lots, may_overrun=True)
        yield turn(product_bounds, most_steps=2, seconds=allowed / 4)
        if not had_plan or (board.gap or 0) > _WIDEST_GAP:
            solves, manner = (4, Manner.ROUGH) if board.model.width > _HUGE / 4 else (6, Manner.USUAL)
            yield turn(lot_slopes, most_steps=solves, manner=manner, seconds=board.seconds_left / 2)
        if len(board.notes[LotRelaxation].vehicles):
            yield turn(setup_neighbourhoods, most_steps=_LOT_FAILURES // 3, seconds=0.85 * board.seconds_left)
        yield turn(lot_neighbourhoods, most_steps=_LOT_FAILURES)

    def _for_designs(self, board: Board) -> Turns:
        """A few choices govern many flows."""
        began, allowed = time.monotonic(), max(board.deadline - time.monotonic(), 0.01)
        # A board's first points were found for other goals, so it gets one of its own in any case.
        first = partial(_turn, board=board, may_overrun=board.best is not None)
        if board.model.width >= _MEDIUM and not board.model.orders and suits_coarse_model(board.model):
            yield first(coarse_model, most_steps=min(5, allowed / 8), delegate=self._roughly)
        yield first(relaxation, most_steps=0)
        if Root not in board.notes:
            return
        tighten = partial(_turn, relaxation, board, most_steps=40)
        improve = partial(_turn, neighbourhoods, board, delegate=self._briefly)
        # Rounding gives a far better plan once the links are in, but the first plan cannot wait long.
        if is_light := time.monotonic() - began < _LIGHT_SECONDS:
            yield tighten(seconds=min(1, allowed / 5))
        if not board.notes[Root].is_tight:
            yield first(rounding, most_steps=7 if is_light else 2)
            yield tighten(seconds=allowed / 2), improve(most_steps=8, is_filler=True)
        proves = self._failures["design"] < _MOST_FAILURES and _has_few_switches(board)
        is_quick = proves and time.monotonic() - began < min(1, allowed / 3)
        if is_quick:
            tree = partial(_turn, design_tree, board, seconds=min(allowed / 2, 3), gap=_quick_gap(board))
            yield tree(most_steps=_TRIAL_NODES)
            if proves := (gap := board.gap) is not None and gap <= _WIDEST_GAP:
                yield tree(most_steps=_MOST_NODES)
        yield (first if board.notes[Root].is_tight else partial(_turn, board=board))(rounding, most_steps=7)
        patience = 6 if is_quick and proves else min(max(8, len(links_of(board).switches) // 2.5), 60)
        yield improve(most_steps=patience)
        if proves:
            yield _turn(design_tree, board, most_steps=_MOST_NODES)
            self._note("design", board)

    def _by_cuts(self, board: Board) -> Turns:
        """Where the first solver fails, or its word is not enough, the other is asked."""
        first, strain = _cutter(board), board.strain
        cuts, began = partial(_turn, branch_and_cut, board), time.monotonic()
        if first is highs and len(board.scaled.program.lower) >= _SMALL:
            proving = partial(cuts, solver=first, manner=Manner.PROVING)
            if len(board.scaled.program.lower) < _LARGE and strain.is_easy:
                yield (
                    cuts(solver=first, manner=Manner.BRISK, seconds=_BRISK_SECONDS),
                    proving(seconds=_BRISK_SECONDS),
                )
            yield cuts(solver=first), proving()
        else:
            yield cuts(solver=first)
        second = other_than(first)
        if not board.closing_words():
            # A solver's gap is of the goal without its offset, so it can stop too soon.
            if board.goal.offset and board.best is not None:
                yield cuts(solver=first)
            if board.seconds_left > 0 and not board.closing_words() and not board.is_proven:
                board.resources.note_replaced()
                yield cuts(solver=second, manner=Manner.CAREFUL)
        elif strain.is_wide:
            if not strain.is_beyond_solvers:
                yield cuts(solver=second)
        else:
            yield cuts(solver=second, seconds=1 + 2 * (time.monotonic() - began))
            if board.seconds_left > 0:
                board.accept_words()

    def _last_resorts(self, board: Board, seconds: float = np.inf) -> Turns:
        """Our own trees need no solver's word, but may be slow."""
        can_be_exact = len(board.model.matrix.row) <= _MOST_ENTRIES_FOR_EXACT
        if not board.strain.is_exact and len(board.scaled.program.row_lower):
            yield _turn(relaxation, board, most_steps=40)
            if Root in board.notes:
                yield _turn(design_tree, board, seconds=min(seconds, board.seconds_left / (1 + can_be_exact)))
        if can_be_exact:
            yield _turn(exact_tree, board, seconds=seconds)

    def _roughly(self, board: Board) -> None:
        """For a coarse model, or a design that is held: a good point soon, and no proof."""

        def turns() -> Turns:
            if not board.model.has_choices:
                yield _turn(linear_program, board)
            elif not board.scaled.is_contradictory and len(board.scaled.program.row_lower):
                if Root not in board.notes:
                    began = time.monotonic()
                    yield _turn(relaxation, board, most_steps=0)
                    if Root in board.notes:
                        # A round of links can take ten times as long as the first solve.
                        if time.monotonic() - began < _LIGHT_SECONDS:
                            yield _turn(relaxation, board, most_steps=3)
                        yield _turn(rounding, board, most_steps=3)
                yield _turn(branch_and_cut, board, solver=_cutter(board))

        _play(board, turns())

    def _briefly(self, board: Board) -> None:
        """For a neighbourhood, on the one core that it is given."""

        def turns() -> Turns:
            if board.scaled.is_contradictory or not len(board.scaled.program.row_lower):
                return
            if board.model.choices.sum() * _COLUMNS_PER_SWITCH > len(board.scaled.program.lower):
                yield _turn(branch_and_cut, board, solver=_cutter(board), seconds=3, manner=Manner.BRISK)
                return
            yield _turn(relaxation, board, most_steps=5)
            if Root in board.notes:
                yield _turn(design_tree, board, most_steps=60, cores=Cores())

        _play(board, turns())


def _turn(stage: Callable[[Board, Turn], None], board: Board, **given: Any) -> Turn:
    return replace(Turn(stage, board, board.resources.main_solver, board.resources.cores), **given)


def _cutter(board: Board) -> Solver:
    """HiGHS's presolve and cuts do better than CBC's, above all where lanes have fixed charges."""
    return highs if board.resources.solver_name == "auto" else board.resources.main_solver


def _quick_gap(board: Board) -> float:
    """A quick search closes a small gap at little cost, and then gives the same value every time."""
    return board.wanted_gap if board.wanted_gap > 1e-4 else 0.0


def _has_few_switches(board: Board) -> bool:
    """One that is set anew in each period counts for more: the relaxation says little of it."""
    switches = links_of(board).switches
    count = len(switches) + 3 * np.count_nonzero(board.scaled.labels.period[switches] >= 0)
    return bool(count * _COLUMNS_PER_SWITCH <= len(board.scaled.program.lower))


def _is_plain(board: Board) -> bool:
    return not (board.strain.is_exact or wide_gates(board.model).any() or board.scaled.is_contradictory)


def _has_many_lots(board: Board) -> bool:
    model = board.model
    return (
        model.lots is not None
        and not (model.orders and model.width > _HUGE)
        and _is_plain(board)
        and model.choices.sum() >= _MANY_LOTS
    )


def _is_governed(board: Board) -> bool:
    """Where many flows have a switch of their own, cuts do better, unless the program is too large."""
    width = len(board.scaled.program.lower)
    return (
        width >= _SMALL
        and len(links_of(board).switch) > width / 4
        and (width >= _LARGE or _has_few_switches(board))
    )


def _play(board: Board, turns: Turns) -> None:
    """A stage that fails costs only its turn."""

    def take(turn: Turn) -> None:
        if not turn.is_over():
            with suppress(UnsolvedError):
                turn.stage(board, turn)

    def take_beside(turn: Turn) -> None:
        try:
            take(turn)
        finally:
            turn.cores.give_back()

    for turn in turns:
        first, second = turn if isinstance(turn, tuple) else (turn, None)
        if board.is_proven or not board.resources.clock.left:
            return
        beside = second and second.cores.borrow() and threading.Thread(target=take_beside, args=(second,))
        if beside:
            beside.start()
        take(first)
        if second and beside:
            if second.is_filler:
                second.ended.set()
            beside.join()
