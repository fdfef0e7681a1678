"""The planners' page, in headless Chromium."""

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support import generate
from tests.support.files import zipped
from tests.support.programs import Nginx
from tests.support.servers import lanewise, serve, until
from tests.support.solving import example, network

pytestmark = pytest.mark.xdist_group("page")


def visit(page, service, request, below=""):
    page.goto(f"{service.url}/#/jobs/{service.result(request)['job']}{below}")


def click_point(chart, index):
    marks = "(canvas) => Chart.getChart(canvas).getDatasetMeta(0).data.map(({ x, y }) => ({ x, y }))"
    chart.click(position=chart.evaluate(marks)[index])


def test_from_an_example_to_a_plans_workbook(page, service):
    page.goto(service.url)
    page.get_by_role("button", name="Two stage front").click()
    expect(page.get_by_role("button", name="Download workbook")).to_be_visible()
    expect(page.get_by_text("16,553 more cost saves 2,309 CO2")).to_be_visible()
    click_point(page.get_by_role("img", name="The trade-off"), 3)
    expect(page.locator(".figure").first).to_have_text("213,552")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download workbook").click()
    with download.value.path().open("rb") as file:
        assert openpyxl.load_workbook(file).sheetnames[:2] == ["summary", "sites"]
    page.reload()
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("heading", name="Flows that differ")).to_be_visible()


def test_a_diagnosis_comes_first(page, service):
    visit(page, service, example("bottling-as-printed"))
    expect(page.locator("section.card").first).to_contain_text("Raise the")
    expect(page.locator("section.card h2").first).to_contain_text("No plan")
    page.get_by_role("button", name="Plan with this remedy").first.click()
    expect(page.get_by_role("link", name="Open the plan")).to_be_visible()


def test_faults_show_their_cells_and_a_remedy_can_be_clicked(page, service):
    page.expected = (422,)
    page.goto(service.url)
    tables = {
        "lanes": "origin,destination,by\na,b,me",
        "supplies": "site\na",
        "demands": "site,quantity\nb,1",
    }
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in tables.items()
    ]
    page.locator("input[type=file]").set_input_files(files)
    expect(page.get_by_role("cell", name="lanes.csv · C1")).to_be_visible()
    page.get_by_role("button", name="Ignore extra columns").click()
    page.get_by_role("button", name="Plan it").click()
    expect(page.get_by_text("No better plan exists")).to_be_visible()


def test_a_front_fills_in_and_can_be_cancelled_by_keyboard(page, service):
    page.goto(f"{service.url}/#{service.post(generate.long_front()).removeprefix('/v1')}")
    expect(page.get_by_role("button", name="Next")).to_be_visible()
    expect(page.get_by_text("The best plan so far has a")).to_be_visible()
    page.get_by_label("Up").select_option(index=2)
    assert "y=" in page.url
    page.get_by_role("button", name="Cancel").press("Enter")
    expect(page.locator(".badge.cancelled")).to_be_visible()


def test_names_stay_text_and_fit_a_narrow_window(page, service):
    markup, persian = "<img src=x onerror=alert(1)>", "تهران"
    request = network(
        supplies=[{"site": markup, "max_quantity": 1}],
        demands=[{"site": persian, "quantity": 2, "shortage_cost": 5}],
        lanes=[{"origin": markup, "destination": persian}],
    )
    page.set_viewport_size({"width": 360, "height": 700})
    visit(page, service, request | {"name": markup, "labels": {markup: persian}}, "/plans/recommended/tables")
    expect(page.get_by_role("row", name=f"{markup} {persian}")).to_be_visible()
    for address in (page.url, f"{service.url}/#/"):
        page.goto(address)
        expect(page.get_by_role("link", name=markup, exact=True)).to_be_visible()
        assert page.evaluate(
            "() => [document.querySelectorAll('main img').length, document.documentElement.scrollWidth]"
        ) == [0, 360]
    assert "unsafe" not in service.http.get("/").headers["Content-Security-Policy"]


def test_it_asks_for_a_key(page, started, tmp_path):
    page.expected = (401,)
    key = lanewise("keys", "create", "--data-dir", tmp_path / "data").stdout.strip()
    page.goto(started(serve(tmp_path, workers=1)).url)
    page.get_by_label("API key").fill(key)
    page.keyboard.press("Enter")
    expect(page.get_by_text("No job to show.")).to_be_visible()


def test_the_api_reference_needs_no_other_host(page, service):
    page.goto(f"{service.url}/docs")
    expect(page.get_by_text("Post a job", exact=True)).to_be_visible()


def test_what_is_not_delivered_and_the_doubts_show_at_once(page, service):
    page.goto(service.url)
    tables = {
        "supplies": "site,max_quantity\nA,100\n",
        "demands": "site,quantity,shortage_cost\nX,100,10\nY,200,10\n",
        "lanes": "origin,destination,unit_cost\nA,X,2\nA,Y,\n",
    }
    archive = {"name": "night.zip", "mimeType": "application/zip"}
    archive["buffer"] = zipped({f"{name}.csv": text for name, text in tables.items()})
    page.locator("input[type=file]").set_input_files(archive)
    page.get_by_role("button", name="Plan it").click()
    expect(page.get_by_role("heading", name="200 of 300 units are not delivered")).to_be_visible()
    expect(page.get_by_text("night.zip/lanes.csv · C3")).to_be_visible()
    expect(page.locator(".tile.good")).to_have_count(0)


def test_the_page_and_the_reference_work_under_a_proxys_path(page, started, tmp_path):
    proxy = Nginx(tmp_path)
    service = started(serve(tmp_path, public_url=proxy.url))
    started(proxy.start(service.url + "/"))
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(proxy.url + "/")
    page.get_by_role("button", name="Direct shipment").click()
    with page.expect_download():
        page.get_by_role("button", name="Download workbook").click()
    page.get_by_role("link", name="API", exact=True).click()
    page.get_by_text("Check that the API is alive").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    until(lambda: page.wait_for_timeout(50) or f"{proxy.url}/healthz" in asked)
    assert [url for url in asked if url.startswith("http") and not url.startswith(proxy.url)] == []
