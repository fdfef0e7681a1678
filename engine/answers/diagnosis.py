"""Why a run has no plan, and what would give it one."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.answers.cell_names import cell_in_words, row_in_words
from engine.model.builder import Purpose
from engine.model.model import Bounds, Cap, Expression
from engine.model.precision import are_same, rounded_sum, without_dust
from engine.model.strain import strain_of
from engine.problems import formulate
from engine.problems.formulation import Formulation
from engine.search.optimizer import Found, Optimizer
from engine.search.resources import Resources
from engine.search.unbounded import UnboundedError
from lanewise.words import amount
from schemas.columns.faults import shown
from schemas.columns.fuzzy import Floats
from schemas.request.request import Request, Run

_SPELLED_OUT = 3


def diagnose_infeasible(
    request: Request, run: Run, resources: Resources, tell: Callable[[dict[str, Any]], None]
) -> dict[str, Any] | None:
    """With all maxima free, the least sum of lowered needs; then the least sum of raised maxima.

    None if nothing needs relaxing. `tell` hears of each diagnosis on the way, should the run be cut short.
    """
    opening = f"No plan meets every requirement at α = {run.alpha:g}."
    if request.held_design:
        opening += " `start_from.keep_design` holds the earlier design, and another may do without changes."
    message = f"{opening} The time limit left no room to work out why; raise `solver.time_limit`."
    tell(unexplained := {"message": message, "relaxations": [], "alternatives": []})
    elastic = formulate(Purpose(request, run, minimized=(), elastic=True))
    model, strain = elastic.model, strain_of(elastic.model, (), gap=0)

    def total(name: str, wanted: Any) -> Expression:
        slacks = [b.slack for b in model.bounds if b.slack is not None and wanted(b)]
        return Expression.total(np.unique(np.concatenate([np.zeros(0, np.int64), *slacks])), name)

    def without(goal: Expression, other: Expression | None = None) -> Optimizer:
        held = goal.padded(model.width) + (0 if other is None else other.padded(model.width)) > 0
        return Optimizer(model.within(model.lower, np.where(held, 0, model.upper)), strain, resources)

    rules = total("rules lifted", lambda b: b.is_rule)
    needs = total("needs lowered", lambda b: not b.is_rule and b.direction == "lower")
    maxima = total("maxima raised", lambda b: not b.is_rule and b.direction == "raise")
    # Of equal changes, one that leaves the customers alone is the more welcome.
    demands = total("demands lowered", lambda b: b.table == "demands")
    writer, optimizer = _Writer(request, elastic), without(rules)

    def show(_slot: str, found: Found) -> None:
        if found.values is not None and (relaxations := writer.relaxations(found.values)):
            tell(_diagnosis(opening, relaxations, found.is_proven, []))

    optimizer.show = show
    found = optimizer.minimize([needs, maxima, demands], slot="diagnosis")
    if found.values is None:
        return unexplained
    if not (relaxations := writer.relaxations(found.values)):
        return None
    tell(_diagnosis(opening, relaxations, found.is_proven, []))
    # Capped, so that a model that no lifted rule can save gives no point rather than an error.
    lifted = (
        without(needs, maxima).minimize([rules], [Cap(rules, model.width)])
        if len(rules.coefficients)
        else None
    )
    alternatives = [] if lifted is None or lifted.values is None else writer.relaxations(lifted.values)
    return _diagnosis(opening, relaxations, found.is_proven, alternatives)


def _diagnosis(
    opening: str, relaxations: list[dict[str, Any]], is_least: bool, alternatives: list[dict[str, Any]]
) -> dict[str, Any]:
    sentences = [opening, *_summary(relaxations)]
    if not is_least:
        sentences.append("Smaller changes may do; the time limit ended the search for them.")
    if alternatives:
        sentences += ["Or, in place of all that:", *_summary(alternatives)]
    return {"message": " ".join(sentences), "relaxations": relaxations, "alternatives": alternatives}


def diagnose_unbounded(formulation: Formulation, error: UnboundedError) -> dict[str, Any]:
    growing = formulation.growing(error.ray)
    named = "; ".join(growing[:5]) + (f"; and {len(growing) - 5:,} more" if len(growing) > 5 else "")
    message = (
        f"The objective {shown(error.goal.name)} improves without end, because nothing limits {named}. "
        f"Give {'it' if len(growing) == 1 else 'one of them'} a bound."
    )
    return {"message": message, "relaxations": [], "alternatives": []}


@dataclass
class _Writer:
    request: Request
    elastic: Formulation

    def relaxations(self, values: Floats) -> list[dict[str, Any]]:
        values = without_dust(values, self.elastic.model.unit)
        found = [
            self._relaxation(bounds, int(at), float(values[bounds.slack[at]]), float(factors[at]))
            for bounds in self.elastic.model.bounds
            if bounds.slack is not None
            for factors in [bounds.factors(values)]
            for at in np.flatnonzero((values[bounds.slack] > 0) & (factors > 0))
        ]
        return sorted(found, key=lambda relaxation: (relaxation["direction"], -(relaxation["by"] or 0)))

    def _relaxation(self, bounds: Bounds, at: int, lack: float, factor: float) -> dict[str, Any]:
        by = lack / factor
        where, period = bounds.pointer(at), self.request.problem.id("period", bounds.period[at])
        subject = row_in_words(self.request, self.elastic, where)
        when = f" in period {shown(period)}" if period else ""
        after: Any = None
        if bounds.column == "single_source":
            after, message = False, f"Let {subject} receive from more than one origin."
        elif bounds.column == "status":
            message = f"{'Open' if bounds.direction == 'raise' else 'Close'} {subject}, against its status."
            after = "open" if bounds.direction == "raise" else "closed"
        elif bounds.is_rule:
            message = f"Do without the `{bounds.column}` of {subject}{when}."
        else:
            before = float(bounds.value[at])
            by = before if are_same(by, before) else by
            after = rounded_sum(before + by if bounds.direction == "raise" else before - by, abs(before))
            message = (
                f"{bounds.direction.capitalize()} {cell_in_words(self.request, self.elastic, where)}"
                f"{when} by {amount(by)}, "
                f"from {amount(before)} to {amount(after)}."
            )
            if bounds.table == "calendar":
                message += (
                    f" It lacks {amount(lack)} {'of capacity' if bounds.cost is not None else 'hours'}."
                )
        return {
            **self.elastic.located(where),
            "period": period,
            "direction": bounds.direction,
            "by": None if bounds.is_rule else by,
            "to": after,
            "message": message,
        }


def _summary(relaxations: list[dict[str, Any]]) -> list[str]:
    sentences = [relaxation["message"] for relaxation in relaxations[:_SPELLED_OUT]]
    if len(relaxations) >= _SPELLED_OUT:
        totals: dict[str, float] = defaultdict(float)
        for relaxation in relaxations:
            *_, table, _, column = relaxation["pointer"].split("/")
            totals[f"{relaxation['direction']} `{column}` in `{table}`"] += relaxation["by"] or 0
        listed = "; ".join(f"{change} by {amount(by)}" if by else change for change, by in totals.items())
        sentences.append(f"The {len(relaxations):,} changes come to: {listed}.")
    return sentences
