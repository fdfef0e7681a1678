"""Periods count in the order in which they are listed. Their names may tell of another."""

import re
from itertools import pairwise

from schemas.columns.faults import Faults, pointer, shown

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH = r"jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
MONTH += r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
_COUNTED = re.compile(rf"(\d{{1,9}}|(?<![a-z])(?:{MONTH})(?![a-z]))")
# The last quarter, month and week of a year. The next is the first again.
_YEAR_ENDS = (4, 12, 13, 52, 53)


def doubt_order(periods: list[str], doubts: Faults) -> None:
    pieces = [_COUNTED.split(period.casefold()) for period in periods]
    if len({tuple(own[::2]) for own in pieces}) != 1:
        return
    numbers = [[int(n) if n.isdecimal() else _MONTHS.index(n[:3]) + 1 for n in own[1::2]] for own in pieces]
    steps_back = min(
        (_steps_back([tuple(own[at] for at in order) for own in numbers]) for order in _orders(numbers)),
        key=len,
    )
    for at in steps_back[:1]:
        message = (
            f"{shown(periods[at])} seems to come before {shown(periods[at - 1])}, but is listed after it. "
            "Stock and lead times follow the list, so put the periods in the order of time."
        )
        doubts.add(pointer("problem", "periods", at), "periods_out_of_order", message)


def _orders(every: list[list[int]]) -> list[list[int]]:
    """The ways to rank a name's numbers: year first, day first, or month first."""
    numbers = every[0]
    written = list(range(len(numbers)))
    if len(numbers) < 2 or numbers[0] > 1000:
        return [written]
    date, time = written[:3], written[3:]
    year_last = [date[::-1] + time, date[-1:] + date[:-1] + time]
    orders = year_last if numbers[date[-1]] > 1000 else [written, *year_last]
    return [order for order in orders if len(date) < 3 or all(own[order[1]] <= 12 for own in every)] or orders


def _steps_back(ranks: list[tuple[int, ...]]) -> list[int]:
    steps = [at for at, (before, after) in enumerate(pairwise(ranks), 1) if after < before]
    if len(steps) == 1 and ranks[-1] < ranks[0]:
        before, after = ranks[steps[0] - 1][0], ranks[steps[0]][0]
        if before in _YEAR_ENDS and after == 1:
            return []
    return steps
