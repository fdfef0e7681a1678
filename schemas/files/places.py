"""Traces a pointer into the request back to its file, sheet and cell."""

import re
from dataclasses import dataclass, field

from schemas.columns.faults import Fault, Faults, Place
from schemas.files.sheets.assembly import Assembly

_ROW_POINTER = re.compile(r"(/problem/\w+|/objectives|/limits)(?:/(\d+)(?:/([^/]+))?)?")


@dataclass
class Places:
    tables: dict[str, Assembly] = field(default_factory=dict)
    others: dict[str, Place] = field(default_factory=dict)
    """By pointer. Each also stands for all that is below it."""

    def all_located(self, faults: Faults) -> Faults:
        """A matrix's header stands in many rows, and its fault is told once."""
        located = {
            (f.get("file"), f.get("sheet"), f.get("cell") or f["pointer"], f["message"]): f
            for f in map(self.located, faults.listed)
        }
        return Faults(list(located.values()), faults.total - len(faults.listed) + len(located))

    def located(self, fault: Fault) -> Fault:
        where = fault["pointer"]
        if "file" in fault:
            return fault
        if (match := _ROW_POINTER.match(where)) and (table := self.tables.get(match[1])):
            column = match[3] and match[3].replace("~1", "/").replace("~0", "~")
            message = _ROW_POINTER.sub(self._row_in_words, fault["message"])
            place = table.place(int(match[2]) if match[2] else None, column)
            is_sentence = not message.startswith(place["file"])
            return {
                **fault,
                "message": message[:1].upper() + message[1:] if is_sentence else message,
                **place,
            }
        above = [known for known in self.others if f"{where}/".startswith(f"{known}/")]
        return {**fault, **self.others[max(above, key=len)]} if above else fault

    def _row_in_words(self, match: re.Match[str]) -> str:
        table = self.tables.get(match[1])
        return (table.in_words(int(match[2])) if table and match[2] and not match[3] else None) or match[0]
