"""What is known of one goal: the best point, the best bound, and the time that is left."""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.model.feasibility import is_feasible
from engine.model.model import Cap, Expression, Model
from engine.model.scaling import ScaledModel
from engine.model.strain import Strain
from engine.model.tightening import step_of
from engine.search.resources import Resources
from engine.search.settling import Flows, loosened, settle
from engine.solvers.interface import Status, UnsolvedError
from schemas.columns.fuzzy import Floats, Ints

# What a quick goal finds on the way is left out of the log.
_QUIET_SECONDS = 1.0


@dataclass(eq=False)
class Board:
    """Stages on several threads may use one at once. Points and bounds are in the model's terms."""

    model: Model
    goal: Expression
    caps: Sequence[Cap]
    strain: Strain
    resources: Resources
    deadline: float
    wanted_gap: float
    ties: Sequence[Expression] = ()
    """Goals that decide between flows that are equally good."""
    is_patient: bool = False
    """Without any point it may pass its deadline, as the next goal would fare no better."""
    is_logged: bool = False
    promising: Ints | None = None
    """Columns that a relaxation should begin with."""

    best: Floats | None = field(default=None, init=False)
    value: float = field(default=np.inf, init=False)
    is_unique: bool = field(default=False, init=False)
    """It is proven that no other design does as well."""
    finder: str = field(default="", init=False)
    prover: str = field(default="", init=False)

    def __post_init__(self) -> None:
        self.began = time.monotonic()
        self.notes: dict[Any, Any] = {}
        """What one stage leaves for another, or for its own next turn, under the class of the thing."""
        self._bound = -np.inf
        self._words: dict[str, float] = {}
        """The bound that each solver claims."""
        self._is_settled = False
        self._noise = 0.0
        self._logged = self.began
        self._lock = threading.RLock()

    def part(self, model: Model, seconds: float, gap: float, **changes: Any) -> "Board":
        """A board for a smaller question, whose answer is only ever offered to this one."""
        deadline = time.monotonic() + seconds
        part = Board(model, self.goal, self.caps, Strain(), self.resources, deadline, gap)
        return replace(part, **changes)

    @cached_property
    def scaled(self) -> ScaledModel:
        return ScaledModel(self.model, self.goal, self._caps_with_room)

    @cached_property
    def _caps_with_room(self) -> list[Cap]:
        return [
            cap
            if self.strain.is_exact or step_of(cap.expression, self.model)
            else loosened([cap], self.strain.noise / 2)[0]
            for cap in self.caps
        ]

    @cached_property
    def _step(self) -> float:
        return step_of(self.goal, self.model)

    @property
    def seconds_left(self) -> float:
        left = self.resources.clock.left
        return left if self.best is None and self.is_patient else min(left, self.deadline - time.monotonic())

    @property
    def is_overdue(self) -> bool:
        return time.monotonic() >= self.deadline

    # Points

    def offer(self, point: Floats, stage: str) -> float:
        """Gives the goal's value there, or at the best flows of its design if it breaks a row.

        That is infinite if the design has no flows. Raises UnsolvedError if even that cannot be told.
        """
        model = self.model
        point = np.clip(np.where(model.integer, np.round(point), point), model.lower, model.upper)
        is_whole = bool((model.integer | (model.lower == model.upper)).all())
        if (is_whole or not self.strain.is_exact) and is_feasible(model, self._caps_with_room, point):
            return self.take(point, stage, is_settled=is_whole)
        return np.inf if is_whole else self.offer_design(point, stage)

    def offer_design(self, point: Floats, stage: str) -> float:
        flows = self._settled(point)
        if flows.status is Status.INFEASIBLE:
            return np.inf
        if flows.point is None:
            raise UnsolvedError
        return self.take(flows.point, stage, is_settled=True)

    def take(self, point: Floats, stage: str, is_settled: bool = False) -> float:
        """A point that is known to be feasible."""
        value = self.goal(point)
        with self._lock:
            if value < self.value - (0 if is_settled else self._noise / 4):
                self._keep(point, value, is_settled)
                self.finder = stage
                self._log(f"{stage} found a plan at {value + self.goal.offset:.10g}", every=0)
        return value

    def settled_best(self) -> Floats | None:
        """The best point, with the best flows for its design."""
        best = self.best
        if best is None or self._is_settled or (point := self._settled(best).point) is None:
            return best
        with self._lock:
            if self.best is best:
                # What the room in the caps or a tolerance had let the point save, it let the bound save too.
                rise = float(
                    np.clip(self.goal(point) - self.value, 0, np.inf if self.caps else 10 * self._noise)
                )
                self._bound, self._words = self._bound + rise, {by: b + rise for by, b in self._words.items()}
                self._keep(point, self.goal(point), is_settled=True)
        return point

    def _settled(self, point: Floats) -> Flows:
        model, seconds = self.model.with_design(point), self.resources.clock.left_to_finish
        return settle(model, [self.goal, *self.ties], self.caps, self.strain, self.resources, seconds)

    def _keep(self, point: Floats, value: float, is_settled: bool) -> None:
        terms = np.abs(self.goal.coefficients * self.model.unit[: len(self.goal.coefficients)])
        dust = 0 if self.strain.is_exact else 1e-9 * terms[terms > 0].min(initial=1)
        self._noise = self.strain.noise * self.goal.magnitude(point) + dust
        self.best, self.value, self._is_settled = point, value, is_settled
        # A point below a solver's bound shows that its word was wrong.
        self._words = {by: bound for by, bound in self._words.items() if bound <= value + 500 * self._noise}

    # Bounds

    def raise_bound(self, bound: float, stage: str) -> None:
        """One that our own arithmetic bears out. It is infinite if there is no point."""
        with self._lock:
            if bound > self._bound:
                self._bound = bound
                self._note_bound(bound, stage)

    def take_word(self, solver: str, bound: float, stage: str) -> None:
        """A bound on a solver's say."""
        with self._lock:
            if self._words.get(solver, -np.inf) < bound <= self.value + 500 * self._noise:
                self._words[solver] = bound
                self._note_bound(bound, stage)

    def accept_words(self) -> None:
        """For when the other solver has tried to do better, and has not."""
        with self._lock:
            self._bound = max([self._bound, *self._words.values()])

    def closing_words(self) -> list[str]:
        """The solvers that claim a proof."""
        return [solver for solver, bound in self._words.items() if bound >= self.cutoff()]

    def _note_bound(self, bound: float, stage: str) -> None:
        if bound >= self.bound:
            self.prover = stage
            if bound < self.value:
                self._log(f"{stage} raised the bound to {bound + self.goal.offset:.10g}", every=5)

    @property
    def bound(self) -> float:
        """One solver's word counts where the numbers are easy, and else the lesser of two."""
        words = sorted(self._words.values())
        is_doubted = not self.strain.is_easy or (np.inf in words and not self.caps)
        counted = [] if self.strain.is_beyond_solvers else words[:-1] if is_doubted else words
        return max([self._bound, *counted])

    def cutoff(self, gap: float | None = None) -> float:
        """Only a point below this is worth looking for."""
        if self.best is None:
            return np.inf
        size = min(abs(self.value), abs(self.value + self.goal.offset))
        return self.value - max((self.wanted_gap if gap is None else gap) * size, self.resolution)

    @property
    def resolution(self) -> float:
        """The least difference in the goal that counts."""
        return 0.99 * self._step or self._noise

    @property
    def is_proven(self) -> bool:
        return self.bound >= self.cutoff()

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.INFEASIBLE if self.is_proven else Status.UNKNOWN
        return Status.OPTIMAL if self.is_proven else Status.FEASIBLE

    @property
    def gap(self) -> float | None:
        return self.gap_at(self.value)

    def gap_at(self, value: float) -> float | None:
        # Where numbers are only large, the other solver is asked about a proof, and not about a gap.
        bound = self.bound if self.strain.is_wide else max([self.bound, *self._words.values()])
        if value == np.inf or bound == -np.inf:
            return None
        if bound >= value - self.resolution:
            return 0.0
        gap = (value - bound) / max(abs(value + self.goal.offset), 1e-10)
        rounded_up = float(f"{gap * (1 + 5e-7):.7g}")
        return min(rounded_up, self.wanted_gap) if self.is_proven and value == self.value else rounded_up

    def _log(self, line: str, every: float) -> None:
        now = time.monotonic()
        if self.is_logged and now >= max(self.began + _QUIET_SECONDS, self._logged + every):
            self._logged = now
            self.resources.log(f"Least {self.goal.name}, at {self.resources.clock.spent:.1f} s: {line}")
