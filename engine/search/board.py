"""What is known of one goal: the best point, the best bound, and the time that is left."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from engine.model.feasibility import is_feasible
from engine.model.model import Cap, Expression, Model
from engine.model.orders import Orders, any_orders_of
from engine.model.scaling import ScaledModel
from engine.model.strain import Strain, strain_of
from engine.model.tightening import step_of
from engine.search.fixed_integers import Flows, loosened, settle
from engine.search.resources import Resources
from engine.search.structure import Structure
from engine.search.unbounded import improving_ray
from engine.solvers.interface import Status, UnsolvedError
from schemas.columns.fuzzy import Bools, Floats

T = TypeVar("T")
ANY_GAP = 1e30
"""For a board that is answered by its first point."""
EARLIER_PLAN = "earlier plan"
# Rounding and solvers' tolerances explain a bound that lies this share of the goal above a point.
_TOLERANCE = 1e-7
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
    promising: Bools | None = None
    """Columns that a relaxation should begin with."""

    best: Floats | None = field(default=None, init=False)
    value: float = field(default=np.inf, init=False)
    is_unique: bool = field(default=False, init=False)
    """It is proven that no other design does as well."""
    is_settled: bool = field(default=False, init=False)
    """The best point has the best flows for its integers."""
    is_closed: bool = field(default=False, init=False)
    """A stage has raised an exception, and the others are to stop."""
    finder: str = field(default="", init=False)
    prover: str = field(default="", init=False)

    def __post_init__(self) -> None:
        self.began = time.monotonic()
        self.notes: dict[Any, Any] = {}
        """What one stage leaves for another, or for its own next turn, under the class of the thing."""
        self.cleanup = ExitStack()
        """For what a stage leaves running between its turns."""
        self.discredited: set[str] = set()
        """The sources that have put a bound above a point."""
        self._bounds: dict[str, float] = {}
        """By the stage whose arithmetic bears each out."""
        self._reports: dict[str, float] = {}
        """The bound that each solver claims."""
        self._turns: Counter[object] = Counter()
        self._done: set[object] = set()
        self._gains: dict[str, float] = {}
        self._is_confirmed = False
        self._noise = self._tolerance = 0.0
        self._logged = self.began
        self._lock, self._noting = threading.RLock(), threading.RLock()

    def part(self, model: Model, seconds: float, gap: float, **changes: Any) -> "Board":
        """A board for a smaller question, whose answer is only ever offered to this one."""
        deadline = time.monotonic() + seconds
        part = Board(model, self.goal, self.caps, Strain(), self.resources, deadline, gap)
        return replace(part, **changes)

    def note(self, key: object, make: Callable[[], T]) -> T:
        """What has been noted under the key, or else what is made now."""
        if key not in self.notes:
            with self._noting:
                if key not in self.notes:
                    self.notes[key] = make()
        noted: T = self.notes[key]
        return noted

    # The model, in the forms that stages ask for

    def narrow_to(self, model: Model) -> None:
        """One that has every point that is as good as the best. No other stage may have begun."""
        self.model = model
        if not self.strain.is_exact:
            self.strain = strain_of(
                model, [self.goal, *(cap.expression for cap in self.caps)], self.wanted_gap
            )
        for derived in (ScaledModel, Structure):
            self.notes.pop(derived, None)

    @property
    def scaled(self) -> ScaledModel:
        return self.note(ScaledModel, lambda: ScaledModel(self.model, self.goal, self._caps_with_room))

    @property
    def structure(self) -> Structure:
        return self.note(Structure, lambda: Structure(self.model, self.scaled))

    @property
    def any_orders(self) -> Orders | None:
        return self.note(Orders, lambda: any_orders_of(self.model))

    @property
    def orders(self) -> Orders | None:
        """If each has few enough options for decomposition."""
        orders = self.any_orders
        return orders if orders and orders.have_few_options else None

    @property
    def ray(self) -> Floats | None:
        """A direction in which the goal falls without end, with every gate open."""
        return self.note(
            improving_ray,
            lambda: improving_ray(self.model, self.goal, self.caps, self.strain, self.resources),
        )

    @cached_property
    def size(self) -> int:
        """The free columns."""
        return int(np.count_nonzero(self.model.lower < self.model.upper))

    @property
    def has_wide_gates(self) -> bool:
        return bool(self.model.wide_gates.any())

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

    @property
    def age(self) -> float:
        return time.monotonic() - self.began

    # Turns

    def count_turn(self, stage: object, is_done: bool) -> None:
        with self._lock:
            self._turns[stage] += 1
            self._done |= {stage} if is_done else set()

    def turns_of(self, stage: object) -> int:
        return self._turns[stage]

    def has_tried(self, stage: object) -> bool:
        return self._turns[stage] > 0

    def is_done(self, stage: object) -> bool:
        return stage in self._done

    def take_gains(self, stage: str) -> float:
        """How far it has closed the gap since this was last asked."""
        with self._lock:
            return sum(self._gains.pop(source) for source in list(self._gains) if source.startswith(stage))

    def _note_gain(self, source: str, gain: float) -> None:
        """The first plan and the first rough bounds say nothing of what more their stages can do."""
        if 0 < gain < 0.2 * abs(self.value + self.goal.offset) < np.inf:
            self._gains[source] = self._gains.get(source, 0) + gain

    # Points

    @property
    def has_own_plan(self) -> bool:
        return self.finder not in ("", EARLIER_PLAN)

    def offer(self, point: Floats, stage: str) -> float:
        """Gives the goal's value there, or at the best flows of its design if it breaks a row.

        That is infinite if the design has no flows. Raises UnsolvedError if even that cannot be told.
        """
        model = self.model
        point = np.clip(np.where(model.integer, np.round(point), point), model.lower, model.upper)
        is_whole = bool((model.integer | (model.lower == model.upper)).all())
        if (is_whole or not self.strain.is_exact) and self.accepts(point):
            return self.take(point, stage, is_settled=is_whole)
        return np.inf if is_whole else self.offer_design(point, stage)

    def accepts(self, point: Floats) -> bool:
        return is_feasible(self.model, self._caps_with_room, point)

    def offer_design(self, point: Floats, stage: str, seconds: float = np.inf) -> float:
        flows = self._settled(point, seconds)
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
                self._note_gain(stage, self.value - value)
                self._keep(point, value, is_settled)
                self.finder = stage
                self._log(f"{stage} found a plan at {value + self.goal.offset:.10g}", every=0)
        return value

    def settled_best(self) -> Floats | None:
        """The best point, with the best flows for its design."""
        best = self.best
        if best is None or self.is_settled or (point := self._settled(best).point) is None:
            return best
        with self._lock:
            # What the room in the caps or a tolerance had let the point save, it let the bounds save too.
            rise = max(self.goal(point) - self.value, 0)
            if self.best is best:
                rise = min(rise, self._tolerance if self.caps else 10 * self._noise)
                for bounds in (self._bounds, self._reports):
                    bounds.update({source: bound + rise for source, bound in bounds.items()})
                self._keep(point, self.goal(point), is_settled=True)
        return point

    def _settled(self, point: Floats, seconds: float = np.inf) -> Flows:
        model, seconds = self.model.with_design(point), min(seconds, self.resources.clock.left_to_settle)
        return settle(model, [self.goal, *self.ties], self.caps, self.strain, self.resources, seconds, point)

    def _keep(self, point: Floats, value: float, is_settled: bool) -> None:
        terms = np.abs(self.goal.coefficients * self.model.unit[: len(self.goal.coefficients)])
        dust = 0 if self.strain.is_exact else 1e-9 * terms[terms > 0].min(initial=1)
        self._noise = self.strain.noise * self.goal.magnitude(point) + dust
        self.best, self.value, self.is_settled = point, value, is_settled
        self._tolerance = _TOLERANCE * self.goal.magnitude(point) + 500 * self._noise
        self._check_bounds()

    # Bounds

    def raise_bound(self, bound: float, stage: str) -> None:
        """One that our own arithmetic bears out. It is infinite if there is no point."""
        self._raise(self._bounds, stage, bound, stage)

    def take_report(self, solver: str, bound: float, stage: str) -> None:
        """A bound that rests on a solver's say."""
        self._raise(self._reports, solver, bound, stage)

    def _raise(self, bounds: dict[str, float], source: str, bound: float, stage: str) -> None:
        with self._lock:
            if source in self.discredited or not bound > bounds.get(source, -np.inf):
                return
            before, bounds[source] = self.bound, bound
            self._check_bounds()
            if source in bounds and bound > before:
                self.prover = stage
                # Planners commit money on a plan, and only judge it by its bound.
                self._note_gain(stage, (bound - before) / 3)
                if bound < self.value:
                    self._log(f"{stage} raised the bound to {bound + self.goal.offset:.10g}", every=5)

    def _check_bounds(self) -> None:
        """A bound above a point is an error in its source, which is not believed again."""
        for bounds, tolerance in ((self._bounds, self._tolerance), (self._reports, 500 * self._noise)):
            for source in [source for source, bound in bounds.items() if bound > self.value + tolerance]:
                self.discredited.add(source)
                self._discredit(source, bounds.pop(source), is_solver=bounds is self._reports)

    def _discredit(self, source: str, bound: float, is_solver: bool) -> None:
        offset, source = self.goal.offset, f"the solver {source}" if is_solver else source
        if self.is_logged:
            self.resources.log(
                f"Least {self.goal.name}: the bound {bound + offset:.10g} from {source} lies above a plan at "
                f"{self.value + offset:.10g}, so its bounds are not used"
            )

    def accept_reports(self) -> None:
        """For when the other solver has tried to do better, and has not."""
        with self._lock:
            self._is_confirmed = True

    def closing_reports(self) -> list[str]:
        """The solvers that claim a proof."""
        with self._lock:
            return [solver for solver, bound in self._reports.items() if bound >= self.cutoff()]

    def bound_by(self, stage: str) -> float:
        return self._bounds.get(stage, -np.inf)

    @property
    def bound(self) -> float:
        """One solver's report counts where the numbers are easy, and else the lesser of two."""
        with self._lock:
            reports = sorted(self._reports.values())
            is_doubted = (
                not self.strain.is_easy or (np.inf in reports and not self.caps)
            ) and not self._is_confirmed
            counted = [] if self.strain.is_beyond_solvers else reports[:-1] if is_doubted else reports
            return max([-np.inf, *self._bounds.values(), *counted])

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
        bound = self.bound if self.strain.is_wide else max([self.bound, *list(self._reports.values())])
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
