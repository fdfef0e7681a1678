import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browser import BROWSER, launched

expect.set_options(timeout=60_000)


@pytest.fixture(scope="package")
def browser():
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield launched(playwright)


@pytest.fixture
def page(browser):
    """Fails on any error in the console, other than the statuses that a test lists in `expected`."""
    page, errors = browser.new_page(), []
    page.expected = ()
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    yield page
    page.close()
    assert [error for error in errors if not any(f"status of {s}" in error for s in page.expected)] == []
