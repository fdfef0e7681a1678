"""Small random requests with `hedge`, and a naive model of them."""

import copy
import math
import random

from tests.support import studies
from tests.support.reference import Reference


def hedged(seed):
    """The request, and each scenario's problem with its changes made here."""
    request, rng = studies.network(seed), random.Random(f"hedge {seed}")
    base = request["problem"]
    base["constraints"] = [rule for rule in base["constraints"] if rule["of"] != "open_sites"]
    for row in base["demands"]:
        row.setdefault("shortage_cost", 60)
    boom, dearer, lost = (copy.deepcopy(base) for _ in range(3))
    for row in boom["demands"]:
        column = "scale" if row.get("quantity") is None else "quantity"
        row[column] = [1.5 * x for x in row[column]] if isinstance(row[column], list) else 1.5 * row[column]
    lane = {key: dearer["lanes"][0][key] for key in ("origin", "destination")}
    dearer["lanes"] = [row for row in dearer["lanes"] if not lane.items() <= row.items()]
    for row in dearer["supplies"]:
        row["unit_cost"] = 9
    site = rng.choice([row for row in lost["sites"] if row["id"][0] in "PD"])
    site["status"] = "closed"
    changes = [
        [],
        [{"table": "demands", "scale": {"quantity": 1.5}}],
        [{"table": "lanes", "where": lane, "remove": True}, {"table": "supplies", "set": {"unit_cost": 9}}],
        [{"table": "sites", "where": {"id": site["id"]}, "set": {"status": "closed"}}],
    ]
    chances = zip((0.5, 0.25, 0.15, 0.1), changes, strict=True)
    request["scenarios"] = [
        {"name": f"s{at}", "probability": p, "changes": c} for at, (p, c) in enumerate(chances)
    ]
    metric = rng.choice(["cost", "worst_cost", "tail_cost", "tail_co2"])
    request |= {"hedge": {"tail": 0.3}, "objectives": [{"metric": metric}], "limits": []}
    return request | {"method": {"type": "lexicographic"}}, [base, boom, dearer, lost]


class HedgedReference(Reference):
    """The first scenario has the design. One that has closed a site still pays its charges."""

    def __init__(self, request, problems):
        first = studies.StudyReference(request | {"problem": problems[0]})
        self.request, self.tables, self.highs, self.zero = request, first.tables, first.highs, first.zero
        parts = [first]
        for problem in problems[1:]:
            groups = [{"id": row["id"]} for row in problem.get("groups", ())]
            parts.append(
                studies.StudyReference(request | {"problem": problem | {"groups": groups}}, self.highs)
            )
            closed = {row["id"] for row in problem["sites"] if row.get("status") == "closed"}
            for key, (row, choice) in first.design.items():
                if key[0] in closed:
                    parts[-1].charge(row, "fixed", choice)
                else:
                    self.add(parts[-1].design[key][1] == choice)
        chances = [scenario["probability"] for scenario in request["scenarios"]]
        self.metrics = {}
        for metric in ("cost", "co2", "shortage", "lateness", "revenue"):
            values = [part.metrics[metric] for part in parts]
            self.metrics[metric] = sum(
                (p * value for p, value in zip(chances, values, strict=True)), self.zero
            )
            worst, threshold = (self.highs.addVariable(-math.inf, math.inf) for _ in range(2))
            self.metrics[f"worst_{metric}"], tail = 1 * worst, 1 * threshold
            for chance, value in zip(chances, values, strict=True):
                self.add(value <= worst)
                self.add(value <= threshold + (excess := self.variable(math.inf)))
                tail = tail + chance / request["hedge"]["tail"] * excess
            self.metrics[f"tail_{metric}"] = tail
