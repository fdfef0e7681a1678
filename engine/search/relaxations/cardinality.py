"""Cardinality variables: integers that count the switches of one sort, such as the open depots.

A relaxation spreads a fractional number of depots over many candidates. Branching on one candidate then
hardly moves the bound, and branching on their number does.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import block_array, csc_array, eye_array

from engine.model.labels import Labels
from engine.solvers.interface import Program
from schemas.columns.fuzzy import Ints
from schemas.problems.rules import combined

_FEWEST_MEMBERS = 3


def with_cardinalities(program: Program, labels: Labels, switches: Ints) -> Program:
    """`labels` are those of the program's columns. The new ones come last."""
    switches = switches[(labels.origin[switches] < 0) & (labels.period[switches] < 0)]
    if len(switches) < _FEWEST_MEMBERS:
        return program
    # Sites are of one sort if the same kinds of column belong to them.
    sorts = np.zeros(labels.site.max() + 2, np.int64)
    np.bitwise_or.at(sorts, labels.site, np.int64(1) << (labels.kind % 63))
    key = combined(labels.kind[switches], sorts[labels.site[switches]])
    is_counted = np.bincount(key)[key] >= _FEWEST_MEMBERS
    members, counter = switches[is_counted], np.unique(key[is_counted], return_inverse=True)[1]
    if not (count := int(counter.max(initial=-1)) + 1):
        return program
    sums = csc_array((np.ones(len(members)), (counter, members)), (count, len(program.lower)))
    most, zeros = sums @ program.upper, np.zeros(count)
    return replace(
        program,
        objective=np.append(program.objective, zeros),
        lower=np.append(program.lower, sums @ program.lower),
        upper=np.append(program.upper, most),
        integer=np.append(program.integer, np.ones(count, bool)),
        matrix=block_array([[program.matrix, None], [sums, -eye_array(count)]], format="csc"),
        row_lower=np.append(program.row_lower, zeros),
        row_upper=np.append(program.row_upper, zeros),
        implied_upper=np.append(program.implied_upper, most),
    )
