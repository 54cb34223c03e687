"""The same form, arriving several times at the same moment at a real server."""

from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

from tests.builders import PASSWORD
from tests.visitor import Visitor

SESSION = """
from django.test import Client
from tests.builders import make_user
client = Client()
client.force_login(make_user("administrator"))
print(client.session.session_key)
"""
ZENKOJI = "/earthquakes/zenkoji-1847"
FORMS = {
    "catalog.earthquake": ("/new-earthquake/", {"name": "宝永地震", "slug": "hoei", "version": 1}),
    "catalog.record": (
        f"{ZENKOJI}/records/new/",
        {"uuid": uuid4(), "version": 0, "source_name": "甲村", "text": "潰家", "document": "日記"}
        | {"cause": "shaking", "structure": "house", "datum": "JGD2011"},
    ),
    "catalog.placename": ("/places/1/names/new/", {"name": "旧名", "version": 1}),
    "intensity.comment": ("/records/1/flag/", {"text": "頁が違う"}),
    "intensity.apitoken": ("/api/tokens/", {"name": "QGIS"}),
    "intensity.release": (
        f"{ZENKOJI}/releases/new/",
        {"number": 1, "title": "善光寺地震", "authors": "研究室", "licence": "CC0-1.0"},
    ),
    "accounts.user": (
        "/accounts/people/new/",
        {"username": "new", "role": "viewer", "password1": PASSWORD, "password2": PASSWORD},
    ),
}


def test_each_makes_one_thing_and_no_error(app):
    app.run("load_samples")
    session, before = app.python(SESSION).strip(), app.rows()
    with app.serving() as (_server, address, _lines), ThreadPoolExecutor(4) as pool:
        for path, form in FORMS.values():
            for sent in [pool.submit(Visitor(address, session).open, path, form) for _ in range(4)]:
                sent.result()
    after = app.rows()
    assert {table: len(after[table]) - len(before[table]) for table in FORMS} == dict.fromkeys(
        FORMS, 1
    )
