"""Tables in and out, over HTTP and on the command line."""

import csv
import io
import json
import socket
import threading

import openpyxl
import pytest

from tests.support import files, generate
from tests.support.servers import free_port, lanewise
from tests.support.solving import example, network, points


def post(service, parts, route="/v1/jobs"):
    return service.http.post(route, files={name: (f"{name}.csv", content) for name, content in parts.items()})


def sheets(reply):
    book = openpyxl.load_workbook(io.BytesIO(reply.content))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    return {sheet.title: list(sheet.values) for sheet in book}


@pytest.mark.parametrize("save", [files.as_csv, files.as_workbook])
def test_tables_give_the_result_and_the_request_that_json_gives(service, save):
    request = example("steel-front")
    job = post(service, save(request)).headers["Location"]
    service.ended(job)
    assert service.get(f"{job}/request") == request
    runs = service.get(f"{job}/result")["runs"][0], service.result(request)["runs"][0]
    assert points(runs[0], "cost", "time") == points(runs[1], "cost", "time")


def test_the_template_solves_and_explains_each_column(service):
    template = service.http.get("/v1/template.xlsx").content
    assert all(
        cell.comment.text for sheet in openpyxl.load_workbook(io.BytesIO(template)) for cell in sheet[1]
    )
    job = post(service, {"workbook": template}).headers["Location"]
    state = service.ended(job)
    assert (state["outcome"], state["warnings"], state["progress"]["solutions"] > 2) == ("optimal", [], True)
    compared = sheets(service.http.get(f"{job}/result?format=xlsx"))
    assert (len(compared["runs"]), len(compared["solutions"])) == (2, 1 + state["progress"]["solutions"])


def test_a_fault_names_its_file_and_cell(service):
    reply = post(service, {"lanes": "origin,destination,unit_cost\na,b,x\n"}, "/v1/validate")
    assert (reply.status_code, reply.json()["detail"].partition(":")[0]) == (422, "lanes.csv, cell C2")
    broken = service.http.post(
        "/v1/jobs", content=b"--a\r\n", headers={"Content-Type": "multipart/form-data; boundary=a"}
    )
    assert broken.json()["code"] == "malformed_multipart"


def test_validate_proposes_a_mapping_that_can_be_posted(service):
    parts = {"supplies": "site\nA\n", "Freight": ",X\nA,2\n", "export": "Customer,Qty,By\nX,5,ab\n"}
    refused = post(service, parts, "/v1/validate").json()
    assert [(sheet["name"], sheet["table"]) for sheet in refused["found"]][1:] == [
        ("Freight", "lanes"),
        ("export", None),
    ]
    parts["files"] = json.dumps(refused["files"])
    checked = post(service, parts, "/v1/validate").json()
    assert (checked["warnings"], checked["files"]) == ([], refused["files"])
    job = post(service, parts).headers["Location"]
    service.ended(job)
    assert service.get(f"{job}/solutions/recommended")["metrics"]["cost"] == 10


def test_the_result_and_both_workbooks_open_on_the_answer(service):
    parts = {
        "supplies": "site,max_quantity\nA,100\n",
        "demands": "site,quantity,shortage_cost\nX,300,10\n",
        "lanes": "origin,destination,mode,unit_cost,unit_co2\nA,X,road,2,5\nA,X,rail,3,\n",
        "objectives": "cost,co2",
    }
    job = post(service, parts).headers["Location"]
    service.ended(job)
    assert [doubt["cell"] for doubt in service.get(f"{job}/result")["doubts"]] == ["E3"]
    for path in ("result", "solutions/recommended"):
        book = openpyxl.load_workbook(io.BytesIO(service.http.get(f"{job}/{path}?format=xlsx").content))
        facts = {row[0]: row[1] for row in book.active.values}
        assert (facts["outcome"], facts["not delivered"]) == (
            "optimal",
            "200 of 300 units are not delivered.",
        )
        assert (facts["doubt"].startswith("lanes.csv, cell E3"), len(book.active._charts)) == (True, 1)
        assert {(sheet.freeze_panes, bool(sheet.auto_filter.ref)) for sheet in book.worksheets[1:]} == {
            ("A2", True)
        }
    assert post(service, parts | {"strict": "true"}).status_code == 422


def test_a_folder_of_workbooks_is_read_without_the_answers_saved_in_it(service, tmp_path):
    tables = {"Plants": [["Plant"], ["A"]], "demands": [["Customer", "Qty"], ["X", 4], ["Y", 1]]}
    tables["lanes"] = [["From", "X", "Y"], ["A", 2, 0]]
    (folder := tmp_path / "night").mkdir()
    for name, rows in tables.items():
        (folder / f"{name}.xlsx").write_bytes(files.workbook({"Sheet1": rows}))
    for _ in range(2):
        done = lanewise("submit", folder, "--url", service.url, "--plan", folder / "out.xlsx")
        assert (done.returncode, "Doubt: lanes.xlsx, sheet Sheet1, cell C2" in done.stderr) == (0, True)


def test_ids_stay_text_in_a_workbook_and_in_csv(service):
    names = ["007", "=1+1", "+a", "-b", "@c", "<r>x</r>", "تهران"]
    request = network(
        supplies=[{"site": "0"}],
        demands=[{"site": name, "quantity": 2.5} for name in names],
        lanes=[{"origin": "0", "destination": name, "unit_cost": 2} for name in names],
    )
    plan = f"/v1/jobs/{service.result(request | {'name': '=A1'})['job']}/solutions/recommended"
    book = sheets(service.http.get(f"{plan}?format=xlsx"))
    assert (next(iter(book)), ("cost", 35) in [row[:2] for row in book["summary"]]) == ("summary", True)
    assert [row[1].strip() for row in book["flows"][1:]] == names
    text = service.http.get(f"{plan}?format=csv&table=flows").content.decode("utf-8-sig")
    assert [row["destination"] for row in csv.DictReader(io.StringIO(text))] == [
        "'" * (name[0] in "=+-@") + name for name in names
    ]


@pytest.fixture
def folder(tmp_path):
    (path := tmp_path / "tables").mkdir()
    for name, content in files.as_csv(generate.tiny(), delimiter=";").items():
        (path / f"{name}.{'json' if name == 'request' else 'csv'}").write_bytes(
            bytes(content, "utf-8") if name == "request" else content
        )
    return path


def test_solve_and_validate_take_a_folder_a_workbook_and_a_model(folder, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(files.as_workbook(generate.tiny())["workbook"])
    (tmp_path / "a.lp").write_text("min\n 3 x\nst\n c: x >= 10\nend\n")
    for path in (folder, tmp_path / "a.xlsx", tmp_path / "a.lp"):
        (run,) = json.loads(lanewise("solve", path, "--json", "--set", "alpha=1").stdout)["runs"]
        assert (run["alpha"], next(iter(run["solutions"][0]["metrics"].values()))) == (1, 30)
    assert lanewise("validate", folder).stdout.startswith("Valid.")
    (folder / "demands.csv").write_text("site;quantity\nmill;1,234")
    refused = lanewise("validate", folder)
    assert (refused.returncode, "demands.csv, cell B2" in refused.stderr) == (2, True)


def test_submit_tells_its_endings_apart(service, folder, tmp_path):
    def code(url=service.url):
        return lanewise(
            "submit", folder, "--url", url, "--out", tmp_path / "out.json", "--retry-for", 0
        ).returncode

    assert code() == 0
    assert json.loads((tmp_path / "out.json").read_text())["runs"][0]["solutions"][0]["metrics"]["cost"] == 30
    assert code(f"http://127.0.0.1:{free_port()}") == 1
    (folder / "supplies.csv").write_text("site,max_quantity\nmine,1")
    assert code() == 3
    (folder / "supplies.csv").write_text("site,max_quantity\nmine,x")
    assert code() == 2


def test_submit_makes_one_job_when_an_answer_is_lost(service, folder):
    def relay(listener):
        """Passes two requests on, and only the second answer back."""
        for passes_back in (False, True):
            with (
                listener.accept()[0] as client,
                socket.create_connection(("127.0.0.1", service.http.base_url.port)) as server,
            ):
                sent = b""
                while not sent.endswith(b"--\r\n"):
                    sent += client.recv(65536)
                server.sendall(sent.replace(b"\r\n", b"\r\nConnection: close\r\n", 1))
                answer = server.makefile("rb").read()
                client.sendall(answer * passes_back)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=relay, args=(listener,), daemon=True).start()
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        done = lanewise("submit", folder, "--url", url, "--set", "labels.case=lost answer")
    assert "Trying again" in done.stderr
    assert [job["id"] for job in service.get("/v1/jobs", label="case:lost answer")["jobs"]] == [
        done.stdout.strip()
    ]
