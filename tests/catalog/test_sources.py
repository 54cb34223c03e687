import pytest

from catalog.models import Change, Compilation, Document, HouseholdCount, Record
from catalog.services.history import Author
from catalog.services.places import save_household_count
from catalog.services.records import move_record
from catalog.services.sources import merge_sources, save_source
from catalog.states import entry_of
from historiquake.language import InputError
from tests.builders import add_record, make_earthquake
from tests.catalog.pages import fields_of, send

WHY = Author(reason="One diary")


def document(title):
    return Document.objects.get(title=title)


def test_a_documents_page_shows_every_record_drawn_from_it(client_as, zenkoji):
    response = client_as("viewer").get(document("信州地震一件").get_absolute_url())
    assert list(map(str, response.context["page"])) == ["牟礼宿", "大古間宿", "柏原宿", "野尻宿"]


def test_the_list_is_searched_by_folded_title_and_counts_records(client_as, zenkoji):
    rows = client_as("viewer").get("/documents/", {"q": "從往古"}).context["rows"]
    assert [(str(source), count) for source, count in rows] == [("従往古地震御届書記誌之一", 4)]


def test_an_edit_has_history_and_the_old_title_still_finds_the_document(client_as, earthquake):
    add_record(earthquake, document="甲記")
    url, historian = f"{document('甲記').get_absolute_url()}edit/", client_as("historian")
    stale = fields_of(historian.get(url))
    send(historian, url, title="甲家日記", reliability="B", reason="The cover says so")
    assert Change.objects.first().reason == "The cover says so"
    assert ("Reliability", "B: second-hand, but well founded", "") in (
        historian.post(url, stale).context["form"].clash
    )
    assert entry_of(add_record(earthquake, document="甲記"))["document"] == ("甲家日記",)


def test_a_merge_moves_all_that_cites_the_duplicate(client_as, earthquake):
    both = add_record(earthquake, document="〔甲記〕〔丙記〕〔乙記〕")
    move_record(both, "accepted", Author())
    duplicate = document("甲記")
    duplicate.reliability = "A"
    save_source(duplicate, Author())
    count = HouseholdCount(place=both.place, year=1840, households="9", document=duplicate)
    save_household_count(count, Author())
    reviewer, old_url = client_as("reviewer"), duplicate.get_absolute_url()

    reviewer.post(f"{old_url}merge/", {"survivor": "乙記", "reason": "One diary"})

    survivor = document("乙記")
    assert entry_of(both)["document"] == ("乙記", "丙記")
    assert (Record.objects.get().status, survivor.reliability) == ("accepted", "A")
    assert HouseholdCount.objects.get().document == survivor
    assert Change.objects.filter(model="catalog.record").first().reason == "One diary"
    assert reviewer.get(old_url).url == survivor.get_absolute_url()
    assert reviewer.get("/suggestions/document/", {"q": "甲"}).json() == []


@pytest.mark.parametrize("model", [Document, Compilation])
def test_a_chain_of_merges_ends_at_the_last_survivor(earthquake, model):
    column = model._meta.model_name
    records = [add_record(earthquake, **{column: title}) for title in "甲乙丙"]
    first, second, third = model.objects.order_by("pk")
    merge_sources(first, second, WHY)
    merge_sources(second, third, WHY)
    assert set(third.merged.all()) == {first, second}
    records.append(add_record(earthquake, **{column: "甲"}))
    assert set(third.records.all()) == set(records)


def test_a_merge_that_cannot_be_made_is_refused(earthquake):
    add_record(earthquake, document="〔甲〕〔乙〕")
    first, second = Document.objects.order_by("pk")
    with pytest.raises(InputError, match="needs a reason"):
        merge_sources(first, second, Author())
    with pytest.raises(InputError, match="into itself"):
        merge_sources(first, first, WHY)
    merge_sources(document("甲"), document("乙"), WHY)
    with pytest.raises(InputError, match="already"):
        merge_sources(second, first, WHY)


@pytest.mark.parametrize("kind", ["document", "compilation"])
def test_a_stranger_cannot_learn_a_private_title(db, client, kind):
    published = add_record(make_earthquake("open", published=True), **{kind: "内藤家日記"})
    for title in ("内藤家", "秘蔵写本"):
        add_record(make_earthquake(f"closed-{len(title)}"), **{kind: title})

    def found(title):
        return list(client.get("/records/", {kind: title}).context["records"])

    assert found("内藤家") == found("内藤") == found("内藤家日記") == [published]
    sources = {"document": Document, "compilation": Compilation}[kind].objects
    survivor = sources.get(title="内藤家日記")
    merge_sources(sources.get(title="秘蔵写本"), survivor, WHY)
    assert found("秘蔵写本") == []
    assert "秘蔵写本" not in client.get(survivor.get_absolute_url()).text
