"""Each run uses up its recipe's ingredients, and makes its outputs."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    runs = audit.lines["processes"]
    recipe_of = audit.cells(runs, "recipe")
    order = np.argsort(recipe_of, kind="stable")
    numbers, starts = np.unique(recipe_of[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        recipe, own = audit.network.recipes[number], runs.where(members)
        for move, amounts in ((audit.enter, recipe.produces), (audit.leave, recipe.consumes)):
            for product, amount in amounts.items():
                move(own._replace(product=np.full(len(members), product), quantity=own.quantity * amount))
