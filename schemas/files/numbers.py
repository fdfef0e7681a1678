"""Numbers as people write them. Which of point and comma is the decimal mark is decided by the caller."""

import re
import unicodedata
from functools import lru_cache

_BIDI = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u061c\u202a\u202b\u202c\u202d\u202e\ufeff"))
# These separate thousands in any locale: spaces, apostrophes and the Arabic sign.
_PLAIN = _BIDI | str.maketrans("\u2212\u2013\u00a0\u202f\u2009'\u2019\u066c\u061b\uff0e", "--      ;.")
_ARABIC_DECIMAL = "\u066b"
_PERSIAN_DIGIT = re.compile("[\u06f0-\u06f9\u0660-\u0669]")

_CODES = "USD EUR GBP CHF JPY CNY RMB INR CAD AUD NZD SEK NOK DKK PLN CZK HUF RON TRY RUB BRL MXN ZAR KRW SGD"
_CODES += " HKD AED SAR IRR ILS THB IDR MYR"
_SIGNS = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "₹": "INR", "Rs": "INR", "₽": "RUB", "₺": "TRY"}
_SIGNS |= {"₩": "KRW", "₪": "ILS", "R$": "BRL", "zł": "PLN", "Kč": "CZK", "Ft": "HUF", "C$": "CAD"}
_SIGNS |= {"A$": "AUD", "¥": "¥", "\uffe5": "¥", "kr": "kr", "Fr.": "CHF", "\ufdfc": "IRR"}
CURRENCIES = {code: code for code in _CODES.split()} | _SIGNS
"""For each way to write one, its name."""
CURRENCY = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
_PRICE = re.compile(rf"([+-]?) ?(?:({CURRENCY}) ?(.+)|(.+?) ?({CURRENCY}))")


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    # In threes, or as in India.
    grouped = (
        rf"[1-9]\d{{0,2}}(?:(?P<by>[{group} ])\d{{3}}(?:(?P=by)\d{{3}})*|(?:[{group}]\d\d)+[{group}]\d{{3}})"
    )
    return re.compile(
        rf"(?P<before>[+-]?) ?(?P<whole>{grouped}|\d*)(?:[{decimal}{_ARABIC_DECIMAL}](?P<part>\d*))?"
        r"(?P<power>[eE][+-]?\d{1,3})? ?(?P<after>-?)",
        re.ASCII,
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def plain(text: str) -> str:
    """With Western digits and signs."""
    if text.isascii():
        return text.replace("'", " ").strip()
    if _PERSIAN_DIGIT.search(text) and text.count("/") == 1:
        text = text.replace("/", _ARABIC_DECIMAL)
    return "".join(str(unicodedata.decimal(sign, sign)) for sign in text.translate(_PLAIN)).strip()


def without_currency(text: str) -> tuple[str, str | None]:
    """The plain text less its currency, and that currency."""
    if len(text) < 100 and (price := _PRICE.fullmatch(text)):
        return price[1] + (price[3] or price[4]), CURRENCIES[price[2] or price[5]]
    return text, None


@lru_cache(maxsize=2**16)
def readings(text: str) -> dict[str, float]:
    """The plain text's value under each decimal mark that it allows."""
    found = {}
    for mark, pattern in _PATTERNS.items():
        match = pattern.fullmatch(text) if len(text) < 100 else None
        if match and (match["whole"] or match["part"]) and not (match["before"] and match["after"]):
            digits = re.sub(r"\D", "", match["whole"]) or "0"
            sign = "-" if "-" in (match["before"], match["after"]) else ""
            found[mark] = float(f"{sign}{digits}.{match['part'] or 0}{match['power'] or ''}")
    return found


def corners(text: str) -> list[str] | None:
    """The numbers in a plain text such as `(20; 31; 36)`. None if it can be read in several ways."""
    is_bracketed = text[:1] + text[-1:] in ("()", "[]")
    inner = text[1:-1] if is_bracketed else text
    if ";" in inner:
        return [corner.strip() for corner in inner.split(";")]
    if not is_bracketed:
        return [text]
    found = [corner.strip() for corner in inner.split(", " if ", " in inner else ",")]
    # In a ledger, (1,500) is a negative number.
    return None if len(found) == 1 or (text[0] == "(" and readings(inner.strip())) else found
