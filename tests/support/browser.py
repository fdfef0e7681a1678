"""Headless Chromium, for the page's tests and its benchmark."""

import shutil

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")


def launched(playwright):
    # It can look up no name, so it reaches nothing but the service.
    rules = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(
        executable_path=BROWSER, args=[rules, "--disable-background-networking"]
    )


def opened(page, address):
    """Waits until the view has all its data, and fails if it shows an error in its place."""
    page.goto("about:blank")
    page.goto(address)
    page.wait_for_selector("main > [aria-busy=false]")
    assert page.get_by_text("That did not work").count() == 0, page.locator("main").inner_text()
