"""Improves a plan by deciding anew for a few related switches, with the others held."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from engine.search.design.links import Links
from engine.search.design.relaxation import Point, Relaxation, UnsolvedError, selected
from engine.search.design.tree import Tree
from engine.solvers.cores import Cores
from engine.solvers.interface import Program, WarmProgram
from schemas.columns.fuzzy import Bools, Floats

_FIRST_SIZE = 10
_MOST_NODES = 60
_MOST_PATIENCE = 30


class Neighbourhoods:
    def __init__(
        self,
        relaxation: Relaxation,
        root: Point,
        warm: Callable[[Program], WarmProgram],
        seconds_left: Callable[[], float],
    ) -> None:
        self._program = program = relaxation.program
        self._links = links = relaxation.links
        self._columns = relaxation.columns
        self._warm = warm
        self._seconds_left = seconds_left
        self._root = root.values
        self._dice = np.random.default_rng(0)
        self._switches, number = np.unique(links.switch, return_inverse=True)
        # Two switches are related if the promising columns that they govern share rows.
        held = np.isin(links.column, self._columns)
        governed = csr_array(
            (np.ones(held.sum()), (number[held], links.column[held])),
            (len(self._switches), len(program.lower)),
        )
        pattern = (program.matrix != 0).astype(float)
        served = (governed @ pattern.T > 0).astype(float)
        self._related = served.multiply(1 / np.maximum(served.sum(axis=0), 1)).tocsr(), served.T.tocsr()

    def improve(self, tree: Tree, is_enough: Callable[[], bool], cores: Cores, briefly: bool) -> None:
        """Until larger and larger neighbourhoods have stopped helping."""
        failures, patience = 0, min(max(4, len(self._switches) // 5), 3 if briefly else _MOST_PATIENCE)

        def next_work() -> Callable[[], Floats | None] | None:
            best = tree.best
            size = _FIRST_SIZE + 8 * failures // patience
            if best is None or failures >= 2 * patience or 2 * size > len(self._switches) or is_enough():
                return None
            free = self._free(best, size)
            return lambda: self._search(best, free)

        for found in cores.side_by_side(next_work):
            before = tree.least
            if found is not None:
                tree.offer(found)
            failures = 0 if tree.least < before - 1e-6 * abs(before) else failures + 1

    def _free(self, best: Floats, size: int) -> Bools:
        """Around a switch on which the plan and the relaxation disagree. Some are on, and some off."""
        switches, dice = self._switches, self._dice
        is_on, doubt = best[switches] > 0.5, np.abs(best - self._root)[switches].clip(max=1) + 0.02
        centre = dice.choice(len(switches), p=doubt / doubt.sum())
        nearness = (self._related[0][[centre]] @ self._related[1]).toarray()[0]
        appeal = (
            (nearness / (nearness.max() or 1) + 0.03) * np.sqrt(doubt) * dice.uniform(0.3, 1, len(switches))
        )
        appeal[centre] = np.inf
        order = np.argsort(-appeal)
        on, off = order[is_on[order]], order[~is_on[order]]
        count = min(len(on), max(size * 2 // 5, size - len(off)))
        free = np.ones(len(best), bool)
        free[switches] = False
        free[switches[np.concatenate([on[:count], off[: size - count]])]] = True
        # A switch that governs another, as a site does its machines, is decided with it.
        links = self._links
        is_switch = np.isin(np.arange(len(best)), switches)
        for one, other in ((links.column, links.switch), (links.switch, links.column)):
            free[other[is_switch[links.column] & free[one]]] = True
        return free

    def _search(self, best: Floats, free: Bools) -> Floats | None:
        program, links, design = self._program, self._links, np.round(best)
        held = replace(
            program, lower=np.where(free, program.lower, design), upper=np.where(free, program.upper, design)
        )
        is_kept = held.upper != 0
        is_kept[links.column[held.upper[links.switch] == 0]] = False
        kept = np.flatnonzero(is_kept | (held.lower != 0))
        place = np.full(len(best), -1)
        place[kept] = np.arange(len(kept))
        live = free[links.switch] & (place[links.switch] >= 0) & (place[links.column] >= 0)
        own_links = Links(place[links.switch[live]], place[links.column[live]], links.most[live])
        columns = place[np.union1d(self._columns, np.flatnonzero(best))]
        with suppress(UnsolvedError):
            relaxation = Relaxation(
                selected(held, kept), own_links, self._warm, self._seconds_left, columns[columns >= 0]
            )
            tree = Tree(relaxation, -np.inf, 1e-5, asks_if_unique=False)
            tree.offer(best[kept])
            whole = kept[relaxation.whole]
            relaxation.solve(held.lower[whole], held.upper[whole], 5, tree.least)
            with suppress(UnsolvedError):
                tree.explore(lambda: tree.nodes >= _MOST_NODES, Cores())
            found = np.zeros(len(best))
            found[kept] = tree.best
            return found
        return None
