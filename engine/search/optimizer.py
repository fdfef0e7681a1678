"""What methods solve with: goals in order of rank, under caps, each starting from the best known point."""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.model.model import Cap, Expression, Model
from engine.model.strain import Strain
from engine.search.board import ANY_GAP, EARLIER_PLAN, Board
from engine.search.fixed_integers import loosened, settle
from engine.search.interim import shown_meanwhile
from engine.search.resources import Resources, Round
from engine.search.schedule import Schedule
from engine.search.unbounded import UnboundedError
from engine.solvers.interface import Status
from schemas.columns.fuzzy import Floats

_MOST_STARTS = 2000
_MOST_NUMBERS_IN_STARTS = 20_000_000
# A goal that is answered sooner shows only its last point.
_FIRST_SHOWN_AFTER = 0.25
_SHOWN_AFTER = 1.0
_QUICK_SECONDS = 0.5


class InfeasibleError(Exception):
    """The model has no point at all."""


@dataclass(frozen=True)
class Found:
    status: Status
    values: Floats | None = None
    gap: float | None = None
    """Of the first goal."""
    is_unique: bool = False
    """No other design does as well."""

    @property
    def is_proven(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)


class Optimizer:
    """Several threads may use one at once."""

    def __init__(
        self, model: Model, strain: Strain, resources: Resources, standing: Sequence[Cap] = ()
    ) -> None:
        self.model = model
        self.strain = strain
        self.resources = resources
        self.standing = list(standing)
        """Caps on every solve. They cut off no goal's known optimum unless they are set first."""
        self.last_ties: Sequence[Expression] = ()
        """Goals that follow all those that a method asks for."""
        self.show: Callable[[str, Found], None] | None = None
        """Takes a long solve's best point so far, for its slot."""
        self._starts: deque[Floats] = deque(
            maxlen=min(_MOST_STARTS, 3 + _MOST_NUMBERS_IN_STARTS // model.width)
        )
        self._floors: dict[Expression, tuple[float, str]] = {}
        """Each goal's bound without caps, and the stage that gave it."""
        self._last: dict[Expression, tuple[Round, Found]] = {}
        self._proven: dict[tuple[object, ...], Found] = {}
        self._schedule = Schedule()
        self._accounting = threading.Lock()

    def lift_standing_caps(self) -> None:
        if self.standing:
            self.standing = []
            self.forget()

    def forget(self) -> None:
        """All bounds and proofs. Points are kept."""
        self._floors, self._last, self._proven = {}, {}, {}

    def on(self, model: Model) -> "Optimizer":
        """For another form of the same model."""
        other = Optimizer(model, self.strain, self.resources, self.standing)
        other.last_ties, width = self.last_ties, self.model.width
        if show := self.show:
            other.show = lambda slot, found: show(
                slot, replace(found, values=found.values[:width]) if found.values is not None else found
            )
        return other

    def first_point(self, narrowed: Model, goal: Expression, deadline: float) -> Floats | None:
        """Any point of the model under narrower bounds. It is remembered."""
        board = Board(narrowed, goal, self.standing, self.strain, self.resources, deadline, ANY_GAP)
        with suppress(UnboundedError):
            Schedule().answer(board)
        if board.best is None:
            return None
        self.remember(values := self.model.tidy(board.best))
        return values

    def best_known(self, goal: Expression) -> Floats | None:
        return self._start(goal, self.standing, None)

    def remember(self, values: Floats) -> None:
        if not self._starts or self._starts[-1] is not values:
            self._starts.append(values)

    def minimize_once(
        self, goals: Sequence[Expression], caps: Sequence[Cap] = (), goals_left: int = 1, slot: str = ""
    ) -> Found:
        """As `minimize`, but free if the same has been proven before."""
        key = (*goals, *caps)
        found = self._proven.get(key) or self.minimize(goals, caps, goals_left, slot=slot)
        if found.is_proven:
            self._proven[key] = found
        return found

    def minimize(
        self,
        goals: Sequence[Expression],
        caps: Sequence[Cap] = (),
        goals_left: int = 1,
        slacks: Sequence[float] = (),
        slot: str = "",
        ties_are_minor: bool = False,
    ) -> Found:
        """Each goal in turn, keeping each earlier one within its slack of its optimum.

        Minor ties are broken among other designs only where that is quick, or no gap is allowed.
        """
        began, deadline = time.monotonic(), self.resources.deadline(goals_left)
        goals = [*goals, *(tie for tie in self.last_ties if all(tie.name != goal.name for goal in goals))]
        has_slack = any(slacks)
        first = found = self._least(goals[0], () if has_slack else goals[1:], caps, deadline, slot=slot)
        if first.status is Status.INFEASIBLE and not caps:
            raise InfeasibleError
        if first.values is None:
            return first
        keeps_design = not self.model.has_choices or first.is_unique
        keeps_design |= (
            ties_are_minor and self.resources.gap > 0 and time.monotonic() - began > _QUICK_SECONDS
        )
        held, values = list(caps), first.values
        for rank, goal in enumerate(goals[1:]):
            optimum, slack = goals[rank](values), slacks[rank] if rank < len(slacks) else 0
            held.append(Cap(goals[rank], optimum + slack * abs(optimum + goals[rank].offset)))
            may_be_unbounded = not np.isfinite(self.model.least(goal))
            # Once a proof is out of reach, the time is better spent on other points.
            if found.status is Status.OPTIMAL and (has_slack or may_be_unbounded or not keeps_design):
                found = self._least(goal, (), held, deadline, values, slot, first)
                values = values if found.values is None else found.values
            elif has_slack:
                values = self.settle([goal], held, values)
        if not has_slack:
            is_same_design = (values == first.values)[self.model.integer].all()
            values = first.values if is_same_design else self.settle(goals, caps, values)
        self.remember(values)
        return Found(Status.OPTIMAL if found.status is Status.OPTIMAL else Status.FEASIBLE, values, first.gap)

    def settle(self, goals: Sequence[Expression], caps: Sequence[Cap], values: Floats) -> Floats:
        """The best flows under the design of a point that meets the caps."""
        resources, model = self.resources, self.model.with_design(values)
        seconds = resources.clock.left_to_finish
        point = settle(model, goals, [*self.standing, *caps], self.strain, resources, seconds, values).point
        resources.round.is_unproven |= point is None
        return values if point is None else self.model.tidy(point)

    def _start(self, goal: Expression, caps: Sequence[Cap], known: Floats | None) -> Floats | None:
        """The best point so far that meets the caps."""
        starts = tuple(self._starts)
        table = np.array(starts).reshape(-1, self.model.width)
        values = goal.at_each(table)
        for cap in loosened(caps, min(1e-13, self.strain.noise / 2)):
            values[cap.expression.at_each(table) > cap.most] = np.inf
        if values.min(initial=np.inf) < (np.inf if known is None else goal(known)):
            return starts[int(values.argmin())]
        return known

    def _least(
        self,
        goal: Expression,
        ties: Sequence[Expression],
        caps: Sequence[Cap],
        deadline: float,
        known: Floats | None = None,
        slot: str = "",
        first: Found | None = None,
    ) -> Found:
        """For a later goal, `first` is the answer to the first, whose gap is the one that is shown."""
        resources, all_caps = self.resources, [*self.standing, *caps]
        start = self._start(goal, all_caps, known)
        made_in, last = self._last.get(goal, (None, None))
        # The same question gets the same answer, unless there is more time for it now.
        is_repeated = last and last.values is start and not (ties or caps)
        if last and is_repeated and (last.is_proven or made_in is resources.round):
            return last
        board = Board(
            self.model,
            goal,
            all_caps,
            self.strain,
            resources,
            deadline,
            resources.gap,
            ties,
            is_patient=not self._starts,
            is_logged=True,
        )
        floor, source = self._floors.get(goal, (self.model.least(goal), "bounds"))
        board.raise_bound(floor, source)
        if start is not None:
            board.take(start, EARLIER_PLAN)
        if start is None or board.bound < board.cutoff(0):
            with self._showing(board, slot, first):
                self._schedule.answer(board)
                best = board.settled_best()
            self._account(board)
        else:
            best = board.settled_best() if ties else start
        if goal in self._floors and board.value < floor and source in board.discredited:
            # What was proven with that bound has to be proven again.
            self.forget()
            resources.round.is_unproven = resources.round.is_cut_short = True
        values = best if best is None or best is start else self.model.tidy(best)
        found = Found(board.status, values, board.gap, board.is_unique)
        if values is not None:
            self.remember(values)
            if not caps:
                self._floors[goal], self._last[goal] = (board.bound, board.prover), (resources.round, found)
        return found

    def _showing(self, board: Board, slot: str, first: Found | None) -> AbstractContextManager[None]:
        if not (show := self.show) or not slot:
            return nullcontext()
        after = _SHOWN_AFTER if self._starts else _FIRST_SHOWN_AFTER
        return shown_meanwhile(
            board,
            lambda point, gap: show(slot, Found(Status.FEASIBLE, point, first.gap if first else gap)),
            after,
        )

    def _account(self, board: Board) -> None:
        resources, now = self.resources, time.monotonic()
        with self._accounting:
            resources.solves += 1
            resources.round.is_unproven |= not board.is_proven
            resources.round.is_cut_short |= not board.is_proven and now >= board.deadline - 0.05
            resources.is_doubted |= not board.is_proven and (
                bool(board.closing_reports())
                or (board.strain.is_beyond_solvers and (board.seconds_left > 0 or board.gap is None))
            )
            value = "" if board.best is None else f" at {board.value + board.goal.offset:.10g}"
            credits = [
                f"{what} by {stage}"
                for what, stage in (("plan", board.finder), ("bound", board.prover))
                if stage
            ]
            resources.log(
                f"Solve {resources.solves}: least {board.goal.name}: {board.status.value}{value} "
                f"in {now - board.began:.3f} s ({', '.join(credits)})"
            )
