"""Checks on rows that every type of problem shares."""

import numpy as np

from lanewise.words import amount
from schemas.columns.faults import Faults, shown
from schemas.columns.fuzzy import Ints
from schemas.columns.numbering import distinct
from schemas.columns.table import Rows
from schemas.problems.problem import Problem


def combined(*columns: Ints) -> Ints:
    """One number for each distinct combination of the columns' values."""
    key = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        values, codes = distinct(column)
        if int(key.max(initial=0)) * len(values) > 2**60:
            key = distinct(key)[1]
        key = key * len(values) + codes
    return key


def first_with(key: Ints, among: Ints, rows: Ints) -> Ints:
    """For each of `rows`, the first row of `among` with the same key, or -1."""
    if not len(among):
        return np.full(len(rows), -1)
    keys, first = np.unique(key[among], return_index=True)
    place = np.minimum(np.searchsorted(keys, key[rows]), len(keys) - 1)
    return np.where(keys[place] == key[rows], among[first[place]], -1)


def check_key(rows: Rows, key: Ints, what: str, faults: Faults) -> None:
    sound = np.flatnonzero(~rows.faulty)
    first = first_with(key, sound, sound)
    faults.add_each(
        np.flatnonzero(first != sound),
        "repeated_row",
        lambda at: (
            rows.pointer(sound[at]),
            f"{rows.pointer(sound[at])} has the same {what} as {rows.pointer(first[at])}.",
        ),
    )


def check_keys(problem: Problem, faults: Faults) -> None:
    for rows in problem.tables.values():
        if (key := rows.table.key) and len(rows) > 1:
            check_key(rows, combined(*(rows[column] for column in key)), ", ".join(key), faults)


def check_orders(problem: Problem, faults: Faults) -> None:
    for rows in problem.tables.values():
        for column in rows.table.columns:
            if column.not_above:
                _check_order(rows, column.name, column.not_above, faults)


def _check_order(rows: Rows, least: str, most: str, faults: Faults) -> None:
    """Fuzzy bounds that merely overlap are left alone: they may hold at some α."""
    lowest = rows[least] if rows[least].ndim == 1 else rows[least][:, 0]
    highest = rows[most] if rows[most].ndim == 1 else rows[most][:, 3]
    if "tolerance" in rows.columns:
        highest = highest + np.nan_to_num(rows["tolerance"])
    faults.add_each(
        rows.where(lowest > highest),
        "min_above_max",
        lambda row: (
            rows.pointer(row, least),
            f"`{least}` is {amount(lowest[row])}, which is above `{most}`, {amount(highest[row])}.",
        ),
    )


def report_look_alikes(problem: Problem, of: str, report: Faults) -> None:
    first: dict[str, int] = {}
    twins = [
        (number, first[key.casefold()])
        for key, number in problem.names[of].numbers.items()
        if first.setdefault(key.casefold(), number) != number
    ]
    ids = problem.ids(of)
    report.add_each(
        twins,
        "ids_differ_in_case",
        lambda twin: (
            first_mention(problem, of, twin[0]),
            f"The {of}s {shown(ids[twin[0]])} and {shown(ids[twin[1]])} differ only in case, "
            "and are taken as two.",
        ),
    )


def first_mention(problem: Problem, of: str, number: int) -> str:
    for rows in problem.tables.values():
        for column in rows.table.columns:
            if getattr(column.kind, "of", None) == of:
                found = np.flatnonzero(rows[column.name] == number)
                if len(found):
                    return rows.pointer(found[0], column.name)
    return "/problem"
