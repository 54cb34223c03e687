import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from catalog.models import Change, Document, HouseholdCount, Place
from intensity.models import IndexedIntensity
from tests.builders import add_record, make_earthquake

KASHIWABARA = {"locality": "柏原", "latitude": 36.808, "longitude": 138.204}


def found(client, query):
    return [row.place.name for row in client.get("/places/", {"q": query}).context["rows"]]


def url(route, *objects):
    return reverse(f"catalog:{route}", args=[each.pk for each in objects])


def edit(client, place, **changes):
    place.refresh_from_db()
    fields = {name: getattr(place, name) for name in ("version", *place.address._fields)}
    data = {name: value for name, value in fields.items() if value is not None}
    response = client.post(url("edit_place", place), data | {"datum": "JGD2011"} | changes)
    place.refresh_from_db()
    return response


def test_search_folds_and_finds_every_kind_of_name(earthquake, client_as):
    place = add_record(earthquake, source_name="柏原宿", prefecture="長野県", **KASHIWABARA).place
    add_record(earthquake, source_name="柏ヶ原", prefecture="長野県", **KASHIWABARA)
    add_record(earthquake, source_name="輕井澤")
    client = client_as("historian")
    for _twice in range(2):
        client.post(url("new_place_name", place), {"name": "北国街道柏原駅", "version": 1})
    assert place.names.count() == 1
    assert found(client, "軽井沢") == ["輕井澤"]
    assert (
        found(client, "柏ケ原") == found(client, "街道") == found(client, "長野　宿") == ["柏原宿"]
    )
    assert found(client, "%") == found(client, "宿" * 60_000) == []
    name = place.names.get()
    client.post(url("delete_place_name", place, name), {"version": 1, "reason": "誤り"})
    assert found(client, "街道") == []


def test_a_stranger_sees_only_what_published_earthquakes_lead_to(db, client):
    public, private = make_earthquake("open", published=True), make_earthquake("内密の地震")
    place = add_record(public, source_name="柏原宿", **KASHIWABARA).place
    add_record(private, source_name="内密の名", text="内密の記事", **KASHIWABARA)
    hidden = add_record(private, source_name="内密の村").place
    assert found(client, "") == ["柏原宿"]
    assert found(client, "内密") == []
    assert "内密" not in client.get("/places/").text + client.get(place.get_absolute_url()).text
    assert client.get(hidden.get_absolute_url()).status_code == 302


def test_the_list_takes_no_more_queries_for_more_places(earthquake, client_as):
    client, counts = client_as("historian"), []
    for batch in range(2):
        for index in range(5):
            add_record(earthquake, source_name=f"村{batch}{index}")
        with CaptureQueriesContext(connection) as queries:
            client.get("/places/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_place_takes_no_more_queries_for_more_earthquakes(db, client_as):
    client, counts = client_as("historian"), []
    for batch in range(2):
        for index in range(3):
            place = add_record(make_earthquake(f"quake-{batch}{index}"), intensity=4).place
        with CaptureQueriesContext(connection) as queries:
            client.get(place.get_absolute_url())
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_place_shows_every_earthquake_felt_there(db, client_as):
    later, earlier = make_earthquake("later", date="1855"), make_earthquake("early", date="1703")
    add_record(later, households=109, collapsed=107, **KASHIWABARA)
    place = add_record(earlier, intensity=4, text="水桶こぼれる", **KASHIWABARA).place
    response = client_as("viewer").get(place.get_absolute_url())
    assert list(response.context["earthquakes"]) == [earlier, later]
    assert "107 of 109 houses" in response.text
    assert "水桶こぼれる" in response.text


def test_editing_a_household_count_updates_the_intensity(earthquake, client_as):
    record, client = add_record(earthquake, collapsed=60), client_as("historian")
    place = record.place

    def label():
        return IndexedIntensity.objects.get(record=record).label

    typed = {"year": "天保五年", "households": "百廿軒", "title": "村明細帳", "page": "3"}
    client.post(url("new_household_count", place), typed | {"version": 1})
    count = place.household_counts.get()
    assert (count.year, count.households, count.document.title) == (1834, "120", "村明細帳")
    assert label() == "7"
    client.post(
        url("edit_household_count", place, count), typed | {"households": 700, "version": 1}
    )
    assert label() == "6-"
    assert "60 of 700" in client.get(place.get_absolute_url()).text
    deletion = url("delete_household_count", place, count)
    assert "Someone else" in client.post(deletion, {"version": 1, "reason": "誤り"}).text
    client.post(deletion, {"version": 2, "reason": "誤り"})
    assert label() == ">=6-"


@pytest.mark.parametrize(
    ("field", "value"),
    [("households", "数十軒"), ("year", "天保99年"), ("year", "1834"), ("title", "〔甲〕〔乙〕")],
)
def test_a_faulty_count_is_refused_and_adds_nothing(earthquake, client_as, field, value):
    place = add_record(earthquake).place
    HouseholdCount.objects.create(place=place, year=1834, households="10")
    typed = {"year": "1800", "households": "12", "title": "新史料", "version": 1, field: value}
    response = client_as("historian").post(url("new_household_count", place), typed)
    assert list(response.context["form"].errors) == [field]
    assert place.household_counts.count() == Document.objects.count() == 1


def test_a_position_in_seconds_on_the_tokyo_datum(earthquake, client_as):
    place, client = add_record(earthquake).place, client_as("historian")
    add_record(make_earthquake("other"))
    typed = {"latitude": "38°32′48.44″", "longitude": "東経140度1分34.41秒", "datum": "Tokyo"}
    preview = client.get(reverse("catalog:point_preview"), typed).json()
    edit(client, place, precision_km="0.5", **typed)
    # The shift is about 400 m, and is good to about 10 m.
    assert (place.latitude, place.longitude) == pytest.approx((38.549703, 140.022854), abs=1e-4)
    assert preview["position"] == [place.latitude, place.longitude]
    assert (place.prefecture, place.precision_km) == ("山形県", 0.5)
    assert place.municipality == preview["address"]["municipality"] != ""
    assert "Records moved: 2. Earthquakes: 2." in client.get(place.get_absolute_url()).text


@pytest.mark.parametrize(
    ("latitude", "longitude", "words"),
    [("138.2", "36.8", "swapped"), ("nan", "138", "not a coordinate"), ("36.8", "", "Give both")],
)
def test_unusable_coordinates_are_named(earthquake, client_as, latitude, longitude, words):
    place, client = add_record(earthquake).place, client_as("historian")
    typed = {"latitude": latitude, "longitude": longitude, "datum": "JGD2011"}
    assert words in client.get(reverse("catalog:point_preview"), typed).json()["problem"]
    assert words in edit(client, place, **typed).text
    assert place.latitude is None


def test_a_far_position_is_saved_only_once_that_very_point_is_confirmed(earthquake, client_as):
    place, client = add_record(earthquake).place, client_as("historian")
    response = edit(client, place, latitude=37.5, longitude=127)
    assert "far from Japan" in response.text
    yes = {"confirmation": response.context["form"].doubt.confirmation}
    edit(client, place, latitude=37.5, longitude=12.7, **yes)
    assert place.latitude is None
    edit(client, place, latitude=37.5, longitude=127, **yes)
    assert (place.latitude, place.longitude) == (37.5, 127)
    edit(client, place, name="漢城")  # the question is not put again
    assert place.name == "漢城"


def test_a_stale_edit_is_refused_and_an_unchanged_one_leaves_no_history(earthquake, client_as):
    place, client = add_record(earthquake, **KASHIWABARA).place, client_as("historian")
    changes = Change.objects.count()
    edit(client, place)
    assert Change.objects.count() == changes
    edit(client, place, koaza="上町")
    clash = edit(client, place, koaza="下町", version=1).context["form"].clash
    assert (clash, place.koaza) == ([("Koaza", "上町", "下町")], "上町")


def test_becoming_identical_to_another_place_offers_the_merge(earthquake, client_as):
    twin = add_record(earthquake, prefecture="長野県", municipality="信濃町", **KASHIWABARA).place
    place = add_record(earthquake, source_name="柏原村").place
    assert url("merge_place", place, twin) in edit(client_as("reviewer"), place, **KASHIWABARA).text
    assert "ask a reviewer" in edit(client_as("historian"), place, **KASHIWABARA).text
    assert Place.objects.get(pk=place.pk).latitude is None
