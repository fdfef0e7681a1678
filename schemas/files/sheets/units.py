"""The unit in a header such as "Freight (EUR/t)". Nothing is converted, so units only have to agree."""

import re
from typing import NamedTuple

from schemas.files.numbers import CURRENCIES, CURRENCY

_SPELLINGS = {
    "measure": "t ton tonne mt|kg kilo kilogram|g|lb pound|l litre liter|hl|m3 m³ cbm|"
    "pallet pal|case|gal gallon",
    "time": "h hr hour|d day|w wk week|mo month|quarter|a y yr year annum",
    "": "unit piece pc ea each item period in of co2 co2e deg degree °",
    "scale": "k 000 1000 thousand tsd|m mn mio million",
}
_KNOWN = {
    word: (kind, own.split()[0])
    for kind, listed in _SPELLINGS.items()
    for own in listed.split("|")
    for word in own.split()
}
_KNOWN |= {sign.casefold(): ("currency", name) for sign, name in CURRENCIES.items()}
_KNOWN |= {"euro": ("currency", "EUR"), "dollar": ("currency", "USD")}
_WITH_UNIT = re.compile(
    rf"(.+?)[\s_]*(?:[(\[](.*)[)\]]|(?<=[\s_])((?:in|per)[\s_].*|(?:{CURRENCY})(?:\W.*)?)|(/.*))",
    re.IGNORECASE,
)


class Unit(NamedTuple):
    """Each side of the stroke, by kind: {"currency": "EUR"} over {"measure": "t"}."""

    text: str
    above: dict[str, str]
    below: dict[str, str]


def split_unit(header: str) -> tuple[str, Unit | None]:
    """What is no known unit stays in the name. "Cost (per km)" and "Cost (old)" are not the cost."""
    match = _WITH_UNIT.fullmatch(header) if len(header) < 100 else None
    if not match:
        return header, None
    text = match[2] or match[3] or match[4] or ""
    above, *below = re.split(r"/|\bper\b", text.casefold().replace("_", " "))
    sides = _kinds(above), _kinds(" ".join(below))
    if sides[0] is None or sides[1] is None or "scale" in sides[1]:
        return header, None
    return match[1], Unit(text, sides[0], sides[1])


def _kinds(text: str) -> dict[str, str] | None:
    found = {}
    for word in re.findall(r"[a-z]{0,2}\$(?<![km]\$)|[^\W_]+|[^\s'.,]", text):
        is_scaled = word[0] in "km" and _KNOWN.get(word[1:], ("",))[0] == "currency"
        for piece in (word[0], word[1:]) if is_scaled else (word,):
            if not (known := _KNOWN.get(piece) or _KNOWN.get(piece.removesuffix("s"))):
                return None
            found[known[0]] = known[1]
    return found
