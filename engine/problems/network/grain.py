"""How far multiples may force a lot beyond what is needed.

A batch of 7 from sacks of 5, with nowhere to keep the rest, comes out even only at 35.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from math import gcd, lcm

import numpy as np

from engine.problems.network.network_builder import NetworkBuilder
from schemas.columns.fuzzy import Floats, Ints

_MOST_LEVELS = 30
_VAST = 10**15


def whole_lots(build: NetworkBuilder) -> Iterator[tuple[Ints, Floats]]:
    """Columns, and the amount below which one might not be cut back without breaking a multiple."""
    network = build.network
    if not any(network[t].has("multiple").any() or any(own) for t, own in build.whole_outputs.items()):
        return
    for table, grains in zip(("supplies", "processes"), _grains(build), strict=True):
        rows, activity = network[table], build.activities[table]
        least = np.nan_to_num(np.fmax(build.high(rows["min_lot"]), build.high(rows["min_quantity"])))
        yield activity.column, (least + grains)[activity.row]


def _grains(build: NetworkBuilder) -> tuple[Floats, Floats]:
    """For each supply and each process, the least step that keeps all multiples upstream. 0 is any step."""
    processes, recipes = build.network["processes"], build.network.recipes
    of_product = [Fraction(0)] * build.network.product_count
    of_supply, of_process = _own_steps(build, "supplies"), _own_steps(build, "processes")
    for product, step in zip(build.main_products["supplies"], of_supply, strict=True):
        of_product[product] = _common(of_product[product], step)
    for level in range(2 * _MOST_LEVELS):
        before = list(of_process), list(of_product)
        for row, recipe in enumerate(recipes[number] for number in processes["recipe"].tolist()):
            for product, amount in recipe.consumes.items():
                of_process[row] = _common(of_process[row], of_product[product] / _fraction(amount))
            # In a loop of recipes it may grow for ever.
            if level >= _MOST_LEVELS and of_process[row] != before[0][row]:
                of_process[row] = Fraction(_VAST)
            for product, amount in recipe.produces.items():
                of_product[product] = _common(of_product[product], of_process[row] * _fraction(amount))
        if before == (of_process, of_product):
            break
    steps = np.array(of_process, float)
    return np.array(of_supply, float), np.where(steps < _VAST, steps, np.inf)


def _own_steps(build: NetworkBuilder, table: str) -> list[Fraction]:
    """For each row, the least step that keeps its multiple and gives whole pieces."""
    return [
        reduce(_common, (1 / _fraction(amount) for amount in amounts), _fraction(multiple))
        for multiple, amounts in zip(
            build.network[table]["multiple"], build.whole_outputs[table], strict=True
        )
    ]


def _fraction(number: float) -> Fraction:
    return Fraction(0) if np.isnan(number) else Fraction(f"{number:.9g}")


def _common(one: Fraction, other: Fraction) -> Fraction:
    if not (one and other):
        return min(one or other, Fraction(_VAST))
    common = Fraction(lcm(one.numerator, other.numerator), gcd(one.denominator, other.denominator))
    return min(common, Fraction(_VAST))
