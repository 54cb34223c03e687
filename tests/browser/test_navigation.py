"""Getting from page to page, and seeing what matters on arrival."""

from playwright.sync_api import expect

from tests.browser.maps import click_on_map
from tests.builders import PASSWORD, add_record, make_earthquake, make_user


def test_signing_in_comes_back_to_the_page(page, genroku):
    address = "/earthquakes/genroku-1703/records/?q=%E5%A3%81&status=submitted"
    page.goto(address)
    page.get_by_role("link", name="Sign in").click()
    page.get_by_label("Username").fill(make_user("viewer").username)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page).to_have_url(address)


def test_a_deletion_can_be_declined(page, sign_in):
    record = add_record(make_earthquake())
    sign_in("historian")
    page.goto(record.get_absolute_url())
    page.get_by_role("link", name="Delete").click()
    page.get_by_role("link", name="Go back").click()
    page.get_by_role("link", name="Locate it").click()
    expect(page).to_have_url(f"/places/{record.place_id}/locate/")


def test_turning_a_page_comes_back_to_its_table(page):
    earthquake = make_earthquake(published=True)
    for n in range(101):
        add_record(
            earthquake, source_name=f"村{n}", intensity=4, latitude=36, longitude=138 + n / 99
        )
    page.set_viewport_size({"width": 768, "height": 600})
    page.goto("/earthquakes/test/selections/default/")
    page.get_by_role("link", name="Next").click()
    expect(page.locator(".pages")).to_contain_text("101–101")
    expect(page.locator(".picks tbody tr")).to_be_in_viewport()


def test_a_refusal_below_the_fold_is_brought_into_view(page, sign_in, genroku):
    sign_in("reviewer")
    page.set_viewport_size({"width": 768, "height": 600})
    page.goto("/earthquakes/genroku-1703/runs/new/")
    page.get_by_role("radio", name="Area on a plate").check()
    page.get_by_role("button", name="Run the inversion").click()
    expect(page.get_by_role("alert")).to_be_in_viewport()


def test_the_preview_does_not_move_the_form_on_a_tablet(page, sign_in, genroku):
    sign_in("reviewer")
    page.set_viewport_size({"width": 768, "height": 600})
    page.goto("/earthquakes/genroku-1703/runs/new/")
    expect(page.locator("#preview")).to_have_attribute("aria-busy", "false")
    form = page.locator("#run")
    top = form.evaluate("form => form.offsetTop")
    page.locator("#preview").evaluate("preview => preview.style.height = '300px'")
    assert form.evaluate("form => form.offsetTop") == top


def test_an_error_is_not_hidden_with_the_choice_that_it_belongs_to(page, sign_in, genroku):
    sign_in("reviewer")
    page.goto("/earthquakes/genroku-1703/runs/new/")
    page.get_by_role("radio", name="Area on a plate").check()
    page.get_by_label("Polygon").fill("somewhere")
    page.get_by_role("radio", name="Preset").check()
    expect(page.get_by_label("Polygon")).to_be_hidden()
    page.get_by_role("button", name="Run the inversion").click()
    expect(page.locator(".field-polygon .errorlist")).to_be_visible()


def test_the_map_names_its_controls_in_japanese(page, ansei):
    page.goto("/earthquakes/ansei-edo-1855/")
    page.get_by_role("button", name="日本語").click()
    expect(page.get_by_role("button", name="拡大")).to_be_visible()
    click_on_map(page, 35.679, 139.798)
    page.get_by_role("button", name="ポップアップを閉じる").click()
    expect(page.locator(".leaflet-popup")).to_have_count(0)
