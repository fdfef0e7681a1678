"""Answers in words, for a terminal or a workbook."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

Json = dict[str, Any]
WAYS = ("as_planned", "replanned")
"""Those in which a stress test tries a plan."""


def whereabouts(fault: Mapping[str, Any]) -> str:
    """A fault's place, for a sentence."""
    sheet = f"sheet {fault['sheet']}" if "sheet" in fault else ""
    if "cell" in fault:
        return ", ".join(filter(None, [fault["file"], sheet, f"cell {fault['cell']}"]))
    return ", ".join(filter(None, [fault.get("file"), sheet, str(fault.get("pointer", ""))]))


def amount(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 1e10 else f"{number:,.10g}"


def undelivered_in_words(solution: dict[str, Any]) -> str | None:
    """A plan that was stored without `delivered` has only the first figure."""
    short = solution["metrics"].get("shortage")
    if not short or "variables" in solution:
        return None
    if "delivered" not in solution:
        return f"The shortage is {amount(short)}."
    on_average = ", on average over the scenarios" * ("by_scenario" in solution)
    return f"{amount(short)} of {amount(short + solution['delivered'])} units are not delivered{on_average}."


def stress_in_words(stress: Json) -> str:
    planned, anew = (
        "{} ({} to {})".format(*map(_percent, [stress[way]["served"], *stress[way]["served_interval"]]))
        for way in WAYS
    )
    words = f"Of {stress['samples']:,} futures, {planned} are served as planned, and {anew} if replanned."
    for first in stress["replanned"]["bottlenecks"][:1]:
        when = f" in {first['period']}" if first["period"] else ""
        words += f" Most often in the way: {first['limit']}{when}, in {_percent(first['share'])}."
    return words


def what_caution_buys(runs: list[Json], metric: str) -> list[str]:
    """For each step up in α, of the recommended plans."""
    sweeps: dict[Any, list[tuple[float, Json]]] = {}
    for run in runs:
        for plan in (s for s in run["solutions"] if s["id"] == run["recommended"] and "stress" in s):
            sweeps.setdefault((run["scenario"], *run["alpha_by_row"].values()), []).append(
                (run["alpha"], plan)
            )
    return [
        f"{scenario}: " * bool(scenario) + f"From α = {low:g} to {high:g}, {_step(before, after, metric)}."
        for (scenario, *_), plans in sweeps.items()
        for (low, before), (high, after) in pairwise(sorted(plans, key=lambda each: each[0]))
    ]


def _step(before: Json, after: Json, metric: str) -> str:
    was, now = before["metrics"][metric], after["metrics"][metric]
    size = f"{abs(now / was - 1):.1%}" if was else f"{abs(now):,.6g}"
    price = f"the same {metric}" if now == was else f"{size} {'more' if now > was else 'less'} {metric}"
    planned, anew = (
        "from {} to {}".format(*(_percent(plan["stress"][way]["served"]) for plan in (before, after)))
        for way in WAYS
    )
    return f"{price} takes the share of futures served {planned} as planned, and {anew} if replanned"


def _percent(share: float) -> str:
    """Only all is 100%, and only none is 0%."""
    return f"{share:.2%}" if 0 < min(share, 1 - share) < 0.01 else f"{share:.0%}"
