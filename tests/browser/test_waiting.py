"""What a page shows while the server works."""

from playwright.sync_api import expect

from catalog.samples import load_sample
from catalog.views import finding
from tests.builders import add_record


def test_a_save_that_has_to_wait_says_so_and_counts_the_seconds(page, sign_in):
    sign_in("historian")
    page.goto("/new-earthquake/")
    page.get_by_label("Name of the earthquake").fill("宝永地震")
    page.get_by_label("Short name").fill("hoei")
    # Playwright cannot look into a page that it is leaving, so the page reports its own bar.
    seen, held = [], []
    page.on("console", lambda message: seen.append(message.text))
    page.evaluate(
        "setInterval(() => console.log(document.querySelector('.slow-work')?.innerText), 200)"
    )
    page.route("**/new-earthquake/", lambda route: held.append(route))
    with page.expect_console_message(lambda message: "2 s" in message.text):
        page.evaluate("document.querySelector('main form').requestSubmit()")
    assert "a save waits its turn" in seen[-1]
    held[0].continue_()
    page.wait_for_url("/earthquakes/hoei/")


def test_a_download_that_is_refused_shows_the_servers_message(page, monkeypatch):
    earthquake = load_sample("zenkoji-1847")
    monkeypatch.setitem(finding.MOST_EXPORTED, "csv", earthquake.records.count())
    page.goto("/records/")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert download.value.suggested_filename == "records.csv"
    add_record(earthquake)
    page.get_by_role("link", name="CSV").click()
    expect(page.get_by_text("Nothing was exported.")).to_be_visible()
