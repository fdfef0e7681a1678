"""What a planner does in a day, and every view by axe-core's rules."""

import json

import pytest
from playwright.sync_api import expect

from tests.integration.test_files import post
from tests.support.browser import opened
from tests.support.solving import ROOT, example, example_files, network

pytestmark = pytest.mark.xdist_group("page")
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def jobs(service):
    """The address of each one's view."""
    depots = example_files("depots")
    marked = network(
        periods=[MARKUP, "next"],
        sites=[{"id": MARKUP, "latitude": 50, "longitude": 8}, {"id": "<b>", "latitude": 51, "longitude": 9}],
        recipes=[{"recipe": MARKUP, "product": MARKUP, "produces": 1}],
        machines=[{"site": MARKUP, "id": MARKUP, "hours": 1, "installed": 1, "max_count": 1}],
        processes=[{"site": MARKUP, "recipe": MARKUP, "machine": MARKUP, "hours": 1}],
        demands=[{"site": "<b>", "product": MARKUP, "quantity": [1, 3], "shortage_cost": 5}],
        lanes=[{"origin": MARKUP, "destination": "<b>", "unit_cost": 1}],
    ) | {"name": f"<u>{MARKUP}", "stress_test": {}, "scenarios": [{"name": MARKUP}, {"name": "<i>"}]}
    folders = {
        "bicycles": example_files("bicycles"),
        "sweep": depots,
        "depots": {k: depots[k] for k in depots.keys() - {"scenarios"}},
    }
    posted = {name: post(service, parts).headers["Location"] for name, parts in folders.items()}
    posted |= {
        name: service.post(example(name)) for name in ("caution", "any-plant-lost", "bottling-as-printed")
    }
    posted["marked"] = service.post(marked)
    return {name: f"{service.url}/#/jobs/{service.ended(job)['id']}" for name, job in posted.items()}


def test_from_a_cost_matrix_in_a_planners_words_to_a_plan(page, service):
    page.expected = (422,)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tables = {
        "Plants": "Plant;Capacity (t)\nLyon;150\nGraz;1.200,0\n",
        "Customers": "Customer;Abruf\nMilan;100\nBrno;200\n",
        "Freight": "From/To;Milan;Brno\nLyon;2,50 €;-\nGraz;7,00 €;5,00 €\n",
    }
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in tables.items()
    ]
    page.goto(service.url)
    page.locator("input[type=file]").set_input_files(files)
    page.get_by_label("Abruf of Customers").select_option("quantity")
    expect(page.get_by_role("heading", name="Ready to plan")).to_be_visible()
    expect(page.get_by_label("The rows are")).to_have_value("origin")
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    mapping = page.evaluate("navigator.clipboard.readText()")
    assert json.loads(mapping)["files"]["columns"]["Customers"]["Abruf"] == "quantity"
    assert post(service, tables | {"request": mapping}, "/v1/validate").status_code == 200
    page.get_by_role("button", name="Plan it").click()
    expect(page.locator(".figure").first).to_have_text("1,250")


def test_a_late_order_is_traced_to_its_machine_by_keyboard(page, jobs):
    page.goto(jobs["bicycles"])
    page.get_by_role("link", name="Some of it late").press("Enter")
    worst = page.get_by_role("row").nth(1)
    expect(worst).to_have_text("Lateshopcity bikeW1430600")
    worst.get_by_role("link").press("Enter")
    cause = page.locator("section.warn")
    expect(cause).to_contain_text("Of the 65 units due in W14, 30 come late")
    expect(cause).to_contain_text("It is full in W11, W12, and shut in W13.")
    cause.get_by_role("link", name="line").press("Enter")
    expect(page.get_by_role("heading", name="line at works")).to_be_visible()
    expect(page.get_by_role("row", name="W12 50 3 45 8 117.8%")).to_be_visible()
    page.get_by_label("Machine", exact=False).and_(page.locator("select")).select_option("welder")
    expect(page.locator("select[name=machine]")).to_be_focused()
    page.reload()
    expect(page.get_by_role("heading", name="welder at works")).to_be_visible()


def test_a_depot_is_closed_on_the_map_and_the_difference_read(page, service, jobs):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(jobs["depots"])
    page.get_by_role("link", name="Open the plan").click()
    page.get_by_role("link", name="Map").click()
    page.get_by_role("button", name="Zoom out").click()
    page.get_by_role("button", name="Bremen depot, open").click()
    page.get_by_role("button", name="Close it, and plan again").click()
    expect(page.get_by_text("Cost rises by 3,699.")).to_be_visible()
    expect(page.get_by_role("row", name="Bremen depot open not open")).to_be_visible()
    expect(page.get_by_role("button", name="Bremen depot, not open")).to_be_visible()
    assert [url for url in asked if not url.startswith(service.url)] == []
    assert [
        url for url in asked if url.partition("/solutions/")[2].count("/") == 0 and "/solutions/" in url
    ] == []


@pytest.mark.parametrize(
    ("button", "said"),
    [("Scale it", "No plan meets every requirement: Demand +10%"), ("Change it", "Cost falls by")],
)
def test_a_what_if_is_one_click(page, jobs, button, said):
    page.goto(f"{jobs['bicycles']}/plans/recommended/what-if")
    page.get_by_role("button", name=button).click()
    expect(page.get_by_text(said)).to_be_visible()


def test_scenarios_stand_against_the_base_that_is_chosen(page, jobs):
    page.goto(f"{jobs['sweep']}/scenarios")
    page.get_by_label("Base").select_option("4 depots")
    expect(page.get_by_role("row", name="3 depots")).to_contain_text("+3,699 (+0.2%)")


def test_a_table_is_sorted_and_paged_by_the_service(page, jobs):
    page.goto(f"{jobs['depots']}/plans/recommended/tables?table=deliveries")
    page.get_by_role("button", name="Quantity").click()
    page.get_by_role("button", name="Quantity").click()
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_role("row").last).to_have_text("Berlin3,700")
    expect(page.get_by_text("21 to 22 of 22")).to_be_visible()


OF_A_PLAN = [
    f"/plans/recommended{view}"
    for view in ("", "/exceptions", "/stock", "/machines", "/orders", "/map", "/tables", "/what-if")
]
VIEWS = {
    "marked": ["", "/scenarios", "/risk", *OF_A_PLAN, "/plans/r1-s1/compare"],
    "bicycles": ["/plans/recommended/map"],
    "sweep": ["", "/plans/r3-s1/map?colour=cost&site=Berlin"],
    "any-plant-lost": ["/scenarios", "/plans/recommended/stock?scenario=Gent+is+lost"],
    "caution": ["/risk"],
    "bottling-as-printed": [""],
}


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed. It takes npm.")
@pytest.mark.parametrize("width", [1280, 360])
def test_every_view_passes_axe_fits_its_window_and_keeps_names_text(page, service, jobs, width):
    page.set_viewport_size({"width": width, "height": 700})
    addresses = [f"{service.url}/#/", f"{service.url}/#/upload"]
    for address in addresses + [jobs[job] + view for job, views in VIEWS.items() for view in views]:
        opened(page, address)
        page.evaluate(AXE.read_text())
        broken = {rule["id"]: rule["nodes"][0]["html"] for rule in page.evaluate("axe.run()")["violations"]}
        found = page.evaluate(
            "[document.querySelectorAll('main :is(img, b, i)').length, document.documentElement.scrollWidth]"
        )
        assert (broken, found) == ({}, [0, width]), address
