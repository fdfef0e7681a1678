"""Turns a method's offers into verified plans."""

import math
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

from engine.answers.accounts import add_accounts
from engine.answers.archive import Archive
from engine.answers.cell_names import cell_in_words
from engine.answers.on_demand import DEMAND_PRICES
from engine.answers.renumbering import hedged_in_request_rows
from engine.answers.shadow_prices import shadow_prices
from engine.methods.question import Offer, Question
from engine.model.model import Cap
from engine.model.precision import rounded_sum
from engine.problems.formulation import Formulation
from engine.verification import Audit, verify
from engine.verification.hedged import HedgedAudit
from engine.verification.network.network_audit import NetworkAudit
from lanewise.words import amount
from schemas.answers.events import Event, Kept, Published, Revised, Superseded
from schemas.columns.faults import Fault, pointer, shown
from schemas.request.methods import TwoPhase
from schemas.request.request import Request, Run

# Beyond so many columns, shadow prices would hold up each better plan, so only the last gets them.
_PRICED_AT_ONCE = 20_000


class Publisher:
    def __init__(
        self,
        request: Request,
        run: Run,
        emit: Callable[[Event], None],
        earlier: Sequence[Kept],
        next_number: int,
        formulation: Formulation,
        question: Question,
    ) -> None:
        self._request = request
        self._run = run
        self._emit = emit
        self._next_number = next_number
        self.archive = Archive(
            request.objectives,
            earlier,
            keeps_dominated=isinstance(request.method, TwoPhase),
            resolution=question.resolution,
            offsets=question.offsets,
        )
        self._formulation, self._optimizer = formulation, question.optimizer
        self._offsets = {
            metric: formulation.model.goal(metric).offset for metric in formulation.model.metrics
        }
        self._unpriced: set[int] = set()
        self._withdrawn: list[int] = []
        self._ties: dict[int, list[float]] = {}
        self._kept = {kept.number: kept for kept in earlier}

    @property
    def warnings(self) -> list[Fault]:
        return [
            warning for number in self.archive.numbers for warning in self._kept[number].summary["warnings"]
        ]

    def keep_only(self, slots: Collection[str]) -> None:
        self.archive.keep_only(slots)
        self.drop_superseded()

    def keep_within(self, caps: Sequence[Cap]) -> None:
        """Each cap is on a metric. What breaks one stays stored until the next plan takes its place."""
        for metric, most in ((cap.expression.name, cap.most) for cap in caps):
            values = {
                number: self._kept[number].summary["metrics"][metric] for number in self.archive.numbers
            }
            self.archive.withdraw([n for n, value in values.items() if value > most + 1e-7 * (1 + abs(most))])
        self._withdrawn += self.archive.drop_superseded()

    def drop_superseded(self) -> None:
        if dropped := self._superseded():
            self._emit(Superseded(dropped))

    def _superseded(self) -> list[int]:
        withdrawn, self._withdrawn = self._withdrawn, []
        return withdrawn + self.archive.drop_superseded()

    def _revise(self, number: int | None, gap: float | None) -> None:
        if number is None or gap is None:
            return
        kept = self._kept[number]
        if kept.summary["gap"] is None or gap < kept.summary["gap"]:
            self._kept[number] = replace(kept, summary=kept.summary | {"gap": gap})
            self._emit(Revised(self._kept[number]))

    def publish(self, offer: Offer) -> None:
        """Raises WrongPlanError, and publishes nothing, if the plan fails verification."""
        formulation, clock, began = self._formulation, self._optimizer.resources.clock, time.monotonic()
        request, model, values = self._request, formulation.model, offer.values
        metrics = {
            name: rounded_sum(of(values), of.magnitude(values), self._offsets[name])
            for name, of in model.metrics.items()
        }
        twin, ties = self.archive.twin_of(metrics), [tie(values) for tie in formulation.ties]
        lacks_prices = not offer.is_provisional and twin in self._unpriced
        if not (lacks_prices or self._wins_tie(ties, twin) or self.archive.is_news(offer.slot, metrics)):
            self._revise(twin, offer.gap)
            self.drop_superseded()
            return
        tables = formulation.tables(values)
        audit = verify(request, self._run, tables | {"metrics": metrics, "levels": offer.levels})

        tables["breakdown"] = {
            metric: {table: rounded_sum(part, audit.magnitudes[metric]) for table, part in parts.items()}
            for metric, parts in audit.by_table.items()
        }
        in_first = request.problem.cost_in(request.objectives[0].metric)
        if can_wait := offer.is_provisional and model.width > _PRICED_AT_ONCE:
            self._unpriced.add(self._next_number)
        prices = (
            None
            if clock.stop.is_set() or can_wait
            else shadow_prices(values, request.objectives, self._optimizer, in_first)
        )
        tables["shadow_prices"] = prices and [
            price
            | formulation.located(price["pointer"])
            | {"period": request.problem.id("period", price["period"])}
            | {"limit": cell_in_words(request, formulation, price["pointer"])}
            for price in prices.of_limits
        ]
        summary = self._summary(offer, audit)
        if networks := _network_audits(audit):
            add_accounts(tables, networks)
            tables[DEMAND_PRICES] = prices and prices.of_demands
            delivered = sum(weight * own.lines["deliveries"].quantity.sum() for weight, own in networks)
            summary["delivered"] = float(f"{delivered:.12g}")
        if isinstance(audit, HedgedAudit):
            summary["by_scenario"] = {
                name: {
                    metric: rounded_sum(own.total(metric), own.magnitudes[metric])
                    for metric in audit.by_table
                }
                for name, own in zip(tables.pop("by_scenario"), audit.parts, strict=True)
            }
            tables = hedged_in_request_rows(tables, audit.problem)
        kept = Kept(self._next_number, offer.slot, summary)
        self._ties[kept.number] = ties
        self._next_number += 1
        self._kept[kept.number] = kept
        self.archive.add(kept)
        self._emit(Published(kept, tables, self._superseded()))
        clock.keep_for_publishing(time.monotonic() - began)

    def _wins_tie(self, ties: list[float], twin: int | None) -> bool:
        if twin is None or not ties:
            return False
        theirs = self._ties.get(twin, [math.inf] * len(ties))
        return next(
            (own < other for own, other in zip(ties, theirs, strict=True) if not math.isclose(own, other)),
            False,
        )

    def _summary(self, offer: Offer, audit: Audit) -> dict[str, Any]:
        sizes = audit.magnitudes
        ranges = {
            metric: [rounded_sum(float(corner), sizes[metric], self._offsets[metric]) for corner in trapezoid]
            for metric, trapezoid in audit.trapezoids.items()
            if audit.has_spread(metric)
        }
        return {
            "metrics": {
                metric: rounded_sum(audit.total(metric), sizes[metric], self._offsets.get(metric, 0))
                for metric in sizes
            },
            "ranges": ranges,
            "gap": offer.gap,
            "levels": offer.levels,
            "warnings": self._limits_at_risk(ranges),
        }

    def _limits_at_risk(self, ranges: dict[str, list[float]]) -> list[Fault]:
        warnings = []
        for index, limit in enumerate(self._request.limits):
            if corners := ranges.get(limit.metric):
                for side, sign, bound, extreme in (
                    ("max", 1, limit.max, corners[3]),
                    ("min", -1, limit.min, corners[0]),
                ):
                    if bound is not None and sign * (extreme - bound) > 1e-9 * abs(bound):
                        message = (
                            f"A plan keeps {shown(limit.metric)} within {amount(bound)} by its ranked value, "
                            f"but its range reaches {amount(extreme)}."
                        )
                        warnings.append(
                            Fault(
                                pointer=pointer("limits", index, side), code="limit_at_risk", message=message
                            )
                        )
        return warnings


def _network_audits(audit: Audit) -> list[tuple[float, NetworkAudit]]:
    """Each with its probability."""
    if isinstance(audit, HedgedAudit):
        return list(zip(audit.problem.probabilities.tolist(), audit.parts, strict=True))
    return [(1.0, audit)] if isinstance(audit, NetworkAudit) else []
