"""Zip files: a workbook is one, and so is an archive of tables."""

import io
import re
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from lanewise.parts import ZIP, Part
from schemas.columns.faults import Place
from schemas.files.sheet import unreadable
from schemas.settings import Settings

"""How an .xls file starts, and any workbook with a password."""
MOST_FILES = 200
_MOST_MEMBERS = 20_000
_OF_WORKBOOKS = re.compile(r"(xl/workbook\.(xml|bin)|content\.xml|\[content_types\]\.xml)", re.IGNORECASE)
_DAMAGE = (BadZipFile, zlib.error, EOFError, ValueError, OSError, NotImplementedError)


def opened(part: Part, settings: Settings, beside: int = 0) -> ZipFile:
    """`beside` is the size of the request's other parts."""
    place = Place(file=part.file)
    # Counted before they are listed, since the list itself may be the harm.
    if part.content.count(b"PK\x01\x02") > _MOST_MEMBERS:
        raise unreadable(place, "too_large", f"The file has more than {_MOST_MEMBERS:,} members.", 413)
    try:
        package = ZipFile(io.BytesIO(part.content))
    except _DAMAGE:
        message = "This is no whole workbook or zip file. Save it again, without a password."
        raise unreadable(place, "malformed_file", message) from None
    if beside + sum(member.file_size for member in package.infolist()) > settings.max_body_bytes:
        message = f"The request is larger than {settings.max_body_bytes:,} bytes, once unpacked."
        raise unreadable(place, "too_large", message, 413)
    return package


def is_archive(part: Part, settings: Settings) -> bool:
    return part.content.startswith(ZIP) and not any(
        _OF_WORKBOOKS.fullmatch(name.replace("\\", "/")) for name in opened(part, settings).namelist()
    )


def files_in(archive: Part, settings: Settings, beside: int) -> Iterator[tuple[str, bytes]]:
    """Each file's path and content, but for what operating systems leave in a folder."""
    package, place = opened(archive, settings, beside), Place(file=archive.file)
    members = [
        (path, member)
        for member in package.infolist()
        if not member.filename.endswith(("/", "\\"))
        and (path := PurePosixPath(member.filename.replace("\\", "/"))).name
        and not any(piece.startswith((".", "~", "__MACOSX")) for piece in path.parts)
    ]
    if not 0 < len(members) <= MOST_FILES:
        message = f"An archive holds from 1 to {MOST_FILES} files, and this has {len(members):,}."
        raise unreadable(place, "malformed_file", message)
    for path, member in members:
        # Other methods may unpack gigabytes in one step, whatever size the member declares.
        if member.flag_bits & 1 or member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            message = "The archive has a password or an unusual compression. Pack it again, with defaults."
            raise unreadable(place, "malformed_file", message)
        try:
            with package.open(member) as file:
                content = file.read(member.file_size + 1)
        except _DAMAGE:
            raise unreadable(place, "malformed_file", "The archive is damaged. Pack it again.") from None
        yield str(path)[-200:], content
