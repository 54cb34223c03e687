"""A real Chromium against a live server on loopback. A script error fails the test."""

import os
import shutil
import threading
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.builders import PASSWORD, make_user

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
# No name but localhost resolves, so a page that needs the internet fails here.
_OFFLINE = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-quic",
]


@pytest.fixture(scope="package")
def browser():
    candidates = (os.environ.get("HISTORIQUAKE_BROWSER", ""), *_NAMES, _MAC)
    path = next(filter(None, map(shutil.which, candidates)), None)
    if not path:
        pytest.skip("needs Chromium or Chrome: install one, or set HISTORIQUAKE_BROWSER")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright keeps an event loop running
        yield playwright.chromium.launch(executable_path=path, args=_OFFLINE)


@pytest.fixture
def page(browser, live_server, transactional_db, request):
    size = {"width": 1360, "height": 900}
    context = browser.new_context(base_url=live_server.url, viewport=size, locale="en")
    page = context.new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda m: "Content Security Policy" in m.text and faults.append(m.text))
    page.on("response", lambda r: r.status >= 500 and faults.append(f"{r.status} {r.url}"))
    yield page
    if folder := os.environ.get("HISTORIQUAKE_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{request.node.name}.png", full_page=True)
    context.close()
    _wait_for_the_server()
    assert faults == []


def _wait_for_the_server():
    """Emptying PostgreSQL's tables can deadlock with a request that is still reading them."""
    for thread in threading.enumerate():
        if thread.name.endswith("(process_request_thread)"):
            thread.join(timeout=60)


@pytest.fixture
def sign_in(page):
    def sign_in_as(role):
        page.context.clear_cookies()
        page.goto("/accounts/sign-in/")
        page.get_by_label("Username").fill(make_user(role).username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("/")

    return sign_in_as
