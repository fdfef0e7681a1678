"""A better plan, by adaptive large-neighbourhood search (Ropke and Pisinger, 2006).

An operator frees some columns of the best plan, and a solver decides those anew. Operators get time by what
they have gained, and their neighbourhoods grow for as long as they are solved quickly and gain nothing.
"""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.model.labels import Labels, Role
from engine.model.model import Expression
from engine.model.scaling import model_of
from engine.search.board import Board
from engine.search.cores import Cores
from engine.search.neighbourhoods.draft import Draft
from engine.search.neighbourhoods.operators import Operator, Operators
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.shares import Share, next_due
from engine.search.solving import solved
from engine.search.stages.branch_and_bound import branch_and_bound
from engine.search.stages.simplex_root import has_few_switches, simplex_root
from engine.search.turn import Turn
from engine.solvers.interface import Manner, Program, SolveOptions, UnsolvedError
from schemas.columns.fuzzy import Bools, Floats

_SECONDS = 0.5
_SECONDS_FOR_SITES = 4.0
_GAP = 5e-5
_LEAST_SHARE = 0.05
# A solver's own heuristics pay where there are batches, and elsewhere only cost time.
_MANNERS = (Manner.QUICK, Manner.BRISK)
# With more integers than these beside it, a design is chosen with the others relaxed.
_MOST_BESIDE_A_DESIGN = 1500


@dataclass
class _Arm(Share):
    size: float = 1.0


def neighbourhood_search(board: Board, turn: Turn) -> bool:
    """Several of its turns may run at once, on the same draft."""
    search = board.note(_Search, lambda: _Search(board))
    while not turn.is_over():
        search.step(turn)
    search.offer(turn)
    return True


class _Search:
    def __init__(self, board: Board) -> None:
        assert board.best is not None
        self._board, structure, root = board, board.structure, board.notes.get(FirstOrderRelaxation)
        width = len(structure.program.lower)
        self._relaxed = root.iterate.values[:width] if root else board.scaled.gathered(board.best)
        self._promising = root.promising[:width] if root else self._relaxed != 0
        self._operators = Operators(structure, self._relaxed, self._promising)
        self._ways: dict[str, Operator] = self._operators.applicable()
        has_batches = bool(structure.has_role(Role.BATCH).any())
        self._arms = {
            (name, manner): _Arm(_LEAST_SHARE)
            for name in self._ways
            for manner in _MANNERS[: 1 + (has_batches and name != "sites")]
        }
        self._lock = threading.Lock()
        self._adopt(board.best)

    def _adopt(self, best: Floats) -> None:
        structure, values = self._board.structure, self._board.scaled.gathered(best)
        self._draft = Draft(
            structure.lot_bounds(np.maximum(values, self._relaxed)).ample(structure.program), values
        )
        self._offered = self._draft.value

    def offer(self, turn: Turn) -> None:
        with self._lock:
            draft = self._draft
            values, is_new, self._offered = draft.values, draft.value < self._offered, draft.value
        board = self._board
        if not is_new:
            return
        point = board.scaled.point(values)
        point = np.where(board.model.integer, point.round(), point).clip(board.model.lower, board.model.upper)
        if not board.strain.is_exact and board.accepts(point):
            board.take(point, turn.name)
            return
        # Rounding errors have added up. The draft goes on from what can be made of it.
        with suppress(UnsolvedError):
            board.offer_design(point, turn.name, turn.board_seconds_left() / 5)
        with self._lock:
            assert board.best is not None
            self._adopt(board.best)

    def step(self, turn: Turn) -> None:
        board, began = self._board, time.monotonic()
        with self._lock:
            if (
                board.best is not None
                and board.value + 1e-7 * abs(board.value) < self._draft.value * board.scaled.goal_unit
            ):
                self._adopt(board.best)
            draft, (name, manner) = self._draft, next_due(self._arms)
            arm, allowed = self._arms[name, manner], _SECONDS_FOR_SITES if name == "sites" else _SECONDS
            columns = self._operators.columns(self._ways[name](draft.values, arm.size), draft.values)
            arm.begin()
        part, start = draft.part(columns)
        deadline = began + min(allowed * max(1, len(draft.values) / 200_000), board.seconds_left)
        found = _improved(
            part, start, board.structure.labels.at(columns), self._promising[columns], turn, deadline, manner
        )
        gain = 0.0 if found is None else draft.gain_from(columns, found - start)
        seconds = time.monotonic() - began
        with self._lock:
            arm.end(seconds, gain, self._arms)
            if seconds > 0.8 * allowed:
                arm.size = max(arm.size * 0.75, 0.2)
            elif not gain and len(columns) < 0.9 * len(draft.values):
                arm.size = min(arm.size * (1.15 if seconds < 0.3 * allowed else 1.03), 1000)


def _improved(
    part: Program,
    start: Floats,
    labels: Labels,
    promising: Bools,
    turn: Turn,
    deadline: float,
    manner: Manner,
) -> Floats | None:
    """By relax-and-fix: first the design, then the other coarse integers, and then the pieces."""
    if not len(part.row_lower):
        return None
    is_design, is_coarse = (
        part.integer & (labels.role == Role.DESIGN),
        part.integer & (labels.role < Role.PIECE),
    )
    others, before = (is_coarse & ~is_design).sum(), part.objective @ start
    is_design &= (labels.site >= 0) & (others == 0 or others > _MOST_BESIDE_A_DESIGN)
    # On integers without a near bound, HiGHS can be deaf to its time limit for a minute.
    part = replace(
        part, upper=np.where(part.integer, np.minimum(part.upper, 3 * np.abs(start).max() + 100), part.upper)
    )
    values: Floats | None = start
    for is_whole in (is_design, is_coarse, part.integer):
        assert values is not None
        is_open, is_first = is_whole & (part.lower < part.upper), values is start
        if not is_first and np.abs(values - values.round())[is_open].max(initial=0) < 1e-9:
            pass
        elif is_whole is is_design:
            if is_open.any():
                values = _best_design(
                    replace(part, integer=is_open), start, labels, promising, turn, deadline
                )
                if values is None or (others and np.allclose(values[is_open], start[is_open])):
                    return None
        else:
            # Each later rank gets a moment too, or a gain that is nearly certain would be lost.
            seconds = min(max(deadline - time.monotonic(), 0.3), turn.board.seconds_left)
            options = SolveOptions(
                max(seconds, 0.01),
                manner if is_first else Manner.BRISK,
                _GAP,
                start if is_first else None,
            )
            solve = turn.cutter.branch_and_cut if is_open.any() else turn.cutter.solve_linear
            values = solved(replace(part, integer=is_open), solve, options).values
        if values is None or (values is not start and part.objective @ values >= before - 1e-9 * abs(before)):
            return None
        part = part.holding(is_open, values)
    assert values is not None
    # A solver's own search keeps the rows less closely than the board asks for.
    if (
        np.abs(
            (totals := part.matrix @ values.clip(part.lower, part.upper))
            - totals.clip(part.row_lower, part.row_upper)
        ).max()
        > 1e-10
    ):
        values = solved(part, turn.cutter.solve_linear, SolveOptions(_SECONDS)).values
    return None if values is None else values.clip(part.lower, part.upper)


def _best_design(
    part: Program, start: Floats, labels: Labels, promising: Bools, turn: Turn, deadline: float
) -> Floats | None:
    """Where a few switches govern many flows, our own tree is several times as fast as a solver's search."""
    seconds, goal = deadline - time.monotonic(), Expression(part.objective)
    board = turn.board.part(
        model_of(part, labels), seconds, _GAP, goal=goal, caps=(), promising=promising | (start != 0)
    )
    if not has_few_switches(board):
        return solved(
            part, turn.cutter.branch_and_cut, SolveOptions(max(seconds, 0.01), Manner.BRISK, _GAP, start)
        ).values
    board.take(start, turn.name)
    own = replace(turn, board=board, cores=Cores(), seconds=np.inf, may_overrun=False)
    with suppress(UnsolvedError):
        simplex_root(board, own)
        branch_and_bound(board, own)
    return None if board.best is start else board.best
