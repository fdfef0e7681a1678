"""Turns bytes into a JSON document, refusing what would be misread or would exhaust the machine."""

import json
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from schemas.columns.faults import Faults, RefusedError, pointer, refusal, shown
from schemas.settings import Settings

_CHUNK = 2**20
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_GZIP_MAGIC = b"\x1f\x8b"


def read_capped(stream: IO[bytes], settings: Settings) -> bytes:
    body = bytearray()
    while chunk := stream.read(_CHUNK):
        body += chunk
        check_size(len(body), settings)
    return bytes(body)


def check_size(size: int, settings: Settings) -> None:
    if size > settings.max_body_bytes:
        message = f"The request is larger than {settings.max_body_bytes:,} bytes, once unpacked."
        raise refusal("", "too_large", message, 413)


def parse(body: bytes, settings: Settings) -> Any:
    _check_structure(body, settings)
    repeats: dict[int, tuple[dict[str, Any], list[str]]] = {}

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        made = dict(pairs)
        if len(made) < len(pairs):
            counts = Counter(key for key, _ in pairs)
            repeats[id(made)] = made, [key for key in counts if counts[key] > 1]
        return made

    try:
        document = json.loads(body.decode(), object_pairs_hook=as_object)
    except json.JSONDecodeError as error:
        message = f"This is not JSON. {error.msg} at line {error.lineno}, column {error.colno}."
        raise refusal("", "malformed_json", message, 400) from None
    except ValueError:
        raise refusal("", "out_of_range", "A number has thousands of digits.") from None
    if repeats:
        faults = Faults()
        places = [
            (*path, key) for path, found in _objects(document) for key in repeats.get(id(found), ({}, []))[1]
        ]
        faults.add_each(
            places, "repeated_key", lambda path: (pointer(*path), f"The key {shown(path[-1])} is repeated.")
        )
        raise RefusedError(faults)
    return document


def unpacked(packed: bytes, settings: Settings, beside: int = 0) -> bytes:
    """Unpacked if it is gzip. `beside` is the size of the request's other parts."""
    if not packed.startswith(_GZIP_MAGIC):
        check_size(beside + len(packed), settings)
        return packed
    body = bytearray()
    member = zlib.decompressobj(wbits=31)
    try:
        # Fed in small pieces: each member's leftovers are copied, and a file may have many members.
        for start in range(0, len(packed), 2**14):
            piece = packed[start : start + 2**14]
            while piece:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                body += member.decompress(piece)
                check_size(beside + len(body), settings)
                piece = member.unused_data
    except zlib.error as error:
        raise refusal("", "malformed_gzip", f"The gzip data is damaged: {error}.", 400) from None
    if not member.eof:
        raise refusal("", "malformed_gzip", "The gzip data ends early.", 400)
    return bytes(body)


def as_utf8(body: bytes) -> bytes:
    encoding = json.detect_encoding(body)
    try:
        text = body.decode(encoding)
    except UnicodeDecodeError as error:
        message = f"Byte {error.start:,} is not valid {encoding.upper()}. Save the JSON as UTF-8."
        raise refusal("", "malformed_text", message, 400) from None
    return body if encoding == "utf-8" else text.encode()


def _check_structure(body: bytes, settings: Settings) -> None:
    """Counts brackets outside strings, since parsing a hostile document is itself the harm."""
    marks = body.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    quotes = depth = objects = lists = 0
    for start in range(0, len(marks), _CHUNK):
        chunk = np.frombuffer(marks[start : start + _CHUNK], np.uint8)
        is_quote = chunk == ord('"')
        brackets = chunk[~is_quote & ((np.cumsum(is_quote) + quotes) % 2 == 0)]
        opens_object, opens_list = brackets == ord("{"), brackets == ord("[")
        depths = depth + np.cumsum(np.where(opens_object | opens_list, 1, -1))
        if depths.max(initial=0) > settings.max_nesting:
            raise refusal("", "too_deep", f"The JSON nests deeper than {settings.max_nesting} levels.")
        quotes += int(is_quote.sum())
        depth = int(depths[-1]) if len(depths) else depth
        objects += int(opens_object.sum())
        lists += int(opens_list.sum())
        # A row is one object, or two with its terms, and each of its fuzzy numbers is a list.
        if objects > 2 * settings.max_rows + 1000 or lists > 8 * settings.max_rows + 1000:
            raise refusal("", "too_many_rows", f"The request has more than {settings.max_rows:,} rows.", 413)


def _objects(value: Any, path: tuple[str | int, ...] = ()) -> Iterator[tuple[tuple[str | int, ...], Any]]:
    if isinstance(value, dict):
        yield path, value
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(child, dict | list):
            yield from _objects(child, (*path, key))
