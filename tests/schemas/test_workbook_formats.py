"""Every format of workbook keeps what python-calamine alone would lose."""

import io
import re
import zipfile

import pytest

from tests.support import workbook_formats as formats
from tests.support.files import refusal, upload, workbook, zipped
from tests.support.workbook_formats import ERROR, Merged, Zeros

HEADER = ["origin", "destination", "unit_cost"]
every_format = pytest.mark.parametrize("write", [formats.xls, formats.ods, formats.xlsb])


@every_format
def test_leading_zeros_and_merged_cells_are_kept(write):
    book = write({"lanes": [HEADER, [Merged("Łódź"), Zeros(42), 1.5], [None, 7, 2]]})
    lanes = upload({"workbook": book})[1]["problem"]["lanes"]
    assert [tuple(lane.values()) for lane in lanes] == [("Łódź", "0042", 1.5), ("Łódź", "7", 2)]


@every_format
def test_an_error_is_no_empty_cell(write):
    (fault,) = refusal(
        {"workbook": write({"lanes": [HEADER, ["a", "b", 1], ["a", "c", ERROR]]})}
    ).faults.listed
    assert (fault["cell"], fault["message"]) == (
        "C5" if write is formats.ods else "C3",
        "This cell holds the error #N/A.",
    )


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: xml.replace(b'"', b"'"),
    ],
    ids=["no addresses", "a prefix", "single quotes"],
)
def test_an_error_is_found_however_the_xml_is_written(rewrite):
    def error(book, sheet, *at):
        sheet.write_formula(*at, "=1/0", None, "#DIV/0!")

    source = zipfile.ZipFile(io.BytesIO(workbook({"lanes": [HEADER, ["a", "b", 1], ["a", "c", error]]})))
    members = {name: source.read(name) for name in source.namelist()}
    members["xl/worksheets/sheet1.xml"] = rewrite(members["xl/worksheets/sheet1.xml"])
    (fault,) = refusal({"workbook": zipped(members)}).faults.listed
    assert (fault["cell"], "#DIV/0!" in fault["message"]) == ("C3", True)


@pytest.mark.parametrize(
    ("archive", "status"),
    [
        (zipped({}), 422),
        (zipped({"lanes.csv": "origin,destination\n" * 100})[:-30], 422),
        (zipped({"lanes.csv": "origin,destination\n" * 100}).replace(b"lanes.csv", b"lanes.csx", 1), 422),
        (zipped({f"{at}.csv": "a\nb" for at in range(201)}), 422),
        (zipped({"lanes.csv": "\n" * 2**24}), 413),
    ],
    ids=["empty", "cut short", "damaged", "many files", "large"],
)
def test_a_bad_archive_is_refused(archive, status):
    assert refusal({"archive": archive}, max_body_bytes=2**23).status == status
