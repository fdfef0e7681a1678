"""The dialects of MPS."""

import re

from schemas.columns.faults import shown
from schemas.columns.kinds import BadValueError
from schemas.files.models.mended import GUARD, Mended

_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?|inf|infinity)", re.IGNORECASE)
_BARE_BOUNDS = ("FR", "MI", "PL", "BV")
_WITH_WORDS = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION")
_KEYWORDS = re.compile(
    r"NAME|OBJSENSE?|OBJNAME|(MAX|MIN)\w*|ROWS|COLUMNS|RHS|BOUNDS|RANGES|[QC]SECTION|QC?MATRIX|QUADOBJ|SOS|SETS"
    r"|DELAYEDROWS|MODELCUTS|USERCUTS|INDICATORS|GENCONS|PWL(OBJ|NAM|CON)|ENDATA",
    re.IGNORECASE,
)
_SENSE_IN_COMMENT = re.compile(r"^\*\s*(?:OBJ)?SENSE:?\s*(MAX|MIN)", re.IGNORECASE | re.MULTILINE)


def is_mps(text: str) -> bool:
    return all(
        re.search(rf"^ *{name} *$", text, re.MULTILINE | re.IGNORECASE) for name in ("ROWS", "COLUMNS")
    ) or bool(re.search(r"^ *ROWS\s+[NLGE]\s", text, re.MULTILINE | re.IGNORECASE))


def mend(text: str) -> Mended:
    if not re.search(r"^\s*ENDATA\b", text, re.MULTILINE | re.IGNORECASE):
        raise BadValueError("malformed_model", "This is no whole MPS file: it lacks the closing ENDATA.")
    mender = _Mender()
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and line[0] != "*":
            mender.take(number, line)
    mended = mender.finished()
    # As PuLP says it.
    if mended.maximize is None and (stated := _SENSE_IN_COMMENT.search(text)):
        mended.maximize = stated[1].upper() == "MAX"
    mended.lacks_sense = mended.maximize is None and bool(re.search(r"^ N +OBJROW\s", text, re.MULTILINE))
    return mended


class _Mender:
    def __init__(self) -> None:
        self._mended = Mended("")
        self._lines: list[str] = []
        self._section = self._objective = ""
        self._columns: set[str] = set()
        self._is_whole = False

    def take(self, number: int, line: str) -> None:
        words = line.split()
        first = words[0].upper()
        is_early = self._section in ("", "NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
        is_heading = (
            len(words) == 1 and not first.startswith(("MAX", "MIN")) and bool(_KEYWORDS.fullmatch(first))
        ) or (first in _WITH_WORDS and (is_early or (not line[0].isspace() and len(words) == 2)))
        if is_heading:
            self._section, words = first, words[1:]
        if self._section.startswith("OBJ"):
            self._note_objective(number, words)
        elif is_heading or self._section not in ("COLUMNS", "RHS", "RANGES", "BOUNDS"):
            self._lines.append(line.lstrip() if is_heading else line)
        elif "'MARKER'" in line:
            self._is_whole = "'INTORG'" in line
            self._lines.append(line)
        else:
            self._check_numbers(number, line, words)
            self._lines.append((self._bound if self._section == "BOUNDS" else self._entry)(line, words))

    def finished(self) -> Mended:
        if self._objective:
            # HiGHS takes the first free row for the objective.
            own = [at for at, line in enumerate(self._lines) if line.split() == ["N", self._objective]]
            if not own:
                message = f"OBJNAME names {shown(self._objective)}, which is no free row."
                raise BadValueError("malformed_model", message)
            rows = next(at for at, line in enumerate(self._lines) if line.strip().upper() == "ROWS")
            self._lines.insert(rows + 1, self._lines.pop(own[0]))
        self._mended.text = "\n".join(self._lines) + "\n"
        return self._mended

    def _note_objective(self, number: int, words: list[str]) -> None:
        if words and self._section == "OBJNAME":
            self._objective = words[0]
        elif words and words[0].upper().startswith(("MAX", "MIN")):
            self._mended.maximize = words[0].upper().startswith("MAX")
        elif words:
            raise BadValueError("malformed_model", f"Line {number:,} says neither MAX nor MIN.")

    def _entry(self, line: str, words: list[str]) -> str:
        if self._section != "COLUMNS":
            return line
        if self._is_whole:
            self._mended.unbounded_integers.add(words[0])
        if _KEYWORDS.fullmatch(words[0]) and len(words) in (3, 5):
            self._columns.add(words[0])
            return " " + " ".join([GUARD + words[0], *words[1:]])
        return line

    def _bound(self, line: str, words: list[str]) -> str:
        kind = words[0].upper()
        at = min(2, len(words) - (1 if kind in _BARE_BOUNDS else 2))
        self._mended.unbounded_integers.discard(words[at])
        # HiGHS stumbles over the 1e30 with which others say that an integer has no bound.
        if kind in ("LI", "UI") and len(words) < 5:
            self._mended.integers.add(words[at])
            words[0] = "LO" if kind == "LI" else "UP"
            line = re.sub(r"\S+", words[0], line, count=1)
        if words[at] in self._columns:
            words[at] = GUARD + words[at]
            line = " " + " ".join(words)
        return line

    def _check_numbers(self, number: int, line: str, words: list[str]) -> None:
        """HiGHS would read whatever stands there as zero."""
        if self._section == "BOUNDS" and words[0] in _BARE_BOUNDS:
            return
        free = [words[-1], *(words[-3:-2] if len(words) > 3 and self._section != "BOUNDS" else ())]
        fixed = [line[24:36].strip(), *line[49:61].split()]
        fits_columns = (
            len(line.rstrip()) <= 61
            and not line[36:39].strip()
            and bool(line[39:47].strip()) == (len(fixed) == 2)
        )
        if not (all(map(_NUMBER.fullmatch, free)) or (fits_columns and all(map(_NUMBER.fullmatch, fixed)))):
            message = f"Line {number:,} lacks a number where one belongs: {shown(line.strip())}."
            raise BadValueError("malformed_model", message)
