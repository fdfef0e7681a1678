"""Branch and bound, on any relaxation.

A leaf is closed only by a point that the board has accepted, so no solver's tolerance cuts off a better.
Where a few choices govern many flows, it is also several times as fast as a solver's own search, whose strong
branching and cuts cost more there than they save. Each idle core works on a subtree.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from engine.search.board import Board
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.turn import Turn
from engine.solvers.interface import UnsolvedError
from schemas.columns.fuzzy import Floats

_NEARLY_WHOLE = 1e-6
_NODES_BEFORE_HELP = 4
_MOST_TIE_TESTS = 200
# A tree that has grown to this size no longer backs up to its last branch, but to its least bound.
_DEPTH_FIRST_NODES = 20


class _Node(NamedTuple):
    lower: Floats
    upper: Floats
    bound: float
    branch: tuple[int, int, float] | None = None
    """The way (0 is down), the choice, and how far it was pushed."""
    bookmark: object = None
    """Of its parent's relaxation."""


class Tree:
    def __init__(
        self, board: Board, relaxation: Relaxation, depth_first_nodes: int = _DEPTH_FIRST_NODES
    ) -> None:
        self.relaxation = relaxation
        self.nodes = 0
        self._board = board
        self._depth_first_nodes = depth_first_nodes
        self._gap = 0.0
        self._stage = ""
        self._is_unique = bool(board.ties)
        """So far. While it holds, nodes that could only tie with the best point are searched too."""
        self._stacks = [[_Node(relaxation.lower, relaxation.upper, -np.inf)]]
        self._tie_tests: list[_Node] = []
        self._busy: list[float] = []
        self._least_closed = self._least_leaf = np.inf
        self._changed = threading.Condition()
        # Until branching on a choice has shown what it costs, its weight stands in.
        self._losses = np.tile(relaxation.weights + 1e-6 * (relaxation.weights.max(initial=0) or 1), (2, 1))
        self._counts = np.ones(self._losses.shape)

    @property
    def is_complete(self) -> bool:
        return not (self._busy or self._tie_tests or any(self._stacks))

    def explore(self, turn: Turn) -> bool:
        """True if nodes are left at the end of the turn. It may be called again, and then goes on."""
        board, cores = self._board, turn.cores
        self._stage, self._gap = turn.name, max(self._gap, turn.gap)
        self._is_unique &= self._gap == 0
        helpers: list[Future[None]] = []
        over, threads = threading.Event(), ThreadPoolExecutor()

        def help_out(copy: Callable[[], Relaxation], stack: list[_Node]) -> None:
            try:
                with suppress(UnsolvedError):
                    relaxation = copy()
                    while not (over.is_set() or cores.are_wanted_back) and self._step(relaxation, stack):
                        pass
            finally:
                cores.give_back()

        try:
            # Once the proof is there, the rest shows whether it is unique, which saves a second search.
            while turn.seconds_left() > 0 and not (board.is_proven and not self._is_unique):
                if not self._step(self.relaxation, self._stacks[0]):
                    break
                self._report()
                is_wide = self.nodes >= _NODES_BEFORE_HELP and len(self._stacks[0]) > 1
                if is_wide and (copy := self.relaxation.copy()) and cores.borrow():
                    self._stacks.append([])
                    helpers.append(threads.submit(help_out, copy, self._stacks[-1]))
        finally:
            over.set()
            threads.shutdown()
            self._report()
            board.is_unique = self._is_unique and self.is_complete and self._least_closed >= board.value
        for helper in helpers:
            helper.result()
        return not self.is_complete

    def _report(self) -> None:
        """The best point lies in some node, so a bound above it shows an error in the relaxation."""
        with self._changed:
            waiting = (node.bound for stack in self._stacks for node in stack)
            least = min([self._least_closed, self._least_leaf, *self._busy, *waiting])
        self._board.raise_bound(least, self._stage)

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
            self._busy.append(node.bound)
        children = [node]
        try:
            children = self._visit(relaxation, node)
        finally:
            with self._changed:
                stack += children
                if not children and self.nodes >= self._depth_first_nodes:
                    stack.sort(key=lambda waiting: -waiting.bound)
                self._busy.remove(node.bound)
                self._changed.notify_all()
        return True

    def _cutoff(self) -> float:
        board = self._board
        if self._is_unique:
            return float(np.nextafter(board.value + self._tie_margin(), np.inf))
        return board.cutoff(self._gap)

    def _tie_margin(self) -> float:
        """Designs whose values lie this close may only seem to differ."""
        board = self._board
        return (
            0.0 if board.best is None else max(board.resolution, 500 * board.strain.noise * abs(board.value))
        )

    def _is_pruned(self, bound: float) -> bool:
        if is_pruned := bound >= self._cutoff():
            self._close(bound)
        return is_pruned

    def _close(self, bound: float) -> list[_Node]:
        with self._changed:
            self._least_closed = min(self._least_closed, bound)
        return []

    def _visit(self, relaxation: Relaxation, node: _Node) -> list[_Node]:
        if self._is_pruned(node.bound):
            return []
        relaxation.return_to(node.bookmark)
        relaxed = relaxation.solve(node.lower, node.upper, rounds=1, cutoff=self._cutoff())
        self.nodes += 1
        self._learn(node, np.inf if relaxed is None else relaxed.bound)
        if relaxed is None or self._is_pruned(relaxed.bound):
            return []
        design, node = relaxed.choices, self._narrowed(node, relaxed)
        above = design - np.floor(design)
        distance, nearly_whole = np.minimum(above, 1 - above), max(_NEARLY_WHOLE, relaxation.tolerance)
        if distance.max(initial=0) <= nearly_whole:
            return self._visit_leaf(relaxation, node, relaxed)
        down, up = self._losses / self._counts
        choice = int(np.where(distance > nearly_whole, down * above * up * (1 - above), -1).argmax())
        children = _split(node, choice, design[choice])
        later, next_one = children if above[choice] > 0.4 else children[::-1]
        return [later._replace(bookmark=relaxation.bookmark()), next_one]

    def _visit_leaf(self, relaxation: Relaxation, node: _Node, relaxed: Relaxed) -> list[_Node]:
        """The choices look whole. Rounded, they may still cost more, or break a row by a hair."""
        if relaxed.values is None:
            return self._close(node.bound)
        board, point = self._board, relaxation.point(relaxed.values)
        is_free = node.lower < node.upper
        with self._changed:
            before, best = board.value, board.best
        value = (board.offer if is_free.any() else board.offer_design)(point, self._stage)
        if best is not None and abs(value - before) <= self._tie_margin():
            self._is_unique &= bool((np.abs(point - best)[board.model.integer] < 0.5).all())
        leeway = board.resolution * (
            50 if board.strain.is_easy and board.resolution < 1e-9 * abs(value) else 1
        )
        design = np.round(relaxed.choices)
        if value <= node.bound + leeway or not is_free.any():
            with self._changed:
                self._least_leaf = min(self._least_leaf, max(value, node.bound))
            self._test_ties(node._replace(bookmark=relaxation.bookmark()), design)
            return []
        doubt = np.abs(relaxed.choices - design) + 1e-30 * (design != node.lower)
        choice = int(np.where(is_free, doubt, -1).argmax())
        at = np.clip(relaxed.choices[choice], node.lower[choice], node.upper[choice] - 0.5)
        return [child._replace(branch=None) for child in _split(node, choice, at)]

    def _learn(self, node: _Node, bound: float) -> None:
        if node.branch and np.isfinite(node.bound):
            way, choice, distance = node.branch
            ceiling = min(self._board.value, node.bound + 0.05 * abs(node.bound))
            self._losses[way, choice] += max(min(bound, ceiling) - node.bound, 0) / max(distance, 0.01)
            self._counts[way, choice] += 1

    def _narrowed(self, node: _Node, relaxed: Relaxed) -> _Node:
        """A choice cannot leave its bound by more than its reduced cost leaves room for."""
        board, costs, design = self._board, relaxed.reduced_costs, relaxed.choices
        bound = max(node.bound, relaxed.bound)
        if board.best is None or not np.isfinite(relaxed.bound):
            return _Node(node.lower, node.upper, bound)
        room = max(board.value - relaxed.bound, 0) + 500 * board.strain.noise * abs(board.value) + 1e-300
        steps = np.floor(room / np.maximum(np.abs(costs), 1e-18 * room))
        counts = np.abs(costs) > 1e-6 * room
        upper = np.where(counts & (costs > 0) & (design == node.lower), design + steps, np.inf)
        lower = np.where(counts & (costs < 0) & (design == node.upper), design - steps, -np.inf)
        return _Node(np.maximum(node.lower, lower), np.minimum(node.upper, upper), bound)

    def _test_ties(self, node: _Node, design: Floats) -> None:
        """Queues the node's other designs. They wait until last, when a better point may have pruned them."""
        free = np.flatnonzero(node.lower < node.upper)
        with self._changed:
            self._is_unique &= len(free) <= _MOST_TIE_TESTS
            lower, upper = node.lower.copy(), node.upper.copy()
            for choice in free if self._is_unique else ():
                for least, most in ((lower[choice], design[choice] - 1), (design[choice] + 1, upper[choice])):
                    if least <= most:
                        other = node._replace(lower=lower.copy(), upper=upper.copy())
                        other.lower[choice], other.upper[choice] = least, most
                        self._tie_tests.append(other)
                lower[choice] = upper[choice] = design[choice]


def _split(node: _Node, choice: int, at: float) -> list[_Node]:
    """Up to the whole number below, and above that."""
    below, lower, upper = np.floor(at), node.lower.copy(), node.upper.copy()
    upper[choice], lower[choice] = below, below + 1
    return [
        _Node(node.lower, upper, node.bound, (0, choice, at - below)),
        _Node(lower, node.upper, node.bound, (1, choice, below + 1 - at)),
    ]
