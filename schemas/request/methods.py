"""The options of each method, and what each needs from the rest of the request."""

import math
from abc import ABC
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from marshmallow import post_load

from schemas.columns.faults import Faults, pointer, shown
from schemas.columns.fields import Keyed, Section, Value
from schemas.columns.fuzzy import rank
from schemas.columns.kinds import COUNT, LEVEL, NOT_NEGATIVE, POSITIVE, Choice, Number
from schemas.problems.problem import Problem
from schemas.request.objectives import Metric, Objective

MOST_COMBINATIONS = 10_000


@dataclass(frozen=True)
class Method(ABC):
    type: ClassVar[str]
    gives_front: ClassVar[bool] = False

    @property
    def default_gap(self) -> float:
        return 1e-4

    def check(self, problem: Problem, objectives: list[Objective], ranking: str, faults: Faults) -> None:
        """Reports what the request lacks for this method."""
        return


@dataclass(frozen=True)
class Lexicographic(Method):
    type = "lexicographic"


@dataclass(frozen=True)
class EpsilonConstraint(Method):
    type = "epsilon_constraint"
    gives_front = True
    points: float = 10
    """Infinite for every efficient point."""
    step: dict[str, float] = field(default_factory=dict)

    @property
    def is_complete(self) -> bool:
        return self.points == math.inf

    @property
    def default_gap(self) -> float:
        return 0.0 if self.is_complete else super().default_gap

    def step_of(self, metric: str) -> float:
        return self.step.get(metric, self.step.get("", 1.0))

    def check(self, problem: Problem, objectives: list[Objective], ranking: str, faults: Faults) -> None:
        later = [objective.metric for objective in objectives[1:]]
        if not self.is_complete:
            if self.step:
                faults.add("/method/step", "conflict", '`step` goes with "points": "all".')
            if (combinations := int(self.points) ** len(later)) > MOST_COMBINATIONS:
                message = (
                    f"{self.points:.0f} points on each of {len(later)} objectives make {combinations:,} "
                    f"combinations, and at most {MOST_COMBINATIONS:,} are allowed."
                )
                faults.add("/method/points", "too_many", message)
            return
        for metric in self.step.keys() - {"", *(objective.metric for objective in objectives)}:
            faults.add(pointer("method", "step", metric), "no_objective", f"{shown(metric)} is no objective.")
        for metric in later:
            ranked = rank(problem.coefficients(problem.risk_of(metric)[1]), ranking)
            if not self.step.keys() & {"", metric} and (np.abs(ranked - np.round(ranked)) > 1e-9).any():
                message = f"The coefficients of {shown(metric)} are not all whole, so it needs a `step`."
                faults.add("/method/step", "required", message)


@dataclass(frozen=True)
class Compromise(Method):
    type = "compromise"
    p: int | str = 1
    anti_ideal: str = "payoff"
    reference_alpha: float | None = None


@dataclass(frozen=True)
class TwoPhase(Method):
    type = "two_phase"
    objective_tolerance: float

    def check(self, problem: Problem, objectives: list[Objective], ranking: str, faults: Faults) -> None:
        if len(objectives) > 1:
            faults.add("/objectives", "too_many", "`two_phase` takes one objective.")
        if not any(problem.flexible_rows()):
            faults.add("/method/type", "no_flexible_rows", "`two_phase` needs a row with a `tolerance`.")


@dataclass(frozen=True)
class DifferentialEvolution(Method):
    type = "differential_evolution"
    gives_front = True
    population: float | None = None
    f: float = 0.3
    cr: float = 0.8
    generations: float | None = None
    seed: float = 0


class _MethodSchema(Section):
    method: ClassVar[type[Method]]

    @post_load
    def _as_method(self, data: dict[str, Any], **kwargs: Any) -> Method:
        return self.method(**{key: value for key, value in data.items() if key != "type"})


def _tag(method: type[Method], note: str) -> Value:
    return Value(Choice((method.type,)), note, required=True)


class LexicographicSchema(_MethodSchema):
    method = Lexicographic
    type = _tag(method, "One plan: each objective in turn, within the slack of those before it.")


class EpsilonConstraintSchema(_MethodSchema):
    method = EpsilonConstraint
    type = _tag(method, "A front: the first objective, under bounds on the others.")
    points = Value(
        Number(least=2, whole=True, word=("all", math.inf)),
        'Evenly spaced bounds on each later objective, or "all" for every efficient point.',
        load_default=EpsilonConstraint.points,
    )
    step = Keyed(
        Metric(),
        Value(POSITIVE),
        'The resolution of "all". It is 1 where the coefficients are all whole, and else required.',
        bare=True,
    )


class CompromiseSchema(_MethodSchema):
    method = Compromise
    type = _tag(method, "One plan, nearest the ideal.")
    p = Value(Choice((1, 2, "inf")), 'The norm. "inf" is max-min.', load_default=Compromise.p)
    anti_ideal = Value(
        Choice(("payoff", "worst")),
        "`worst` optimizes each objective the wrong way.",
        load_default=Compromise.anti_ideal,
    )
    reference_alpha = Value(LEVEL, "Takes ideal and anti-ideal at this level for all runs.")


class TwoPhaseSchema(_MethodSchema):
    method = TwoPhase
    type = _tag(method, "The optimum, then the plan that best satisfies the flexible rows.")
    objective_tolerance = Value(NOT_NEGATIVE, "The most that the objective may worsen.", required=True)


class DifferentialEvolutionSchema(_MethodSchema):
    method = DifferentialEvolution
    type = _tag(method, "An approximate front, for networks too large to prove. Every plan is feasible.")
    population = Value(
        Number(least=4, most=1000, whole=True), "If absent, 100, or fewer where the time limit needs it."
    )
    f = Value(
        Number(positive=True, most=2), "The weight of a difference.", load_default=DifferentialEvolution.f
    )
    cr = Value(LEVEL, "The rate of crossover.", load_default=DifferentialEvolution.cr)
    generations = Value(COUNT, "If absent, until the time limit, or until the front stops changing.")
    seed = Value(
        COUNT, "The same seed and `generations` give the same front.", load_default=DifferentialEvolution.seed
    )


METHOD_SCHEMAS: dict[str, type[Section]] = {
    schema.method.type: schema
    for schema in (
        LexicographicSchema,
        EpsilonConstraintSchema,
        CompromiseSchema,
        TwoPhaseSchema,
        DifferentialEvolutionSchema,
    )
}
