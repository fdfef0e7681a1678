"""Bytes as text. Unicode shows itself; a Windows code page has to be told from the words."""

import codecs
import re
from collections.abc import Iterable

from lanewise.parts import Part
from schemas.columns.faults import Faults, Place, shown
from schemas.files.sheet import unreadable
from schemas.request.file_options import FileOptions, known_encoding

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The letters beyond ASCII of the languages that each page serves. Where several fit, the first is taken.
_LATIN = {
    "cp1252": "äöüßéàèùâêîôûëïçœáíóúñãõìòåæøÿ",
    "cp1254": "çğışöüâî",
    "cp1250": "ąćęłńóśźżáčďéěíňřšťúůýžäĺľôŕöüőűăâîşţđ",
}
# Each script's commonest letters. They make up most of a text in it, and less than half of a misreading.
_SCRIPTS = {
    "cp1251": "оеаинтсрвлкмбг",
    "cp1256": "اليمونربدتهسكف",
    "cp1253": "αάοόιίεέτσςνηρπκλ",
    "cp1255": "יוהלארתבמשנ",
}
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_SAMPLE_BYTES = 2**20


def decoded(parts: list[Part], options: FileOptions, warnings: Faults) -> list[str]:
    """Files that need a code page all get the same one, so that an id is spelled alike in each."""
    texts = [_as_stated(part, options) for part in parts]
    unknown = [part for part, text in zip(parts, texts, strict=True) if text is None]
    if not unknown:
        return [text or "" for text in texts]
    words = list(dict.fromkeys(word for part in unknown for word in _foreign_words(part.content)))
    page = _code_page(words, [text for text in texts if text and not text.isascii()])
    place = Place(file=unknown[0].file)
    if page is None:
        message = "This is not Unicode, and its code page cannot be told. Name it in `files.encoding`."
        raise unreadable(place, "ambiguous_encoding", message)
    example = shown(words[0].decode(page, "replace"))
    message = (
        f"This is not Unicode, and was read as {page}, which gives {example}. "
        "If that is misspelled, name the code page in `files.encoding`."
    )
    warnings.add("/files/encoding", "encoding_assumed", message, place)
    return [_decode(part, page) if text is None else text for part, text in zip(parts, texts, strict=True)]


def _as_stated(part: Part, options: FileOptions) -> str | None:
    content = part.content
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return _decode(part, encoding)
    even, odd = content[:200:2].count(0), content[1:200:2].count(0)
    if max(even, odd) > len(content[:200]) / 8:
        return _decode(part, "utf-16-le" if odd > even else "utf-16-be")
    try:
        return content.decode()
    except UnicodeDecodeError:
        stated = known_encoding(options.encoding or part.charset or "")
    # Mostly UTF-8, with a damaged or pasted line: no code page would read all of it rightly.
    sample = content[:_SAMPLE_BYTES].decode(errors="replace")
    if not stated and len(re.findall("[^\x00-\x7f\ufffd]", sample)) > 2 * sample.count("\ufffd"):
        stated = "utf-8"
    return _decode(part, stated) if stated else None


def _decode(part: Part, encoding: str) -> str:
    try:
        return part.content.decode(encoding)
    except UnicodeError as error:
        line = part.content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"Line {line:,} is not valid {encoding}. Save the file as UTF-8, or set `files.encoding`."
        raise unreadable(Place(file=part.file, cell=f"A{line}"), "malformed_text", message) from None


def _foreign_words(content: bytes) -> Iterable[bytes]:
    first = re.search(rb"[\x80-\xff]", content)
    start = max(0, first.start() - 50) if first else 0
    return (word[:200] for word in _WORD.findall(content, start, start + _SAMPLE_BYTES) if not word.isascii())


def _code_page(words: list[bytes], unicode_texts: list[str]) -> str | None:
    sample = b" ".join(words[:2000])
    readings = {}
    for page in _LATIN | _SCRIPTS:
        try:
            readings[page] = sample.decode(page)
        except UnicodeDecodeError:
            continue
    for page, reading in readings.items():
        if any(word in text for word in reading.split()[:20] if len(word) > 2 for text in unicode_texts):
            return page
    runs = re.findall(rb"[\x80-\xff]+", sample)
    count = sum(map(len, runs))
    is_latin = sum(len(run) for run in runs if len(run) > 3) < count / 2
    fits = {
        page: sum(letter in letters for letter in readings[page].lower()) / count
        for page, letters in (_LATIN if is_latin else _SCRIPTS).items()
        if page in readings
    }
    best = max(fits, key=fits.__getitem__, default=None)
    return best if best and fits[best] >= (0.5 if is_latin else 0.7) else None
