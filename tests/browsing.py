"""Fixtures that drive the system's Chromium. RYNEK_CHROMIUM names one that is not on the PATH."""

import os
import re
import shutil

import pytest
from django.conf import settings
from django.db import connections

from tests import people

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_PATIENCE_MS = 30_000
# Chromium logs every refused request, and a test may well expect a refusal.
_REFUSED = re.compile(r"status of 4\d\d|Response Status Error Code 4\d\d")


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="module")
def browser():
    """Lasts one module, because Playwright holds this thread's event loop while it runs."""
    program = os.environ.get("RYNEK_CHROMIUM") or next(
        filter(None, map(shutil.which, _PROGRAMS)), ""
    )
    if not program:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium is not on the PATH, and RYNEK_CHROMIUM is not set")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=_PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        yield playwright.chromium.launch(executable_path=program)
        connections.close_all()


@pytest.fixture
def browser_problems():
    """What went wrong in the test's windows. A test that expects a problem removes it."""
    problems = []
    yield problems
    assert not problems


@pytest.fixture
def new_window(browser, browser_problems):
    """Opens a page with its own cookies on the server at `base_url`. It agrees to every prompt."""
    contexts = []

    def note(message):
        missing_file = settings.STATIC_URL in message.location["url"] and "404" in message.text
        if message.type == "error" and (missing_file or not _REFUSED.search(message.text)):
            browser_problems.append(f"{message.text} at {message.location['url']}")

    def open_window(base_url, width=1366, height=850):
        context = browser.new_context(
            base_url=base_url, viewport={"width": width, "height": height}
        )
        contexts.append(context)
        context.set_default_timeout(_PATIENCE_MS)
        context.on("console", note)
        context.on("weberror", lambda failure: browser_problems.append(str(failure.error)))
        context.on("dialog", lambda dialog: dialog.accept())
        return context.new_page()

    yield open_window
    for context in contexts:
        context.close()


@pytest.fixture
def visit(live_server, transactional_db, settings, new_window):
    """Opens a path as a person, or as a visitor, on the test's own database. No sockets."""
    settings.SITE_URL = live_server.url

    def open_page(path, person=None, **size):
        page = new_window(live_server.url, **size)
        if person:
            name = settings.SESSION_COOKIE_NAME
            session = people.signed_in(person).cookies[name].value
            page.context.add_cookies([{"name": name, "value": session, "url": live_server.url}])
        page.goto(path)
        return page

    return open_page


def sign_in(page, email, password=people.PASSWORD):
    page.goto("/accounts/login/")
    page.get_by_label("E-mail address").fill(email)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in", exact=True).click()
    page.wait_for_url(lambda url: "/accounts/login/" not in url)


def sign_in_to_demo(page, name):
    """Take a demo role, such as "trader_a", by its button."""
    page.goto("/demo/")
    page.locator(f"button[name=account][value={name}]").click()
    page.wait_for_url(lambda url: "/demo/" not in url)
