"""A table takes one declaration and two functions. A copy of the source is given one, and then used."""

import json
import shutil
import subprocess
import sys

import pytest

from tests.support.solving import ROOT, network

DECLARATION = """
GIFTS = NetworkTable(
    "gifts",
    "Goods that someone offers.",
    (_SITE, _PRODUCT, _PERIOD, Column("max_quantity", QUANTITY, "The most taken in a period.")),
    charges=("unit",),
    subject="the gift at {site}",
    decides="each period",
    enters=Goods(at_will=True),
    capped_by="max_quantity",
    period_key=("site", "product"),
    plan=(PlanTable("gifts", "What is taken of each gift.", _GOODS_LINE),),
)
"""
STEP = """
from engine.problems.network.step import Phase, step

@step(Phase.GOODS)
def gifts(build):
    taken = build.activity("gifts")
    build.entering["gifts"] = build.terms("gifts", taken)
    build.maximum("gifts", taken)
"""
CHECK = """
def check(audit):
    taken = audit.lines["gifts"]
    audit.within_bounds(taken)
    audit.charge_units(taken)
    audit.enter(taken)
"""
SOLVE = """
import json, sys
from engine import in_process
from schemas.files.exports.tables import plan_table
from schemas.request.schema import read_request
from schemas.settings import Settings
from service.openapi import as_yaml

result = in_process.solve(read_request(json.load(sys.stdin), Settings()), Settings())
(plan,) = result["runs"][0]["solutions"]
with open("answer.json", "w") as answer:
    json.dump([result["warnings"], plan, plan_table(plan, "gifts"), as_yaml()], answer)
"""


@pytest.fixture
def source(tmp_path):
    for package in ("engine", "schemas", "service", "store", "workers"):
        shutil.copytree(ROOT / package, tmp_path / package)
    tables = tmp_path / "schemas/problems/network/tables.py"
    tables.write_text(tables.read_text("utf-8").replace("\nTABLES = ", DECLARATION + "\nTABLES = "), "utf-8")
    (tmp_path / "engine/problems/network/steps/gifts.py").write_text(STEP)
    (tmp_path / "engine/verification/network/tables/gifts.py").write_text(CHECK)
    return tmp_path


def test_a_new_table_is_read_planned_verified_priced_exported_and_described(source):
    document = network(
        sites=[{"id": "barn", "fixed_cost": 5}, {"id": "shop"}],
        gifts=[{"site": "barn", "max_quantity": 6, "unit_cost": 1}],
        lanes=[{"origin": "barn", "destination": "shop"}],
        demands=[{"site": "shop", "quantity": 10, "shortage_cost": 4}],
    )
    subprocess.run(
        [sys.executable, "-c", SOLVE], input=json.dumps(document), text=True, cwd=source, check=True
    )
    warnings, plan, exported, description = json.loads((source / "answer.json").read_text())

    assert warnings == []
    line = {"site": "barn", "product": None, "period": None, "quantity": 6, "row": 0}
    assert plan["gifts"] == [line | {"metrics": {"cost": 6, "shortage": 0}}]
    assert plan["breakdown"]["cost"] == {"gifts": 6, "sites": 5, "shortages": 16}
    assert [(price["limit"], price["worth"]) for price in plan["shadow_prices"]] == [
        ('the maximum of the gift at "barn"', 3)
    ]
    assert exported == [[*line, "metrics.cost", "metrics.shortage"], [[*line.values(), 6, 0]]]
    assert "NetworkGiftsRow" in description
    assert "What is taken of each gift." in description
