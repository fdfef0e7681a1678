"""An MPS or LP file as a request. It is a program, for `isolated` to run."""

import math
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import highspy
from scipy.sparse import csc_array

from lanewise.parts import Part
from schemas.columns.faults import Place, Remarks, in_words, shown, suggestion
from schemas.columns.kinds import BadValueError
from schemas.files.isolated import serve_parent
from schemas.files.models import lp, mps
from schemas.files.models.mended import GUARD, Mended
from schemas.files.sheet import unreadable
from schemas.settings import Settings

METRIC = "objective"
# HiGHS warns of these and goes on, with a model other than the one that was meant.
_LOSSES = re.compile("not defined|undefined|ignor|duplicate|same name|not supported|repeated", re.IGNORECASE)
_TINY = "|value"


def read_model(part: Part, settings: Settings) -> tuple[dict[str, Any], Remarks]:
    text, place = _text(part.content), Place(file=part.file)
    try:
        mended = mps.mend(text) if (is_mps := mps.is_mps(text)) else lp.mend(text)
        model, complaints = _checked(mended.text, is_mps)
    except BadValueError as error:
        raise unreadable(place, error.code, error.message) from None
    if model.num_col_ + model.num_row_ > settings.max_rows:
        message = f"The model has more than {settings.max_rows:,} variables and constraints."
        raise unreadable(place, "too_many_rows", message, 413)
    request = _request(model, mended)
    return request, _remarks(request["problem"], mended, complaints, place)


def _checked(text: str, is_mps: bool) -> tuple[Any, list[str]]:
    def refuse(reason: str) -> BadValueError:
        return BadValueError("malformed_model", reason.replace(GUARD, ""))

    highs, status, complaints = _loaded(text, "model.mps" if is_mps else "model.lp")
    losses = [c for c in complaints if (_LOSSES.search(c) and _TINY not in c) or c.startswith("ERROR")]
    if status == highspy.HighsStatus.kError or losses or not highs.getNumCol():
        raise refuse(f"The {'MPS' if is_mps else 'LP'} file is damaged. {' '.join(losses[:3])}".strip())
    model = highs.getLp()
    if is_mps and (stray := _only_in_bounds(model, text)):
        raise refuse(f"BOUNDS names {shown(stray)}, which is not in COLUMNS.")
    plain = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
    if highs.getHessianNumNz() or any(kind not in plain for kind in model.integrality_):
        raise refuse("Quadratic terms and semi-continuous variables are not supported.")
    return model, complaints


def _remarks(problem: dict[str, Any], mended: Mended, complaints: list[str], place: Place) -> Remarks:
    remarks = Remarks()
    used = {name for row in problem["constraints"] + problem["metrics"] for name in row["terms"]}
    # PuLP's stand-in for an empty objective.
    idle = [row["id"] for row in problem["variables"] if row["id"] not in used and row["id"] != "__dummy"]
    if any(_TINY in complaint for complaint in complaints):
        message = "Coefficients of 1e-12 or less are taken as 0. If they matter, change the model's units."
        remarks.doubts.add("/problem/constraints", "tiny_coefficient", message, place)
    elif idle:
        message = f"No row and no objective has {in_words(list(map(shown, idle)))}."
        remarks.doubts.add(
            "/problem/variables", "unused_variable", message + suggestion(idle[0], used), place
        )
    if mended.unbounded_integers:
        names = in_words(list(map(shown, sorted(mended.unbounded_integers))))
        message = f"An integer without any bound is taken as binary, though some programs do not: {names}."
        remarks.doubts.add("/problem/variables", "integer_taken_as_binary", message, place)
    if mended.lacks_sense:
        message = (
            "python-mip and CBC write no sense into an MPS file, so the objective is minimized. "
            'To maximize, give `objectives` as [{"metric": "objective", "sense": "max"}].'
        )
        remarks.warnings.add("/objectives", "sense_assumed", message, place)
    return remarks


def _text(content: bytes) -> str:
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("latin-1")
    return re.sub(r"\r\n?", "\n", text)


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


def _request(model: Any, mended: Mended) -> dict[str, Any]:
    names = [name.removeprefix(GUARD) for name in model.col_names_]
    whole = [kind == highspy.HighsVarType.kInteger for kind in model.integrality_] or [False] * len(names)
    kinds = [is_whole or name in mended.integers for name, is_whole in zip(names, whole, strict=True)]
    lower, upper = list(model.col_lower_), list(model.col_upper_)
    for at in (at for at, name in enumerate(names) if name in mended.binaries):
        lower[at], upper[at] = max(lower[at], 0), min(upper[at], 1)
    variables = [
        {"id": name}
        | ({"kind": "integer"} if is_whole else {})
        | ({"min": least if math.isfinite(least) else "-inf"} if least else {})
        | ({"max": most} if math.isfinite(most) else {})
        for name, is_whole, least, most in zip(names, kinds, lower, upper, strict=True)
    ]
    terms = {name: float(cost) for name, cost in zip(names, model.col_cost_, strict=True) if cost}
    problem = {
        "type": "linear",
        "variables": variables,
        "constraints": list(_constraints(model, names)),
        "metrics": [{"id": METRIC, "terms": terms, "constant": model.offset_}],
    }
    sense = "max" if mended.maximize or model.sense_ == highspy.ObjSense.kMaximize else "min"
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
            own = (name.removeprefix(GUARD) or f"row {row + 1}") + (f" {sense}" if len(finite) > 1 else "")
            yield {"id": own, "terms": terms, "sense": sense, "rhs": rhs}


if __name__ == "__main__":
    serve_parent(read_model)
