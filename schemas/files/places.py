"""Traces a pointer into the request back to its file, sheet and cell."""

import re
from dataclasses import dataclass, field

from schemas.columns.faults import Fault, Place
from schemas.files.table_sheet import TableSheet

_ROW_POINTER = re.compile(r"(/problem/\w+|/objectives|/limits)(?:/(\d+)(?:/([^/]+))?)?")


@dataclass
class Places:
    tables: dict[str, TableSheet] = field(default_factory=dict)
    others: dict[str, Place] = field(default_factory=dict)
    """By pointer. Each also stands for all that is below it."""

    def located(self, fault: Fault) -> Fault:
        where = fault["pointer"]
        if "file" in fault:
            return fault
        if (match := _ROW_POINTER.match(where)) and (table := self.tables.get(match[1])):
            column = match[3] and match[3].replace("~1", "/").replace("~0", "~")
            message = _ROW_POINTER.sub(self._row_in_words, fault["message"])
            place = table.place(int(match[2]) if match[2] else None, column)
            return {**fault, "message": message[:1].upper() + message[1:], **place}
        above = [known for known in self.others if f"{where}/".startswith(f"{known}/")]
        return {**fault, **self.others[max(above, key=len)]} if above else fault

    def _row_in_words(self, match: re.Match[str]) -> str:
        table = self.tables.get(match[1])
        line = table.line(int(match[2])) if table and match[2] and not match[3] else None
        return match[0] if line is None else f"row {line}"
