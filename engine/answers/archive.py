"""The solutions that stand. Duplicates and dominance are dealt with here, for all methods."""

from collections.abc import Collection, Sequence

import numpy as np

from engine.model.precision import Resolution
from schemas.answers.events import Kept
from schemas.columns.fuzzy import Bools, Floats
from schemas.request.objectives import Objective


class Archive:
    def __init__(
        self,
        objectives: Sequence[Objective],
        earlier: Sequence[Kept],
        keeps_dominated: bool,
        resolution: Resolution,
        offsets: Floats,
    ) -> None:
        self._objectives = objectives
        self._keeps_dominated = keeps_dominated
        self._resolution, self._offsets = resolution, offsets
        self._holders: dict[str, int] = {}
        """The solution in each slot. One may fill several."""
        self._numbers = np.zeros(0, np.int64)
        self._scores = np.zeros((0, len(objectives)))
        for kept in earlier:
            self.add(kept)

    def __len__(self) -> int:
        return len(self._numbers)

    @property
    def numbers(self) -> list[int]:
        return [int(number) for number in self._numbers]

    def is_news(self, slot: str, metrics: dict[str, float]) -> bool:
        """If not, the solution that is as good takes the slot."""
        scores = self._scores_of(metrics)
        same = self._are_same(self._scores, scores)
        own = self._numbers == self._holders.get(slot)
        if self._keeps_dominated:
            return not (own & same.all(axis=1)).any()
        as_good = (same | (self._scores < scores)).all(axis=1)
        if as_good.any():
            self._holders[slot] = int(self._numbers[as_good.argmax()])
        return not as_good.any()

    def twin_of(self, metrics: dict[str, float]) -> int | None:
        """The newest solution with the same objectives' values."""
        twins = self._numbers[self._are_same(self._scores, self._scores_of(metrics)).all(axis=1)]
        return int(twins[-1]) if len(twins) else None

    def keep_only(self, slots: Collection[str]) -> None:
        self._holders = {slot: number for slot, number in self._holders.items() if slot in slots}

    def withdraw(self, numbers: Collection[int]) -> None:
        self._holders = {slot: number for slot, number in self._holders.items() if number not in numbers}

    def add(self, kept: Kept) -> None:
        scores = self._scores_of(kept.summary["metrics"])
        if not self._keeps_dominated:
            beaten = (self._are_same(self._scores, scores) | (scores < self._scores)).all(axis=1)
            if beaten.any():
                losers = set(self._numbers[beaten].tolist())
                self._holders |= {slot: kept.number for slot, held in self._holders.items() if held in losers}
        self._holders[kept.slot] = kept.number
        self._numbers = np.append(self._numbers, kept.number)
        self._scores = np.vstack([self._scores, scores])

    def drop_superseded(self) -> list[int]:
        """The solutions that hold no slot any more."""
        stands = np.isin(self._numbers, list(self._holders.values()))
        dropped: list[int] = self._numbers[~stands].tolist()
        self._numbers, self._scores = self._numbers[stands], self._scores[stands]
        return dropped

    def _are_same(self, one: Floats, other: Floats) -> Bools:
        is_same: Bools = self._resolution.are_same(one - self._offsets, other - self._offsets)
        return is_same | (np.abs(one - other) <= 3e-16 * np.abs(self._offsets))

    def _scores_of(self, metrics: dict[str, float]) -> Floats:
        return np.array([objective.sign * metrics[objective.metric] for objective in self._objectives])
