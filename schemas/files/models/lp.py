"""The dialects of LP."""

import re

from schemas.columns.kinds import BadValueError
from schemas.files.models.mended import GUARD, Mended

_SECTIONS = (
    r"(?:max|min)(?:imize|imum)?|st|s\.t\.|bounds?|bin|binary|binaries|gen|generals?|integers?|semis?|sos|end"
)
_EDGE = r"\s+\-<>=:*^\[\]"
# HiGHS would read "inflow" as infinity times "low".
_LIKE_NUMBER = re.compile(rf"(?<![^{_EDGE}])(?=(?:inf|nan))(?!(?:inf|infinity)(?![^{_EDGE}]))", re.IGNORECASE)
_KEYWORD = rf"(?:{_SECTIONS}|free)(?![^{_EDGE}])"
# A keyword is a name behind a sign or a factor, or in front of a comparison.
_AS_NAME = re.compile(
    rf"(?:[+\-:][ \t]*(?:[\d.]+(?:e[+-]?\d+)?[ \t]+)?)({_KEYWORD})|(?<![^{_EDGE}])({_KEYWORD})[ \t]*[<>=]",
    re.IGNORECASE,
)
_HEADING = re.compile(rf"^[ \t]*({_SECTIONS})[ \t]*$", re.IGNORECASE | re.MULTILINE)
_BINARIES = re.compile(
    rf"(?<!\S)(?:bin|binary|binaries)\s(.*?)(?<!\S)(?={_SECTIONS})(?:{_SECTIONS})(?!\S)",
    re.IGNORECASE | re.DOTALL,
)


def mend(text: str) -> Mended:
    is_from_coin = text.startswith("\\Problem name:")
    text = re.sub(r"\\.*", "", text)
    if not re.search(r"(?<!\S)end\s*$", text, re.MULTILINE | re.IGNORECASE):
        message = "This is no whole MPS or LP file: it lacks the closing ENDATA or End."
        raise BadValueError("malformed_model", message)
    text = _guard_keywords(_LIKE_NUMBER.sub(GUARD, text))
    if is_from_coin:
        # python-mip writes "x <= 5" and then "x Free" for a variable that has only an upper bound.
        text = re.sub(r"^ *(\S+) <= (\S+) *\n *\1 Free *$", r" -inf <= \1 <= \2", text, flags=re.MULTILINE)
    binaries = {name.removeprefix(GUARD) for listed in _BINARIES.findall(text) for name in listed.split()}
    return Mended(text, binaries=binaries)


def _guard_keywords(text: str) -> str:
    """Alone on a line, such a name is still the keyword the first time, if that section is there at all."""
    names = {match[1] or match[2] for match in _AS_NAME.finditer(text)}
    for name in names:
        pattern = re.compile(rf"(?<![^{_EDGE}]){re.escape(name)}(?![^{_EDGE}])")
        kept = [match.start(1) for match in _HEADING.finditer(text) if match[0] == name]
        kept = kept[-1:] if name.lower() == "end" else kept[:1]
        if name.lower() == "free":
            kept = [
                match.start(1) for match in re.finditer(rf"^ *[^{_EDGE}]+ +({name}) *$", text, re.MULTILINE)
            ]
        text = pattern.sub(lambda match, kept=kept: GUARD * (match.start() not in kept) + match[0], text)  # type: ignore[misc]
    return text
