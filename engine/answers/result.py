"""A run's solutions as its result lists them: in order, measured against the ideal, and one recommended."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.model.precision import are_same
from schemas.answers.events import Kept
from schemas.request.objectives import Objective


def solution_id(run: int, number: int) -> str:
    return f"r{run}-s{number}"


def parse_solution_id(text: str) -> tuple[int, int] | None:
    match = re.fullmatch(r"r(0|[1-9][0-9]{0,8})-s([1-9][0-9]{0,8})", text)
    return (int(match[1]), int(match[2])) if match else None


@dataclass(frozen=True)
class Yardstick:
    objectives: Sequence[Objective]
    ideal: dict[str, float] | None
    anti_ideal: dict[str, float] | None

    def described(self, run: int, kept: Kept) -> dict[str, Any]:
        satisfaction = score = None
        if self.ideal and self.anti_ideal:
            satisfaction = {
                metric: _satisfaction(kept.summary["metrics"][metric], best, self.anti_ideal[metric])
                for metric, best in self.ideal.items()
            }
            score = round(sum(o.weight * satisfaction[o.metric] for o in self.objectives), 10)
        return {
            "id": solution_id(run, kept.number),
            **kept.summary,
            "satisfaction": satisfaction,
            "score": score,
        }

    def listed(self, run: int, solutions: Iterable[Kept]) -> dict[str, Any]:
        def order(kept: Kept) -> tuple[Any, ...]:
            if kept.summary["levels"]:
                return (kept.slot,)
            return tuple(o.sign * kept.summary["metrics"][o.metric] for o in self.objectives)

        listed = [self.described(run, kept) for kept in sorted(solutions, key=order)]
        # In `two_phase`, the second plan.
        candidates = listed[-1:] if listed and listed[-1]["levels"] else listed
        recommended = min(candidates, key=self._regret, default=None)
        return {
            "ideal": self.ideal,
            "anti_ideal": self.anti_ideal,
            "solutions": listed,
            "recommended": recommended and recommended["id"],
        }

    def _regret(self, solution: dict[str, Any]) -> tuple[float, float]:
        if not solution["satisfaction"]:
            return 0, 0
        shortfalls = [o.weight * (1 - solution["satisfaction"][o.metric]) for o in self.objectives]
        return round(max(shortfalls), 9), round(sum(shortfalls), 9)


def _satisfaction(value: float, ideal: float, anti_ideal: float) -> float:
    # A range that is small only beside a huge constant still counts.
    if are_same(ideal, anti_ideal) and abs(anti_ideal - ideal) < 1e-3:
        return 1.0
    return round((anti_ideal - value) / (anti_ideal - ideal), 10) + 0.0
