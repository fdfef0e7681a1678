"""Depth-first branch and bound on a warm relaxation.

Where a few decisions govern many flows, it is several times as fast as CBC's own search, whose strong
branching and cuts cost more there than they save. Each idle core works on a subtree.
"""

import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.search.design.dive import WHOLE
from engine.search.design.relaxation import Point, Relaxation, UnsolvedError
from engine.solvers.cores import Cores
from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats, Ints

_TIE = 1e-9
_NEARLY_WHOLE = 1e-6
_NODES_BEFORE_HELP = 4
_MOST_TIE_TESTS = 200


class _Node(NamedTuple):
    lower: Floats
    upper: Floats
    bound: float
    branch: tuple[int, int, float] | None = None
    """The way (0 is down), the column, and how far it was pushed."""


class Tree:
    def __init__(self, relaxation: Relaxation, bound: float, gap: float, asks_if_unique: bool) -> None:
        program, self._whole = relaxation.program, relaxation.whole
        self._relaxation = relaxation
        self._objective = program.objective
        self._grain = _grain(program)
        self.gap = gap
        self.is_unique = asks_if_unique and gap == 0
        """So far. While it holds, nodes that could only tie with the best point are searched too."""
        self.best: Floats | None = None
        self.least = np.inf
        self.nodes = 0
        self._stacks = [[_Node(program.lower[self._whole], program.upper[self._whole], bound)]]
        self._tie_tests: list[_Node] = []
        self._least_pruned = np.inf
        self._busy = 0
        self._changed = threading.Condition()
        # Until branching on a column has shown what it costs, its own charge stands in.
        self._losses = np.tile(np.abs(self._objective[self._whole]) + 1e-6, (2, 1))
        self._counts = np.ones((2, len(self._whole)))

    @property
    def is_complete(self) -> bool:
        return not (self._busy or self._tie_tests or any(self._stacks))

    @property
    def bound(self) -> float:
        """Only between two calls of `explore`."""
        return min(self.least, self._least_pruned, *(node.bound for stack in self._stacks for node in stack))

    def offer(self, values: Floats) -> bool:
        """Whether the feasible point is the best so far."""
        with self._changed:
            objective = float(self._objective @ values)
            if self.best is not None and abs(objective - self.least) <= _TIE * abs(self.least):
                self.is_unique &= bool((np.abs(values - self.best)[self._whole] < 0.5).all())
            if improves := objective < self.least:
                self.best, self.least = values, objective
            return improves

    def explore(self, is_enough: Callable[[], bool], cores: Cores) -> None:
        """It may be called again, and then goes on."""
        helpers: list[threading.Thread] = []
        over = threading.Event()

        def help_out(copy: Callable[[], Relaxation], stack: list[_Node]) -> None:
            try:
                relaxation = copy()
                while not (over.is_set() or cores.are_wanted_back) and self._step(relaxation, stack):
                    pass
            except UnsolvedError:
                pass
            finally:
                cores.give_back()

        try:
            while not is_enough() and self._step(self._relaxation, self._stacks[0]):
                if self.nodes >= _NODES_BEFORE_HELP and len(self._stacks[0]) > 1 and cores.borrow():
                    stack: list[_Node] = []
                    self._stacks.append(stack)
                    helpers.append(threading.Thread(target=help_out, args=(self._relaxation.copy(), stack)))
                    helpers[-1].start()
        finally:
            over.set()
            for helper in helpers:
                helper.join()

    def _step(self, relaxation: Relaxation, stack: list[_Node]) -> bool:
        """False if no node is left."""
        with self._changed:
            self._changed.wait_for(lambda: any(self._stacks) or not self._busy)
            if stack:
                node = stack.pop()
            elif any(self._stacks):
                node = max(self._stacks, key=len).pop(0)
            elif self._tie_tests:
                node = self._tie_tests.pop()
            else:
                return False
            self._busy += 1
        children = [node]
        try:
            children = self._visit(relaxation, node)
        finally:
            with self._changed:
                stack += children
                self._busy -= 1
                self._changed.notify_all()
        return True

    def _cutoff(self) -> float:
        if self.best is None:
            return np.inf
        if self.is_unique:
            return self.least + _TIE * abs(self.least)
        return self.least - max(max(self.gap, _TIE / 10) * abs(self.least), 0.99 * self._grain)

    def _is_pruned(self, bound: float) -> bool:
        with self._changed:
            if pruned := bound > self._cutoff() or (bound == self._cutoff() and not self.is_unique):
                reachable = self.least if bound > self.least - self._grain else bound
                self._least_pruned = min(self._least_pruned, reachable)
            return pruned

    def _visit(self, relaxation: Relaxation, node: _Node) -> list[_Node]:
        if self._is_pruned(node.bound):
            return []
        point = relaxation.solve(node.lower, node.upper, rounds=1, cutoff=self._cutoff())
        self.nodes += 1
        self._learn(node, np.inf if point is None else point.objective)
        if point is None or self._is_pruned(point.objective):
            return []
        design = point.values[self._whole]
        above = design - np.floor(design)
        distance = np.minimum(above, 1 - above)
        fractional = distance > (WHOLE if distance.max() <= _NEARLY_WHOLE else _NEARLY_WHOLE)
        if distance.max() <= _NEARLY_WHOLE and self._is_reached(relaxation, point, bool(fractional.any())):
            self._test_ties(self._narrowed(node, point), np.round(design))
            return []
        down, up = self._losses / self._counts
        column = int(np.where(fractional, down * above * up * (1 - above), -1).argmax())
        node = self._narrowed(node, point)
        lower, upper = node.lower.copy(), node.upper.copy()
        upper[column], lower[column] = np.floor(design[column]), np.ceil(design[column])
        children = [
            _Node(node.lower, upper, node.bound, (0, column, above[column])),
            _Node(lower, node.upper, node.bound, (1, column, 1 - above[column])),
        ]
        return children if above[column] > 0.4 else children[::-1]

    def _is_reached(self, relaxation: Relaxation, point: Point, has_dust: bool) -> bool:
        """Whether the point's design, rounded, is as good as the point, within a solver's tolerance."""
        design = np.round(point.values[self._whole])
        rounded = relaxation.solve(design, design) if has_dust else point
        if rounded is None:
            return False
        self.offer(rounded.values)
        return rounded.objective <= point.objective + 1e-8 * abs(point.objective)

    def _learn(self, node: _Node, objective: float) -> None:
        if node.branch:
            way, column, distance = node.branch
            ceiling = self.least if self.best is not None else node.bound + 0.05 * abs(node.bound)
            self._losses[way, column] += max(min(objective, ceiling) - node.bound, 0) / max(distance, 0.01)
            self._counts[way, column] += 1

    def _narrowed(self, node: _Node, point: Point) -> _Node:
        """A column cannot leave its bound by more than its reduced cost leaves room for."""
        costs, design = point.reduced_costs[self._whole], np.round(point.values[self._whole])
        if self.best is None:
            return _Node(node.lower, node.upper, point.objective)
        room = max(self.least - point.objective, 0) + 100 * _TIE * abs(self.least)
        steps = np.floor(room / np.maximum(np.abs(costs), 1e-30))
        upper = np.where((costs > 1e-6) & (design == node.lower), design + steps, np.inf)
        lower = np.where((costs < -1e-6) & (design == node.upper), design - steps, -np.inf)
        return _Node(np.maximum(node.lower, lower), np.minimum(node.upper, upper), point.objective)

    def _test_ties(self, node: _Node, design: Floats) -> None:
        """Queues the node's other designs. They wait until last, when a better point may have pruned them."""
        free: Ints = np.flatnonzero(node.lower < node.upper)
        with self._changed:
            self.is_unique &= len(free) <= _MOST_TIE_TESTS
            lower, upper = node.lower.copy(), node.upper.copy()
            for column in free if self.is_unique else ():
                for least, most in ((lower[column], design[column] - 1), (design[column] + 1, upper[column])):
                    if least <= most:
                        other = _Node(lower.copy(), upper.copy(), node.bound)
                        other.lower[column], other.upper[column] = least, most
                        self._tie_tests.append(other)
                lower[column] = upper[column] = design[column]


def _grain(program: Program) -> float:
    """A step that the objective moves in, or zero. Programs are scaled by powers of two."""
    moving = (program.objective != 0) & (program.lower < program.upper)
    steps = np.abs(program.objective[moving]) * 2**10
    if not program.integer[moving].all() or (steps != np.round(steps)).any() or steps.max(initial=0) > 2**50:
        return 0.0
    return float(np.gcd.reduce(steps.astype(np.int64))) / 2**10
