"""A network's scenarios as one crisp model."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from engine.model.builder import Builder, Purpose
from engine.model.model import Bounds, Expression, Lots, Model, Multiples
from engine.problems.formulation import Tables
from engine.problems.hedged.part import Part, part_number
from engine.problems.hedged.risks import Risk
from schemas.columns.faults import Fault, shown
from schemas.columns.fuzzy import Floats
from schemas.problems.network.hedged import Hedged, in_request
from schemas.problems.network.tables import PLAN_TABLES


class HedgedFormulation:
    def __init__(self, problem: Hedged, purpose: Purpose) -> None:
        self._problem, self._purpose = problem, purpose
        joint, shared = Builder(purpose), dict[Hashable, int]()
        # A risk only ever grows with the scenarios' own values, so each may be built as if it stood alone.
        watched = tuple(dict.fromkeys((problem.risk_of(m)[1], sign) for m, sign in purpose.watched))
        self._parts = parts = [
            Part(number, each, replace(purpose, request=own, minimized=watched), joint, shared)
            for number, each in enumerate(problem.futures)
            for own in [purpose.request.of_one_future(each.network)]
        ]
        for part in parts:
            for metric in problem.plain_metrics:
                own = part.model.metrics[metric] * part.future.probability
                joint.charge(metric, *part.terms(own))
                joint.add_constant(metric, own.constant)
        risks = dict.fromkeys(metric for metric, _ in purpose.watched if problem.risk_of(metric)[0])
        self._risks = [Risk(name, problem, parts, joint) for name in risks]

        model = joint.finish()
        needed, link = (
            np.concatenate([getattr(p.model.gates, n) for p in parts]) for n in ("needed", "link")
        )
        lots = [(part.model.lots, part.columns, at) for at, part in enumerate(parts) if part.model.lots]
        useful = model.implied_upper.copy()
        for part in parts:
            flows = np.setdiff1d(np.arange(part.model.width), part.design)
            useful[part.columns[flows]] = np.minimum(
                useful[part.columns[flows]], part.model.implied_upper[flows]
            )
        self.model = replace(
            model,
            implied_upper=useful,
            lots=Lots.joined(lots) if len({own.required.shape[1] for own, _, _ in lots}) == 1 else None,
            gates=model.gates._replace(needed=needed, link=link),
            metrics={name: model.metrics[name] for name in (*problem.plain_metrics, *risks)},
            bounds=[*self._bounds(), *model.bounds],
            multiples=Multiples(*map(np.concatenate, zip(*(part.multiples for part in parts), strict=True))),
            tidy=model.tidy if purpose.charges_unused or purpose.elastic else self._tidy,
        )
        self.ties = self._ties(self.model)
        self.warnings: list[Fault] = [
            warning | {"pointer": in_request(warning["pointer"], part.future.places)}
            for part in parts
            for warning in part.formulation.warnings
        ]

    def _bounds(self) -> list[Bounds]:
        """What idle capacity adds to a risk is not known from its price, so such a limit gets none."""
        bounds = [own for part in self._parts for own in part.bounds()]
        risk, plain = self._problem.risk_of(self._purpose.request.objectives[0].metric)
        if not (risk and self._problem.cost_in(plain)):
            return bounds
        return [replace(b, priced=False) if b.cost is not None and b.cost.any() else b for b in bounds]

    def _ties(self, model: Model) -> list[Expression]:
        """Expected values, and then the scenarios that have no weight in those."""
        objectives = self._purpose.request.objectives
        wanted = dict.fromkeys((self._problem.risk_of(o.metric)[1], o.sign) for o in objectives)
        ties = [model.goal(m, sign) for m, sign in wanted if all(o.metric != m for o in objectives)]
        for metric, sign in wanted if 0 in self._problem.probabilities else ():
            total = np.zeros(model.width)
            for part in (part for part in self._parts if not part.future.probability):
                np.add.at(total, *part.terms(part.model.goal(metric, sign)))
            ties.append(Expression(total, name=f"{metric} in scenarios of no probability"))
        return ties

    def _tidy(self, values: Floats) -> Floats:
        """The design keeps what any scenario uses."""
        needed, point = self.model.lower.copy(), values.copy()
        for part in self._parts:
            design = part.columns[part.design]
            needed[design] = np.maximum(needed[design], part.model.tidy(values[part.columns])[part.design])
        for part in self._parts:
            tidy: Callable[..., Floats] = part.model.tidy
            point[part.columns] = tidy(values[part.columns], needed[part.columns])
        for risk in self._risks:
            risk.tighten(point)
        return point

    def tables(self, values: Floats) -> Tables:
        """Each line's `row` is one of its own scenario."""
        tables: Tables = {name: [] for name in PLAN_TABLES} | {"by_scenario": {}}
        for part in self._parts:
            name, own = part.future.name, values[part.columns]
            for table, lines in part.formulation.tables(own).items():
                tables[table] += [{"scenario": name} | line for line in lines]
            tables["by_scenario"][name] = {metric: of(own) for metric, of in part.model.metrics.items()}
        return tables

    def guesses(self, design: dict[str, Any]) -> list[Floats]:
        guess = np.full(self.model.width, np.nan)
        for part in self._parts:
            guess[part.columns] = part.formulation.guesses(design)[-1]
        return [guess]

    def subject(self, where: str) -> str:
        number, within = part_number(where)
        assert number is not None
        return _in_scenario(self._parts[number].formulation.subject(within), self._parts[number])

    def located(self, where: str) -> dict[str, str]:
        number, within = part_number(where)
        if number is None:
            return {"pointer": where}
        future, found = self._parts[number].future, self._parts[number].formulation.located(within)
        return {"scenario": future.name, "pointer": in_request(found["pointer"], future.places)}

    def growing(self, ray: Floats) -> list[str]:
        return [_in_scenario(each, p) for p in self._parts for each in p.formulation.growing(ray[p.columns])]


def _in_scenario(subject: str, part: Part) -> str:
    return f"{subject} in the scenario {shown(part.future.name)}"
