"""A program's linear relaxation, holding only the columns and links that have been needed so far."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, vstack

from engine.search.design.links import Links
from engine.solvers.interface import Program, Status, WarmProgram
from schemas.columns.fuzzy import Bools, Floats, Ints

_SMALLEST_TO_SIFT = 5000
_COLUMNS_PER_ROW = 4
_FEWEST_COLUMNS = 100
_BROKEN = 0.02


class UnsolvedError(Exception):
    """Time ran out, or the solver failed."""


class Point(NamedTuple):
    objective: float
    """Also a bound for the whole program within the same bounds."""
    values: Floats
    reduced_costs: Floats


class Relaxation:
    def __init__(
        self,
        program: Program,
        links: Links,
        warm: Callable[[Program], WarmProgram],
        seconds_left: Callable[[], float],
        columns: Ints | None = None,
    ) -> None:
        self.program = program
        self.links = links
        self.whole = np.flatnonzero(program.integer)
        self._warm = warm
        self._seconds_left = seconds_left
        self._transposed = program.matrix.T
        self._objective = program.objective
        self._lower, self._upper = program.lower.copy(), program.upper.copy()
        self._full: WarmProgram | None = None
        """All columns and no links: it shows which columns an infeasible selection lacks."""
        self._held_links = np.zeros(0, np.int64)
        width = len(program.lower)
        self.columns = np.arange(width)
        if width >= min(_SMALLEST_TO_SIFT, 10 * len(program.row_lower)):
            wanted = (program.lower != 0) | np.isin(self.columns, links.switch)
            wanted[self._promising() if columns is None else columns] = True
            self.columns = np.flatnonzero(wanted)
        self._place = np.full(width, -1)
        self._place[self.columns] = np.arange(len(self.columns))
        self._linear = warm(selected(program, self.columns))

    def copy(self) -> Callable[[], "Relaxation"]:
        """Takes note of what it holds now. The call that it gives may be made on another thread."""
        columns, held = self.columns, self._held_links

        def make() -> Relaxation:
            other = Relaxation(self.program, self.links, self._warm, self._seconds_left, columns)
            other._add_links(held)
            return other

        return make

    def tightened(self) -> Program:
        """The whole program, with the links that are held."""
        program, count, width = self.program, len(self._held_links), len(self._place)
        return replace(
            program,
            matrix=csc_array(
                vstack([program.matrix, self.links.rows(self._held_links, np.arange(width), width)])
            ),
            row_lower=np.append(program.row_lower, np.full(count, -np.inf)),
            row_upper=np.append(program.row_upper, np.zeros(count)),
        )

    def aim_at(self, objective: Floats) -> None:
        self._objective = objective
        self._linear.set_objective(objective[self.columns])

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Point | None:
        """Under bounds on the whole-number columns, with up to so many rounds of links. None if infeasible.

        Where the objective is above `cutoff`, it is only a bound, and the values are of no use.
        """
        self._set_bounds(lower, upper)
        while True:
            if not self._is_feasible():
                return None
            point, lacking = self._priced()
            if point.objective > cutoff:
                return point
            broken = self.links.broken_by(point.values, _BROKEN) if rounds else self._held_links[:0]
            broken = np.setdiff1d(broken, self._held_links) if len(broken) else broken
            if not len(lacking) and not len(broken):
                return point
            self._add_columns(lacking)
            self._add_links(broken)
            rounds -= bool(len(broken))

    def drop_links(self, slack_at: Point | None = None) -> None:
        """All of them, or those that do not bind at a point."""
        held, links = self._held_links, self.links
        dropped = np.ones(len(held), bool)
        if slack_at:
            room = (
                slack_at.values[links.switch[held]] - slack_at.values[links.column[held]] / links.most[held]
            )
            dropped = room > 1e-6
        if dropped.any():
            self._linear.delete_rows(len(self.program.row_lower) + np.flatnonzero(dropped))
            self._held_links = held[~dropped]

    def _set_bounds(self, lower: Floats, upper: Floats) -> None:
        changed = self.whole[(lower != self._lower[self.whole]) | (upper != self._upper[self.whole])]
        self._lower[self.whole], self._upper[self.whole] = lower, upper
        held = changed[self._place[changed] >= 0]
        self._linear.set_bounds(self._place[held], self._lower[held], self._upper[held])
        self._add_columns(changed[self._lower[changed] != 0])

    def _solved(self, linear: WarmProgram) -> bool:
        seconds = self._seconds_left()
        if seconds <= 0 or (status := linear.solve(seconds)) is Status.UNKNOWN:
            raise UnsolvedError
        return status is Status.OPTIMAL

    def _is_feasible(self) -> bool:
        while not self._solved(self._linear):
            if len(self.columns) == len(self._place) or (full := self._solved_in_full()) is None:
                return False
            needed = np.flatnonzero((full.values() != 0) & (self._place < 0))
            if not len(needed):
                # The links stand in the way, so the selection doubles.
                absent = np.flatnonzero(self._place < 0)
                needed = absent[np.argsort(full.reduced_costs()[absent], kind="stable")[: len(self.columns)]]
            self._add_columns(needed)
        return True

    def _solved_in_full(self) -> WarmProgram | None:
        self._full = self._full or self._warm(self.program)
        self._full.set_bounds(self.whole, self._lower[self.whole], self._upper[self.whole])
        return self._full if self._solved(self._full) else None

    def _promising(self) -> Ints:
        if (full := self._solved_in_full()) is None:
            return np.zeros(0, np.int64)
        cheapest = self._least_in_each_row(np.arange(len(self._lower)), full.reduced_costs())
        return np.union1d(cheapest, np.flatnonzero(full.values()))

    def _least_in_each_row(self, among: Ints, costs: Floats) -> Ints:
        ranked = among[np.argsort(costs[among], kind="stable")]
        rows = self.program.matrix[:, ranked].tocsr()
        rank = np.arange(rows.nnz) - np.repeat(rows.indptr[:-1], np.diff(rows.indptr))
        least: Ints = np.union1d(ranked[rows.indices[rank < _COLUMNS_PER_ROW]], ranked[:_FEWEST_COLUMNS])
        return least

    def _priced(self) -> tuple[Point, Ints]:
        """The point, and the best of the absent columns that would improve it."""
        linear, program = self._linear, self.program
        values = np.zeros(len(self._place))
        values[self.columns] = linear.values()
        values = np.clip(values, self._lower, self._upper)
        if len(self.columns) == len(values):
            costs = np.zeros(len(values))
            costs[self.columns] = linear.reduced_costs()
            return Point(linear.objective(), values, costs), self.columns[:0]
        costs = self._objective - self._transposed @ linear.duals()[: len(program.row_lower)]
        costs[self.columns] = linear.reduced_costs()
        improving: Bools = (costs < -1e-7) & (self._place < 0) & (self._upper > 0)
        improving[self.links.column[self._upper[self.links.switch] == 0]] = False
        lacking = np.flatnonzero(improving)
        gain = costs[lacking] @ np.minimum(self._upper, program.implied_upper)[lacking].clip(min=1e-9)
        best = self._least_in_each_row(lacking, costs) if len(lacking) > _FEWEST_COLUMNS else lacking
        return Point(linear.objective() + gain, values, costs), best

    def _add_columns(self, columns: Ints) -> None:
        new = columns[self._place[columns] < 0]
        if len(new):
            self._place[new] = len(self.columns) + np.arange(len(new))
            self.columns = np.append(self.columns, new)
            self._linear.add_columns(
                self.program.matrix[:, new], self._objective[new], self._lower[new], self._upper[new]
            )

    def _add_links(self, chosen: Ints) -> None:
        if len(chosen):
            self._linear.add_rows(self.links.rows(chosen, self._place, len(self.columns)))
            self._held_links = np.append(self._held_links, chosen)


def selected(program: Program, columns: Ints) -> Program:
    """With the other columns at zero."""
    return replace(
        program,
        matrix=program.matrix[:, columns],
        **{
            name: getattr(program, name)[columns]
            for name in ("objective", "lower", "upper", "integer", "implied_upper")
        },
    )
