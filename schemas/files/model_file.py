"""An MPS or LP file as a request, read by HiGHS. It is a program, for `isolated` to run."""

import math
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import highspy
from scipy.sparse import csc_array

from schemas.columns.faults import Place, shown
from schemas.files.isolated import serve_parent
from schemas.files.sheet import Part, unreadable
from schemas.settings import Settings

METRIC = "objective"
# HiGHS warns of these and goes on, with a model other than the one that was meant.
_LOSSES = re.compile("not defined|undefined|ignor|duplicate|same name|not supported|repeated", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?|inf|infinity)", re.IGNORECASE)
_BARE_BOUNDS = ("FR", "MI", "PL", "BV")


def read_model(part: Part, settings: Settings) -> dict[str, Any]:
    def refuse(reason: str) -> Exception:
        return unreadable(Place(file=part.file), "malformed_model", reason)

    text = _text(part.content)
    is_mps = bool(re.search(r"^ *ROWS\s*$", text, re.MULTILINE | re.IGNORECASE))
    if not re.search(
        r"^\s*ENDATA\b" if is_mps else r"(^|\s)end\s*(\\.*)?$", text, re.MULTILINE | re.IGNORECASE
    ):
        raise refuse("This is no whole MPS or LP file: it lacks the closing ENDATA or End.")
    for number, line in _lines_without_a_number(text) if is_mps else ():
        raise refuse(f"Line {number:,} lacks a number where one belongs: {shown(line.strip())}.")
    highs, status, complaints = _loaded(text, "model.mps" if is_mps else "model.lp")
    losses = [line for line in complaints if _LOSSES.search(line) or line.startswith("ERROR")]
    if status == highspy.HighsStatus.kError or losses or not highs.getNumCol():
        raise refuse(f"The {'MPS' if is_mps else 'LP'} file is damaged. {' '.join(losses[:3])}".strip())
    model = highs.getLp()
    if is_mps and (stray := _only_in_bounds(model, text)):
        raise refuse(f"BOUNDS names {shown(stray)}, which is not in COLUMNS.")
    plain = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
    if highs.getHessianNumNz() or any(kind not in plain for kind in model.integrality_):
        raise refuse("Quadratic terms and semi-continuous variables are not supported.")
    if model.num_col_ + model.num_row_ > settings.max_rows:
        message = f"The model has more than {settings.max_rows:,} variables and constraints."
        raise unreadable(Place(file=part.file), "too_many_rows", message, 413)
    return _request(model)


def _text(content: bytes) -> str:
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("latin-1")
    return re.sub(r"\r\n?", "\n", text)


def _lines_without_a_number(text: str) -> Iterator[tuple[int, str]]:
    """HiGHS would read whatever stands there as zero."""
    section = ""
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if not words or line[0] == "*" or "'MARKER'" in line:
            continue
        if not line[0].isspace() and (len(words) == 1 or words[0] in ("NAME", "OBJSENSE", "QSECTION")):
            section = words[0].upper()
        elif section in ("COLUMNS", "RHS", "RANGES") or (
            section == "BOUNDS" and words[0] not in _BARE_BOUNDS
        ):
            free = [words[-1], *(words[-3:-2] if len(words) > 3 and section != "BOUNDS" else ())]
            fixed = [line[24:36].strip(), *line[49:61].split()]
            fits_columns = (
                len(line.rstrip()) <= 61
                and not line[36:39].strip()
                and bool(line[39:47].strip()) == (len(fixed) == 2)
            )
            if not (
                all(map(_NUMBER.fullmatch, free)) or (fits_columns and all(map(_NUMBER.fullmatch, fixed)))
            ):
                yield number, line


def _only_in_bounds(model: Any, text: str) -> str | None:
    """HiGHS makes a new variable of a misspelled name, and puts it last."""
    last: str = model.col_names_[-1]
    before_bounds = re.split(r"^BOUNDS\s*$", text, flags=re.MULTILINE)[0]
    return None if re.search(rf"^\s*{re.escape(last)}\s", before_bounds, re.MULTILINE) else last


def _loaded(text: str, name: str) -> tuple[Any, Any, list[str]]:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    with tempfile.TemporaryDirectory() as folder:
        model, log = Path(folder, name), Path(folder, "log")
        model.write_text(text, encoding="utf-8")
        for option, value in (
            ("log_to_console", False),
            ("log_file", str(log)),
            ("small_matrix_value", 1e-12),
        ):
            highs.setOptionValue(option, value)
        status = highs.readModel(str(model))
        lines = log.read_text(errors="replace").replace(folder, "").splitlines()
    return highs, status, [" ".join(line.split()) for line in lines if line.startswith(("WARNING", "ERROR"))]


def _request(model: Any) -> dict[str, Any]:
    names = model.col_names_
    kinds = [kind == highspy.HighsVarType.kInteger for kind in model.integrality_] or [False] * len(names)
    variables = [
        {"id": name}
        | ({"kind": "integer"} if is_whole else {})
        | ({"min": least if math.isfinite(least) else "-inf"} if least else {})
        | ({"max": most} if math.isfinite(most) else {})
        for name, is_whole, least, most in zip(names, kinds, model.col_lower_, model.col_upper_, strict=True)
    ]
    terms = {name: float(cost) for name, cost in zip(names, model.col_cost_, strict=True) if cost}
    problem = {
        "type": "linear",
        "variables": variables,
        "constraints": list(_constraints(model, names)),
        "metrics": [{"id": METRIC, "terms": terms, "constant": model.offset_}],
    }
    sense = "max" if model.sense_ == highspy.ObjSense.kMaximize else "min"
    return {"problem": problem, "objectives": [{"metric": METRIC, "sense": sense}]}


def _constraints(model: Any, names: list[str]) -> Iterator[dict[str, Any]]:
    """A row with a range becomes two."""
    held = model.a_matrix_
    matrix = csc_array((held.value_, held.index_, held.start_), (model.num_row_, len(names))).tocsr()
    ids = model.row_names_ or [""] * model.num_row_
    for row, (name, least, most) in enumerate(zip(ids, model.row_lower_, model.row_upper_, strict=True)):
        span = slice(*matrix.indptr[row : row + 2])
        terms = dict(
            zip(map(names.__getitem__, matrix.indices[span]), matrix.data[span].tolist(), strict=True)
        )
        sides = {"=": least} if least == most else {">=": least, "<=": most}
        finite = {sense: rhs for sense, rhs in sides.items() if math.isfinite(rhs)}
        for sense, rhs in finite.items():
            own = (name or f"row {row + 1}") + (f" {sense}" if len(finite) > 1 else "")
            yield {"id": own, "terms": terms, "sense": sense, "rhs": rhs}


if __name__ == "__main__":
    serve_parent(read_model)
