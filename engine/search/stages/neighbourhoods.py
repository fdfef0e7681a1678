"""A better plan, by deciding anew for a few related sites, one product or a window of periods."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.sparse import csr_array

from engine.search.board import Board
from engine.search.stages.relaxation import Root
from engine.search.turn import Turn
from engine.solvers.interface import UnsolvedError
from schemas.columns.fuzzy import Bools, Floats, Ints

_FIRST_SIZE = 10
_GAP = 1e-5
_SECONDS = 10.0


def neighbourhoods(board: Board, turn: Turn) -> None:
    """Until `most_steps` in a row have failed. They grow as they fail."""
    chooser, failures = _Chooser(board, board.notes[Root]), 0

    def search(way: str, best: Floats, design: Floats) -> tuple[str, bool]:
        promising = np.union1d(chooser.promising, np.flatnonzero(best))
        part = board.part(
            board.model.holding(design), min(turn.seconds_left(), _SECONDS), _GAP, promising=promising
        )
        before = part.take(best, turn.name, is_settled=True)
        turn.delegate(part)
        if has_gained := part.value < min(before, board.value) - 1e-6 * abs(before):
            with suppress(UnsolvedError):
                assert part.best is not None
                board.offer(part.best, f"{turn.name} of {way}")
        return way, has_gained

    def next_work() -> Callable[[], tuple[str, bool]] | None:
        best = board.best
        if best is None or failures >= turn.most_steps or turn.is_over():
            return None
        chosen = chooser.choose(best, growth=1 + 1.6 * failures / turn.most_steps)
        return chosen and (lambda: search(chosen[0], best, chosen[1]))

    for way, has_gained in turn.cores.side_by_side(next_work):
        chooser.gains[way] += has_gained
        failures = 0 if has_gained else failures + 1


class _Chooser:
    def __init__(self, board: Board, root: Root) -> None:
        linear, self._model = root.relaxation, board.model
        scaled, links, width = linear.scaled, linear.links, board.model.width
        assert root.relaxed.values is not None
        self._relaxed = scaled.point(root.relaxed.values)
        self.promising = scaled.columns[linear.columns[linear.columns < len(scaled.columns)]]
        self._switch, self._governed = scaled.columns[links.switch], scaled.columns[links.column]
        is_own = self._model.labels.origin[self._switch] < 0
        if is_own.any():
            self._switch, self._governed = self._switch[is_own], self._governed[is_own]
        self._switches, number = np.unique(self._switch, return_inverse=True)
        self._dice = np.random.default_rng(len(self.promising))
        self.gains: Counter[str] = Counter()
        self._tries: Counter[str] = Counter()
        # Two switches are related if the promising columns that they govern share rows.
        held = np.isin(self._governed, self.promising, kind="table")
        governed = csr_array(
            (np.ones(held.sum()), (number[held], self._governed[held])), (len(self._switches), width)
        )
        served = (
            governed[:, scaled.columns] @ (scaled.program.matrix[:, :-1] != 0).astype(float).T > 0
        ).astype(float)
        self._related = served.multiply(1 / np.maximum(served.sum(axis=0), 1)).tocsr(), served.T.tocsr()

    def choose(self, best: Floats, growth: float) -> tuple[str, Floats] | None:
        """A way that has been paying, and the design that it holds."""
        labels, choices = self._model.labels, self._model.choices
        ways: dict[str, Callable[[], Bools]] = {}
        if 2 * (size := int(_FIRST_SIZE * growth)) <= len(self._switches):
            ways["sites"] = lambda: self._sites(best, size, size * 2 // 5)
            if choices[self._governed].mean() > 0.5:
                ways["regions"] = lambda: self._region(best, size)
        for way, label, count in (
            ("periods", labels.period, int(2 * growth)),
            ("products", labels.product, int(growth)),
        ):
            if len(values := np.unique(label[choices & (label >= 0)])) > count:
                ways[way] = lambda label=label, values=values, count=count: self._window(label, values, count)  # type: ignore[misc]
        if not ways:
            return None
        appeal = np.array([(1 + self.gains[way]) / (2 + self._tries[way]) for way in ways])
        way = list(ways)[self._dice.choice(len(ways), p=appeal / appeal.sum())]
        self._tries[way] += 1
        design = np.where(choices & ~ways[way](), np.round(best), np.nan)
        design[self._governed[design[self._switch] == 0]] = 0
        return way, design

    def _window(self, label: Ints, values: Ints, count: int) -> Bools:
        start = self._dice.integers(len(values) - count + 1)
        return np.asarray((values[start] <= label) & (label <= values[start + count - 1]))

    def _region(self, best: Floats, size: int) -> Bools:
        """Where customers choose one source, those of the other sites keep theirs. More sites fit in then."""
        free = self._sites(best, 3 * size, size * 3 // 10)
        free[self._governed[~free[self._switch] & (best[self._governed] > 0.5)]] = False
        return free

    def _sites(self, best: Floats, size: int, size_on: int) -> Bools:
        """Around a switch on which the plan and the relaxation disagree. Some are on, and some off."""
        switches, dice = self._switches, self._dice
        is_on, doubt = best[switches] > 0.5, np.abs(best - self._relaxed)[switches].clip(max=1) + 0.02
        centre = dice.choice(len(switches), p=doubt / doubt.sum())
        nearness = (self._related[0][[centre]] @ self._related[1]).toarray()[0]
        appeal = (
            (nearness / (nearness.max() or 1) + 0.03) * np.sqrt(doubt) * dice.uniform(0.3, 1, len(switches))
        )
        appeal[centre] = np.inf
        order = np.argsort(-appeal)
        on, off = order[is_on[order]], order[~is_on[order]]
        count = min(len(on), max(size_on, size - len(off)))
        free = np.ones(len(best), bool)
        free[switches] = False
        free[switches[np.concatenate([on[:count], off[: size - count]])]] = True
        # A switch that governs another, as a site does its machines, is decided with it.
        is_switch = np.isin(self._governed, switches, kind="table")
        for one, other in ((self._governed, self._switch), (self._switch, self._governed)):
            free[other[is_switch & free[one]]] = True
        return free
