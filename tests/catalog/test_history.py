import pytest
from django.urls import reverse

from catalog.models import Change, Earthquake, HouseholdCount
from catalog.services.history import Author, StaleEdit
from catalog.services.places import delete_household_count, save_household_count
from catalog.services.records import delete_record, move_record
from catalog.services.restoring import restore_version
from catalog.services.sources import save_source
from intensity.selectors import survey_of
from tests.builders import add_record, edit_record, make_user


def changes_of(instance):
    about = Change.objects.filter(model=instance._meta.label_lower, object_id=instance.pk)
    return list(about.order_by("pk"))


def test_history_shows_who_changed_what_and_why(earthquake, client_as):
    record = add_record(earthquake, collapsed=3)
    edit_record(record, make_user("historian", "hanako"), collapsed=30, document="〔別本〕")
    client = client_as("historian")
    client.post(
        reverse("catalog:delete_record", args=[record.pk]), {"version": 2, "reason": "誤読"}
    )
    deletion, edit, creation = client.get(f"/history/record/{record.pk}/").context["changes"]
    assert (deletion.change.action, deletion.change.reason) == ("delete", "誤読")
    assert edit.change.user.username == "hanako"
    assert set(edit.fields) == {("Collapsed", "3", "30"), ("Document", "村方日記", "別本")}
    assert ("Text", "", "潰家あり") in creation.fields


def test_any_version_and_a_deleted_record_can_be_restored(earthquake):
    record = add_record(earthquake, text="初め", document="〔甲〕〔乙〕", collapsed=3)
    record = edit_record(record, text="後", document="丙", locality="他所")
    delete_record(record, Author())
    assert survey_of(earthquake).places == []
    created, _edited, deleted = changes_of(record)
    restore_version(deleted, Author())
    assert survey_of(earthquake).records[record.pk].text == "後"
    restore_version(created, Author())
    [place] = survey_of(earthquake).places
    assert (place.modern_name, place.records[0].text, place.sources) == ("", "初め", ["甲、乙"])
    assert [c.action for c in changes_of(record)[3:]] == ["restore", "update"]


def test_other_objects_are_restored_too(earthquake):
    record = add_record(earthquake, collapsed=30)
    document = record.documents.get()
    document.title = "改題"
    save_source(document, Author())
    restore_version(changes_of(document)[0], Author())
    assert record.documents.get().title == "村方日記"
    count = HouseholdCount(place=record.place, year=1850, households="40")
    save_household_count(count, Author())
    delete_household_count(count, Author())
    restore_version(Change.objects.first(), Author())
    assert survey_of(earthquake).places[0].intensity.label == "7"


def test_acceptance_is_of_the_version_that_was_seen(earthquake):
    seen = add_record(earthquake)
    current = edit_record(earthquake.records.get(), text="改")
    with pytest.raises(StaleEdit):
        move_record(seen, "accepted", Author())
    move_record(current, "accepted", Author())
    assert edit_record(current, serial="12").status == "accepted"
    assert edit_record(current, text="再改").status == "submitted"


def test_the_second_of_two_editors_sees_both_versions(earthquake, client_as):
    url = reverse("catalog:edit_earthquake", args=[earthquake.slug])
    data = {"name": "test", "date": "1850", "version": 1}
    client_as("historian", "first").post(url, data | {"name": "甲地震"})
    second = client_as("historian", "second")
    form = second.post(url, data | {"name": "乙地震"}).context["form"]
    assert form.clash == [("Name of the earthquake", "甲地震", "乙地震")]
    assert Earthquake.objects.get().name == "甲地震"
    second.post(url, form.data)
    assert Earthquake.objects.get().name == "乙地震"


def test_an_earthquake_is_private_until_a_reviewer_publishes_it(db, client, client_as):
    data = {"name": "寛政地震", "slug": "kansei", "version": 1}
    historian = client_as("historian")
    assert "only letters" in historian.post("/new-earthquake/", data | {"slug": "a b"}).text
    refused = historian.post("/new-earthquake/", data | {"date": "寛政5年閏1月7日"})
    assert refused.context["form"].errors["date"] == ["寛政5年 had no leap month."]
    historian.post("/new-earthquake/", data | {"date": "寛政五年正月七日", "published": "on"})
    assert "寛政地震" not in client.get("/").text
    client_as("reviewer").post("/earthquakes/kansei/publish/", {"published": "yes"})
    assert "1793-02-17" in client.get("/").text
