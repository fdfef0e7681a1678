"""What differs between two plans, matched by ids."""

from typing import Any

import numpy as np

from engine.browsing.plan_tables import Line, PlanTables
from engine.model.precision import are_same, rounded_sum
from schemas.columns.fuzzy import Ints
from schemas.columns.reading import canonical
from schemas.problems.rules import combined

Plan = tuple[dict[str, float], PlanTables]
"""Its metrics and its tables."""
# Each table's keys, and the amount that is compared.
_COMPARED = {
    "flows": (("origin", "destination", "mode", "product", "period"), "quantity"),
    "shortages": (("site", "product", "period"), "quantity"),
    "supplies": (("site", "id", "product", "period"), "quantity"),
    "processes": (("site", "id", "recipe", "machine", "period"), "quantity"),
    "backorders": (("site", "product", "period_due", "period_delivered"), "quantity"),
    "vehicles": (("origin", "destination", "mode", "period"), "count"),
    "machines": (("site", "id"), "count"),
    "variables": (("id",), "value"),
}


def difference(before: Plan, after: Plan, most: int | None = None) -> dict[str, Any]:
    """With only the `most` largest changes of each table."""
    changed = {name: _changed_lines(before[1], after[1], name, most) for name in _COMPARED}
    return {
        "metrics": {m: _change(before[0][m], value) for m, value in after[0].items() if m in before[0]},
        "sites": _sites(before[1].part("sites") or [], after[1].part("sites") or []),
        "totals": {name: total for name, (total, _) in changed.items()},
    } | {name: lines for name, (_, lines) in changed.items()}


def _change(before: float, after: float) -> dict[str, float]:
    size = max(abs(before), abs(after))
    change = 0.0 if are_same(before, after) else rounded_sum(after - before, size)
    return {"before": rounded_sum(before), "after": rounded_sum(after), "change": change}


def _sites(before: list[Line], after: list[Line]) -> dict[str, Any]:
    """A site that one plan does not have is not open there."""
    was, now = (
        {canonical(site["site"]): site for site in sites if site["open"]} for sites in (before, after)
    )
    return {
        "opened": [site["site"] for key, site in now.items() if key not in was],
        "closed": [site["site"] for key, site in was.items() if key not in now],
        "resized": [
            {"site": site["site"], "before": was[key]["option"], "after": site["option"]}
            for key, site in now.items()
            if key in was and canonical(was[key]["option"] or "") != canonical(site["option"] or "")
        ],
    }


def _changed_lines(
    before: PlanTables, after: PlanTables, table: str, most: int | None
) -> tuple[int, list[Line]]:
    """How many there are, and the largest first."""
    keys, amount = _COMPARED[table]
    # All scenarios of a hedged plan have the same machines.
    keys = keys if table == "machines" else ("scenario", *keys)
    was, now = (plan.columns(table, [*keys, amount], {})[1] for plan in (before, after))
    if not (was[amount] or now[amount]):
        return 0, []
    ids = {name: was[name] + now[name] for name in keys}
    _, first, line = np.unique(
        combined(*map(_numbered, ids.values())), return_index=True, return_inverse=True
    )
    one, other = totals = np.zeros((2, len(first)))
    for total, own, amounts in zip(totals, np.split(line, [len(was[amount])]), (was, now), strict=True):
        (np.maximum if table == "machines" else np.add).at(total, own, amounts[amount])
    changed = np.flatnonzero(~are_same(one, other))
    largest = changed[np.lexsort((first[changed], -np.abs(other - one)[changed]))][:most]
    return len(changed), [
        {name: own[first[at]] for name, own in ids.items() if own[first[at]] or name != "scenario"}
        | _change(float(one[at]), float(other[at]))
        for at in largest
    ]


def _numbered(ids: list[str | None]) -> Ints:
    """Two spellings of one id get one number."""
    forms: dict[str | None, int] = {}
    numbers = {name: forms.setdefault(name and canonical(name), len(forms)) for name in set(ids)}
    return np.fromiter(map(numbers.__getitem__, ids), np.int64, len(ids))
