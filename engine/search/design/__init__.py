"""Searches programs in which a few whole-number decisions, the design, govern many flows."""

import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from engine.search.design.dive import dive
from engine.search.design.links import Links
from engine.search.design.neighbourhoods import Neighbourhoods
from engine.search.design.relaxation import Relaxation, UnsolvedError
from engine.search.design.tree import Tree
from engine.solvers.interface import Answer, Effort, Program, Status, WarmProgram

_ROOT_ROUNDS = 40
_QUICK_SECONDS = 3.0
# A tree that needs more nodes, or is this far from its bound after a trial, is better served by cuts.
_MOST_NODES = 3000
_TRIAL_NODES = 150
_WIDEST_GAP = 0.15


def search_designs(
    program: Program, links: Links, warm: Callable[[Program], WarmProgram], effort: Effort, proves: bool
) -> tuple[Answer, Program]:
    """The best point that it finds, and the program with the links that proved useful."""
    search = _Search(program, links, warm, effort)
    with suppress(UnsolvedError):
        search.run(proves)
    answer = search.answer()
    return answer, program if answer.is_proven or not search.relaxation else search.relaxation.tightened()


class _Search:
    def __init__(
        self, program: Program, links: Links, warm: Callable[[Program], WarmProgram], effort: Effort
    ) -> None:
        self._program = program
        self._links = links
        self._warm = warm
        self._effort = effort
        self._began = time.monotonic()
        self._has_dived = False
        self._bound = -np.inf
        self._tree: Tree | None = None
        self.relaxation: Relaxation | None = None

    @property
    def _spent(self) -> float:
        return time.monotonic() - self._began

    def _seconds_left(self) -> float:
        """It may pass its share for a first plan of its own, since a start may be a poor one."""
        effort = self._effort
        limit = min(effort.seconds, effort.share) if self._has_dived else effort.seconds
        return 0.0 if effort.is_stopped() else limit - self._spent

    def _is_enough(self) -> bool:
        if self._tree and self._tree.best is not None:
            self._effort.on_progress(Answer(Status.FEASIBLE, self._tree.best, self._bound))
        return self._seconds_left() <= 0

    def run(self, proves: bool) -> None:
        program, effort = self._program, self._effort
        self.relaxation = relaxation = Relaxation(program, self._links, self._warm, self._seconds_left)
        bounds = program.lower[relaxation.whole], program.upper[relaxation.whole]
        allowed = min(effort.seconds, effort.share)
        root = relaxation.solve(*bounds)
        for _ in range(_ROOT_ROUNDS):
            if root is None or self._spent > allowed / 3:
                break
            self._bound = root.objective
            relaxation.drop_links(slack_at=root)
            root = relaxation.solve(*bounds, rounds=1)
            if root and root.objective - self._bound <= 1e-5 * abs(root.objective):
                break
        if root is None:
            return
        self._bound, is_slow = root.objective, self._spent > min(_QUICK_SECONDS, allowed) / 3
        self._tree = tree = Tree(relaxation, root.objective, effort.quick_gap, effort.asks_if_unique)
        if effort.start is not None:
            tree.offer(effort.start)
        if proves and not is_slow:
            end = min(allowed / 2, self._spent + _QUICK_SECONDS)
            self._explore(tree, lambda: self._spent > end or self._is_lost(tree))
            proves = not self._is_lost(tree)
        if not tree.is_complete:
            if first := dive(
                relaxation, *bounds, root, pace=0.15 if self._spent < effort.seconds / 2 else 0.6
            ):
                tree.offer(first.values)
            self._has_dived = tree.best is not None
            is_open = tree.least - self._bound > effort.gap * abs(tree.least) or tree.best is None
            # To close the last of the gap costs less than the second search that a possible tie would need.
            if not (tree.is_unique and is_open):
                tree.gap, tree.is_unique = effort.gap, False
            if is_open:
                Neighbourhoods(relaxation, root, self._warm, self._seconds_left).improve(
                    tree, self._is_enough, effort.cores, briefly=proves and not is_slow
                )
            if proves:
                self._explore(tree, lambda: False)

    def _is_lost(self, tree: Tree) -> bool:
        is_near = tree.best is not None and tree.least - self._bound <= _WIDEST_GAP * abs(tree.least)
        return tree.nodes >= _TRIAL_NODES and not is_near

    def _explore(self, tree: Tree, gives_up: Callable[[], bool]) -> None:
        tree.explore(lambda: self._is_enough() or tree.nodes > _MOST_NODES or gives_up(), self._effort.cores)

    def answer(self) -> Answer:
        tree = self._tree
        bound = max(self._bound, tree.bound) if tree else self._bound
        if tree is None or tree.best is None:
            # The solver's own search has the last word on infeasibility.
            return Answer(Status.UNKNOWN, bound=bound if np.isfinite(bound) else None)
        if tree.is_complete:
            return Answer(Status.OPTIMAL, tree.best, bound, tree.is_unique)
        return Answer(Status.FEASIBLE, tree.best, bound)
