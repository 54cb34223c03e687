"""Every page passes axe-core's checks, and fits a desktop and a tablet."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.world import make_world

_ANY_OVERFLOWS = "frames => frames.some(frame => frame.scrollWidth > frame.clientWidth)"


@pytest.mark.parametrize(("language", "width"), [("en", 1360), ("ja", 768)])
def test_every_page(page, sign_in, client_as, live_server, language, width):
    _earthquake, urls = make_world()
    client = client_as("administrator")
    whole_pages = [
        url
        for url in urls.values()
        if (response := client.get(url)).status_code == 200
        and response.getvalue().lstrip().startswith(b"<!doctype html>")
    ]
    assert len(whole_pages) > 60
    sign_in("administrator")
    page.context.add_cookies(
        [{"name": "django_language", "value": language, "url": live_server.url}]
    )
    page.set_viewport_size({"width": width, "height": 900})
    faults = []
    for url in whole_pages:
        page.goto(url)
        for map_element in page.locator(".map").all():
            expect(map_element).to_have_attribute("data-drawn", "", timeout=30_000)
        faults += [
            f"{url} {violation['id']} {violation['nodes'][0]['target']}"
            for violation in Axe().run(page).response["violations"]
        ]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{url} is wider than the window")
        if page.locator(".scroll:not(:has(.mapper))").evaluate_all(_ANY_OVERFLOWS):
            faults.append(f"{url} has a table that runs off its side")
    assert not faults, "\n".join(faults)
