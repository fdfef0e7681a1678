"""Each run uses up its recipe's ingredients, and makes its outputs after its lead time."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    runs = audit.lines["processes"]
    recipe_of = audit.cells(runs, "recipe")
    ends = runs.period + audit.cells(runs, "lead_periods")
    audit.require((ends < audit.periods).all(), lambda: "a run ends too late")
    order = np.argsort(recipe_of, kind="stable")
    numbers, starts = np.unique(recipe_of[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        recipe, own = audit.network.recipes[number], runs.where(members)
        done = own._replace(period=ends[members].astype(np.int64))
        for move, lines, amounts in (
            (audit.enter, done, recipe.produces),
            (audit.leave, own, recipe.consumes),
        ):
            for product, amount in amounts.items():
                move(lines._replace(product=np.full(len(members), product), quantity=own.quantity * amount))
