"""A multipart body's parts, each as the bytes that were sent. Flask's own parser decodes some."""

from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.http import parse_options_header
from werkzeug.sansio.multipart import Data, Epilogue, Field, File, MultipartDecoder

from lanewise.parts import Part
from service.errors import ApiError

_MOST_PARTS = 200


def split(body: bytes, boundary: str) -> list[Part]:
    decoder, parts = MultipartDecoder(boundary.encode(errors="replace"), max_parts=_MOST_PARTS), []
    decoder.receive_data(body)
    decoder.receive_data(None)
    try:
        while not isinstance(event := decoder.next_event(), Epilogue):
            if isinstance(event, Field | File):
                name, charset = (
                    event.name or "",
                    parse_options_header(event.headers.get("Content-Type"))[1].get("charset"),
                )
                parts.append(Part(name[:200], b"", (getattr(event, "filename", "") or name)[:200], charset))
            elif isinstance(event, Data):
                parts[-1] = parts[-1]._replace(content=parts[-1].content + event.data)
    except (ValueError, RequestEntityTooLarge):
        detail = f"The multipart body is cut short or malformed, or has more than {_MOST_PARTS} parts."
        raise ApiError(400, "malformed_multipart", detail) from None
    return parts
