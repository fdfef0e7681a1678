"""Reading a large workbook, against openpyxl."""

import io
import random

import openpyxl

from benchmarks.harness import report, require, timed
from schemas.files.sheet import Part
from schemas.files.upload import read_upload
from schemas.settings import Settings
from tests.support import files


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
    """200,000 rows to a checked request, against openpyxl's fastest way to their cells alone."""

    def cells(content: bytes) -> int:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        return len(list(book["lanes"].values))

    content = lanes_workbook()
    for _ in range(3):
        theirs, rows = timed(cells, content)
        ours, upload = timed(read_upload, [Part("workbook", content, "lanes.xlsx")], Settings())
        require(len(upload.request.problem["lanes"]) == rows - 1, "Rows are missing")
        report(f"openpyxl {theirs:.2f} s", f"ours {ours:.2f} s", f"{theirs / ours:.1f}×")
