"""A real Chromium against the app, served from a thread of the test's own process."""

import os

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from silapp.system_packages import CHROMIUM, find_chromium
from tests.support.plants import client_of

# Tests must not depend on the speed of the machine, so this is only for giving up.
PATIENCE_MS = 30_000
expect.set_options(timeout=PATIENCE_MS)

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def launch(playwright):
    assert find_chromium(), CHROMIUM.advice()
    return playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)


@pytest.fixture(scope="module")
def browser():
    # Playwright keeps an event loop in this thread, which Django takes for asynchronous code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    with sync_playwright() as playwright:
        yield launch(playwright)
    del os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"]


@pytest.fixture
def new_page(browser):
    """Each page is a browser of its own. A script error or a breach of the content policy fails the test."""
    contexts, errors = [], []

    def new(address, width=1920, height=1080, **options):
        context = browser.new_context(base_url=address, viewport={"width": width, "height": height}, **options)
        context.set_default_timeout(PATIENCE_MS)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        return page

    yield new
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def visit(live_server, new_page):
    """`visit(user, path)` gives a page where the user is logged in."""

    def open_page(user, path, **options):
        page = new_page(live_server.url, **options)
        log_in(page, user, live_server.url)
        page.goto(path)
        return page

    return open_page


def log_in(page, user, address):
    session = client_of(user).cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": address}])


def cell(page, row, column, grid=""):
    """The shown content of a cell, by the row's place from 0 and the column's key."""
    section = f"[data-grid='{grid}']" if grid else "[data-grid]"
    return page.locator(f"{section} .grid-row").nth(row).locator(f"[data-column='{column}'] > .shown")


def click(page, row, column, grid=""):
    cell(page, row, column, grid).locator("..").click(position={"x": 4, "y": 4})


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def type_cells(page, *texts, leave=True):
    """Types each text, and leaves its cell with Tab."""
    for text in texts:
        for index, line in enumerate(text.split("\n")):
            if index:
                page.keyboard.press("Shift+Enter")
            page.keyboard.type(line)
        if leave:
            page.keyboard.press("Tab")


def saved(page):
    expect(page.locator("body")).to_have_attribute("data-state", "saved")


def serious_accessibility_findings(page):
    violations = Axe().run(page).response["violations"]
    serious = [found for found in violations if found["impact"] in ("serious", "critical")]
    return [(found["id"], [node["html"][:150] for node in found["nodes"][:3]]) for found in serious]
