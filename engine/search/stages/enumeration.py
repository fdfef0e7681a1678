"""The proof for a program of few rows and only small whole numbers, such as a knapsack.

All partial points grow together, a column at a time, as one array. One is dropped once any of a few
Lagrangian bounds shows that it cannot beat the best point. Any multipliers give a true bound and sums of
whole numbers are exact, so the proof holds whatever the numbers.
"""

from dataclasses import dataclass

import numpy as np

from engine.search.board import Board
from engine.search.turn import Turn
from engine.solvers.interface import Program, Status, UnsolvedError
from schemas.columns.fuzzy import Floats, Ints

_MOST_ROWS = 12
_MOST_COLUMNS = 400
_MOST_VALUES = 64
_MULTIPLIERS = 24
_BEAM = 100
_MOST_POINTS = 400_000


def can_be_enumerated(program: Program) -> bool:
    height, width = program.matrix.shape
    is_small = 0 < height <= _MOST_ROWS and width <= _MOST_COLUMNS
    return bool(
        is_small and program.integer[:-1].all() and (program.upper - program.lower < _MOST_VALUES).all()
    )


def enumeration(board: Board, turn: Turn) -> bool:
    scaled = board.scaled
    growth = _Growth.of(scaled.program, turn)
    # A narrow beam finds a good point first, against which nearly all others can be dropped.
    for beam in (_BEAM, None):
        cutoff = board.cutoff(turn.gap)
        values, is_complete = growth.best(cutoff / scaled.goal_unit, beam, turn)
        if values is not None and board.offer(scaled.point(values), turn.name) == np.inf:
            raise UnsolvedError
        if is_complete:
            board.raise_bound(cutoff if values is None else board.value, turn.name)
            break
    return False


@dataclass
class _Growth:
    order: Ints
    lower: Floats
    counts: Ints
    """How many values each column may take."""
    terms: Floats
    """For each column its cost, and what it adds to each limit."""
    start: Floats
    """The same sums with every column at its lower bound, less the limits."""
    tests: Floats
    """Weights on those sums. The first ones are limits alone, and the rest the cost with multipliers."""
    limit_count: int

    @classmethod
    def of(cls, program: Program, turn: Turn) -> "_Growth":
        rows, has_most, has_least = (
            program.matrix.toarray(),
            np.isfinite(program.row_upper),
            np.isfinite(program.row_lower),
        )
        terms = np.vstack([program.objective, rows[has_most], -rows[has_least]]).T
        limits = np.concatenate([[0], program.row_upper[has_most], -program.row_lower[has_least]])
        warm = turn.solver.warm(program)
        duals = warm.duals() if warm.solve(turn.seconds_left()) is Status.OPTIMAL else np.zeros(len(rows))
        prices = np.concatenate([-duals[has_most], duals[has_least]]).clip(min=0)
        sizes = np.abs(terms).sum(axis=0) + 1e-300
        # Around the relaxation's own prices, with some for the rows that do not bind there.
        dice, count = np.random.default_rng(0), len(prices)
        shape, spread = (_MULTIPLIERS, count), np.linspace(0, 1, _MULTIPLIERS)[:, None]
        multipliers = prices * np.exp(dice.normal(size=shape) * spread)
        multipliers += 0.3 * spread * (dice.random(shape) < 0.3) * dice.random(shape) * sizes[0] / sizes[1:]
        tests = np.vstack([np.eye(count + 1)[1:], np.column_stack([np.ones(_MULTIPLIERS), multipliers])])
        counts = (program.upper - program.lower).astype(np.int64) + 1
        order = np.argsort(-np.abs(terms @ tests[count]), kind="stable")
        return cls(
            order[counts[order] > 1],
            program.lower,
            counts,
            terms,
            program.lower @ terms - limits,
            tests,
            count,
        )

    def best(self, cutoff: float, beam: int | None, turn: Turn) -> tuple[Floats | None, bool]:
        """The best point below the cutoff that it meets, and whether no other was passed over."""
        order, limits, tests = self.order, self.limit_count, self.tests
        gains = np.minimum(self.terms[order] @ tests.T, 0) * (self.counts[order, None] - 1)
        still_to_gain = np.vstack([gains[:0:-1].cumsum(axis=0)[::-1], np.zeros(len(tests))])
        size = np.abs(self.start) + (self.counts - 1) @ np.abs(self.terms)
        is_limit = np.arange(len(tests)) < limits
        allowed = np.where(is_limit, 0, cutoff) + np.where(is_limit, 1e-15, 4e-15) * (tests @ size)
        sums, history, is_complete = self.start[:, None], [], True
        for column, to_gain in zip(order.tolist(), still_to_gain, strict=False):
            steps = self.terms[column][:, None] * np.arange(self.counts[column])
            before, sums = sums.shape[1], (sums[:, None, :] + steps[:, :, None]).reshape(len(steps), -1)
            results = tests @ sums
            kept = np.flatnonzero((results <= (allowed - to_gain)[:, None]).all(axis=0))
            if beam and len(kept) > beam:
                bounds = (results[limits:, kept] + to_gain[limits:, None]).max(axis=0)
                kept, is_complete = kept[np.argpartition(bounds, beam)[:beam]], False
            if not len(kept):
                return None, is_complete
            if len(kept) * self.counts.max() > 2 * _MOST_POINTS or (len(kept) > 10_000 and turn.is_over()):
                raise UnsolvedError
            sums = sums.take(kept, axis=1)
            history.append((column, before, kept))
        values, at = self.lower.copy(), int(sums[0].argmin())
        for column, before, kept in reversed(history):
            step, at = divmod(int(kept[at]), before)
            values[column] += step
        return values, is_complete
