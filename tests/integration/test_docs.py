"""The docs' commands run, and what they name exists."""

import re
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from schemas.settings import Settings
from tests.support.servers import LANEWISE, environment
from tests.support.solving import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def script_of(page):
    return "".join(re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE))


@pytest.mark.parametrize("page", [page for page in PAGES if script_of(page)], ids=lambda page: page.name)
def test_its_commands_run(page, service, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / ".venv").symlink_to(Path(LANEWISE).parents[1])
    script = script_of(page).replace("http://127.0.0.1:8000", service.url)
    settings = environment() | {"no_proxy": "127.0.0.1"}
    settings["PATH"] = f"{Path(LANEWISE).parent}:{settings['PATH']}"
    done = subprocess.run(
        ["bash", "-euc", script], cwd=tmp_path, env=settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("has_service", [True, False], ids=["service", "in process"])
def test_the_python_page_plots_a_front(has_service, service, tmp_path):
    blocks = re.findall(
        r"^```python\n(.*?)^```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL | re.MULTILINE
    )
    script = "".join([*blocks, "assert len(result.front) == 10"])
    settings = environment(**{"url": service.url} if has_service else {}) | {"MPLBACKEND": "agg"}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=settings, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "front.png").read_bytes().startswith(b"\x89PNG")
    assert "demands 0 quantity" in done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_its_links_and_paths_lead_somewhere(page):
    text = page.read_text()
    links = [page.parent / link for link in re.findall(r"\]\((?!https?:)([^)#]+)", text)]
    paths = [
        ROOT / path
        for path in re.findall(r"`((?:client|engine|schemas|service|store|workers|tests)/[\w/.]*)`", text)
    ]
    assert [path for path in links + paths if not path.exists()] == []


def test_each_setting_is_described():
    page = (ROOT / "docs" / "operations.md").read_text()
    assert [setting.name for setting in fields(Settings) if f"`{setting.name.upper()}`" not in page] == []
