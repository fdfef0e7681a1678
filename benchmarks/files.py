"""Reading a large workbook, against openpyxl."""

import io
import random

import openpyxl

from benchmarks.harness import report, require, timed
from lanewise.parts import Part
from schemas.files.isolated import read_in_child
from schemas.files.upload import read_upload
from schemas.settings import Settings
from tests.support import files
from workers.memory import prepare_to_fork


def lanes_workbook(plants: int = 200, customers: int = 1000) -> bytes:
    dice = random.Random(1)
    lanes = [
        [f"plant {plant}", f"customer {customer}", round(dice.uniform(1, 90), 2), dice.randint(1, 50)]
        for plant in range(plants)
        for customer in range(customers)
    ]
    return files.workbook(
        {
            "supplies": [["site"], *([f"plant {plant}"] for plant in range(plants))],
            "demands": [["site", "quantity"], *([f"customer {at}", 10] for at in range(customers))],
            "lanes": [["origin", "destination", "unit_cost", "unit_co2"], *lanes],
        }
    )


def workbook() -> None:
    """The cells of 200,000 rows, against openpyxl's fastest way to them."""

    def cells(content: bytes) -> int:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        return len(list(book["lanes"].values))

    parts = [Part("workbook", content := lanes_workbook(), "lanes.xlsx")]
    prepare_to_fork()
    for _ in range(3):
        theirs, rows = timed(cells, content)
        to_cells, _ = timed(list, read_in_child("schemas.files.workbooks.reader", parts, Settings()))
        to_request, upload = timed(read_upload, parts, Settings())
        require(len(upload.request.problem["lanes"]) == rows - 1, "Rows are missing")
        ours = f"ours {to_cells:.2f} s, {theirs / to_cells:.1f}×"
        report(f"openpyxl {theirs:.2f} s", ours, f"to a checked request {to_request:.2f} s")
