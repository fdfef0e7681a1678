"""Sites and products as rates and constraints choose them: by id or by tag."""

from collections import defaultdict

import numpy as np

from schemas.columns.faults import Faults, shown, suggestion
from schemas.columns.fuzzy import Bools
from schemas.columns.kinds import ABSENT
from schemas.columns.reading import Names, canonical
from schemas.columns.table import Rows

CHOICE = "id or tag"
"""The kind of id under which such cells are numbered."""


class Chooser:
    """Of the sites, or of the products."""

    def __init__(self, of: str, rows: Rows, ids: Names, groups: Names, choices: Names) -> None:
        self._of, self._rows, self._choices = of, rows, choices
        self._ids = {name: number for name, number in ids.numbers.items() if number < len(rows)}
        self._tagged: dict[str, list[int]] = defaultdict(list)
        for row, tags in enumerate(rows["tags"].tolist()):
            for tag in tags:
                self._tagged[tag].append(row)
        self._tags = list(self._tagged)
        for name, group in groups.numbers.items() if "group" in rows.columns else ():
            self._tagged[name] += np.flatnonzero(rows["group"] == group).tolist()

    def chosen(self, cell: int) -> Bools:
        """An empty cell chooses all."""
        chosen = np.full(len(self._rows), cell == ABSENT)
        if cell != ABSENT:
            chosen[self._tagged.get(self._name(cell), []) if (one := self.one(cell)) is None else one] = True
        return chosen

    def one(self, cell: int) -> int | None:
        """Its number, if the cell holds an id."""
        return None if cell == ABSENT else self._ids.get(self._name(cell))

    def check_tags(self, faults: Faults) -> None:
        faults.add_each(
            [tag for tag in self._tags if tag in self._ids],
            "conflict",
            lambda tag: (self._rows.pointer(self._tagged[tag][0], "tags"), self._twofold(tag)),
        )

    def check_cells(self, rows: Rows, column: str, faults: Faults, may_be_unknown: bool) -> None:
        names = {row: self._name(rows[column][row]) for row in rows.where(rows.has(column)).tolist()}
        is_group = self._tagged.keys() - self._tags
        twofold = [row for row, name in names.items() if name in self._ids and name in is_group]
        faults.add_each(
            twofold, "conflict", lambda row: (rows.pointer(row, column), self._twofold(names[row]))
        )
        known = self._ids | self._tagged
        faults.add_each(
            [row for row, name in names.items() if name not in known and not may_be_unknown],
            "unknown_id",
            lambda row: (
                rows.pointer(row, column),
                f"No {self._of} has the id or tag {shown(names[row])}.{suggestion(names[row], list(known))}",
            ),
        )

    def _name(self, cell: int) -> str:
        return canonical(self._choices.spellings[cell])

    def _twofold(self, name: str) -> str:
        return f"{shown(name)} is both a {self._of}'s id and a tag or group. Rename one of them."
